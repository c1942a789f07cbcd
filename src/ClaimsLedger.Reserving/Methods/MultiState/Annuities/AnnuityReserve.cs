namespace ClaimsLedger.Reserving;

/// <summary>The disability claims of one origin period, or of them all.</summary>
internal sealed class AnnuityReserve(AnnuityChain chain)
{
    private double levelError;

    public AnnuityLiability Liability { get; } = new(chain);

    public Moments Reported { get; private set; }

    public Moments Unreported { get; private set; }

    public Moments Total => Reported + Unreported;

    /// <summary>From the rates and from the number of unreported claims. The technical basis is taken as known.</summary>
    public double ParameterVariance => Liability.ParameterVariance + levelError * levelError
        + Unreported.Mean * Unreported.Mean * (chain.Unreported.Pattern?.RelativeVariance ?? 0);

    public double Add(Annuitant claim, ValuationTime time)
    {
        var value = Liability.Add(claim, claim.Path[^1].State, time.Month - claim.Reported, time.RestOfMonth);
        Reported += value;
        return value.Mean;
    }

    /// <summary>A claim that cannot be valued: its case estimate, due at the end of the month.</summary>
    public void AddAtEstimate(double outstanding)
    {
        Reported += new Moments(outstanding);
        Liability.Payments[1] += outstanding;
        Liability.ToDiscount[1] += outstanding;
    }

    public void Add(UnreportedOrigin origin, NewClaim average)
    {
        foreach (var (ahead, claims) in origin.ByMonthsAhead.Index())
        {
            Liability.Add(average.Liability, claims / average.Claims, ahead);
            var value = average.PerClaim.Compound(claims);
            Unreported += value;
            levelError += value.Mean * origin.RelativeError;
        }
    }

    public void Add(AnnuityReserve other)
    {
        Liability.Add(other.Liability, 1, monthsLater: 0);
        (Reported, Unreported, levelError) = (Reported + other.Reported, Unreported + other.Unreported, levelError + other.levelError);
    }

    /// <summary>An unreported claim is like a reported one, drawn at random, at the end of the month of its report.</summary>
    /// <param name="Liability">That of all the <paramref name="Claims"/> together.</param>
    internal sealed record NewClaim(AnnuityLiability Liability, int Claims, Moments PerClaim)
    {
        public static NewClaim Of(AnnuityChain chain, IReadOnlyList<Annuitant> claims)
        {
            var liability = new AnnuityLiability(chain);
            Moments[] each = [.. claims.Select(claim => liability.Add(claim, claim.Path[0].State, age: 0, restOfMonth: 0))];
            var mean = each.Average(claim => claim.Mean);
            return new(liability, each.Length, new Moments(
                mean,
                each.Average(claim => claim.Variance + Math.Pow(claim.Mean - mean, 2)),
                each.Average(claim => claim.Third + 3 * (claim.Mean - mean) * claim.Variance + Math.Pow(claim.Mean - mean, 3))));
        }
    }
}
