using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>A basis's treaties, and which of them covers a claim. Where two do, the one of narrower scope stands.</summary>
internal sealed class Reinsurance
{
    // Narrowest first.
    private readonly Scope[] scopes;

    private Reinsurance(IReadOnlyList<Treaty> treaties, OriginBasis byDefault, int yearEnd)
    {
        Treaties = treaties;
        Scope[] given = [.. treaties.Select(treaty => new Scope(treaty, treaty.OriginBasis ?? byDefault, MonthsOf(treaty, yearEnd)))];
        RequireOneForEachClaim(given);
        scopes = [.. given.OrderByDescending(scope => given.Count(scope.IsWithin))];
    }

    /// <summary>The terms that the basis gives for every claim come first.</summary>
    public IReadOnlyList<Treaty> Treaties { get; }

    /// <summary>The dates by which the treaties that name origins tell their claims.</summary>
    public IEnumerable<OriginBasis> AttachesBy => scopes.Where(scope => scope.Months is not null).Select(scope => scope.Basis).Distinct();

    /// <summary>Null if the basis has no treaty.</summary>
    /// <exception cref="RefusalException">A term or an origin is not valid, or it is not clear which treaty covers a claim.</exception>
    public static Reinsurance? From(Basis basis)
    {
        var general = new Treaty
        {
            Retention = basis.Get(ViewAssumptions.Retention),
            Limit = basis.Get(ViewAssumptions.Limit),
            QuotaShare = basis.Get(ViewAssumptions.QuotaShare),
        };
        if (general is { Limit: not null, Retention: null })
            throw Invalid("[[limit]] needs [[retention]], the part of each claim that is kept.");

        Treaty[] treaties = [.. general == new Treaty() ? [] : new[] { general }, .. basis.Get(Treaty.Assumption)];
        return treaties.Length == 0 ? null : new(treaties, basis.Get(ViewAssumptions.Origins), basis.Get(CommonAssumptions.YearEnd));
    }

    /// <summary>The treaty that covers a claim of a segment, if any does.</summary>
    /// <param name="monthOf">The claim's month on each basis in <see cref="AttachesBy"/>.</param>
    public Treaty? Covering<TClaim>(string? segment, TClaim claim, Func<TClaim, OriginBasis, YearMonth> monthOf)
    {
        foreach (var (treaty, basis, months) in scopes)
        {
            var hasSegment = treaty.Segment is null || treaty.Segment == segment;
            if (hasSegment && (months is null || months.Contains(monthOf(claim, basis))))
                return treaty;
        }

        return null;
    }

    private static HashSet<YearMonth>? MonthsOf(Treaty treaty, int yearEnd) =>
        treaty.Origins?.SelectMany(label => PeriodOf(label, yearEnd).Months()).ToHashSet();

    private static OriginPeriod PeriodOf(string label, int yearEnd) => OriginPeriod.Labelled(label, yearEnd) ?? throw Invalid(
        $"[[treaties]] has the origin {Rejection.Quote(label)}, which must be such as 2019, 2019-H2, 2019-Q3 or 2019-07. "
        + "A financial year such as 2018/2019 needs [[yearEnd]].");

    private static void RequireOneForEachClaim(Scope[] all)
    {
        foreach (var (place, one) in all.Index())
        {
            if (all.Skip(place + 1).FirstOrDefault(other => one.Overlaps(other) && one.IsWithin(other) == other.IsWithin(one)) is { } rival)
            {
                throw Invalid(
                    $"The treaties for {one.Treaty.Terms} and for {rival.Treaty.Terms} cover some of the same claims, and neither is the "
                    + "narrower. In [[treaties]], give such claims one treaty, with its layer and its quota share together.");
            }
        }
    }

    private static RefusalException Invalid(string wording) => new(RefusalCode.InvalidAssumption, wording);

    /// <param name="Months">Null for all.</param>
    private sealed record Scope(Treaty Treaty, OriginBasis Basis, HashSet<YearMonth>? Months)
    {
        public bool IsWithin(Scope other)
        {
            var inSegment = other.Treaty.Segment is null || other.Treaty.Segment == Treaty.Segment;
            var inOrigins = other.Months is null || (Months is not null && Basis == other.Basis && Months.IsSubsetOf(other.Months));
            return inSegment && inOrigins;
        }

        public bool Overlaps(Scope other)
        {
            var inSegment = Treaty.Segment is null || other.Treaty.Segment is null || other.Treaty.Segment == Treaty.Segment;
            var inOrigins = Months is null || other.Months is null || Basis != other.Basis || Months.Overlaps(other.Months);
            return inSegment && inOrigins;
        }
    }
}
