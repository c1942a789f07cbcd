using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>What is expected of an origin's claims in one future period.</summary>
internal readonly record struct CountFlow(int MonthsAhead, int Months, double Reported, double Finalised);

/// <summary>One origin's counts so far, and its ultimate.</summary>
/// <param name="Posterior">Null for a least squares fit, and where nothing is known.</param>
internal sealed record OriginCounts(string Label, CountObservation Latest, double Ultimate, CountPosterior? Posterior)
{
    public double Unreported => Ultimate - Latest.Reported;
}

/// <summary>The fitted model: the forces, and each origin's ultimate number of claims.</summary>
internal sealed class CountEstimate
{
    // A forecast runs until this share of its claims is left, or for a century. The rest goes in its last period.
    private const double Remnant = 1e-4;
    private const int LongestMonths = 1200;

    /// <exception cref="RefusalException">The model cannot be fitted; the message says what is lacking.</exception>
    public CountEstimate(ReservingData data, Basis basis, CancellationToken cancellation)
    {
        History = new CountHistory(data.GetTriangle(Measure.Reported, basis), data.GetTriangle(Measure.Finalised, basis));
        Timing = new LossTiming(History, basis);
        if (History.HasClaims)
            Fit = new CountLeastSquares(History, Timing, VoidShare(data, basis), basis, cancellation);

        List<OriginCounts> origins = [];
        foreach (var (origin, label) in History.Reported.Origins.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            var posterior = basis.Get(ClaimCountAssumptions.Fit) == CountFit.Bayes ? Posterior(origin, basis) : null;
            origins.Add(new OriginCounts(label, History.Latest(origin), posterior?.Mean ?? Fit?.Ultimate(origin) ?? 0, posterior));
        }

        Origins = origins;
    }

    public CountHistory History { get; }

    public LossTiming Timing { get; }

    /// <summary>Null if there is no claim at all.</summary>
    public CountLeastSquares? Fit { get; }

    public IReadOnlyList<OriginCounts> Origins { get; }

    /// <summary>The claims that are finalised with a payment.</summary>
    public double SettledShare => Fit?.Forces.SettledShare ?? 1;

    /// <summary>The flows sum to the numbers given: every pending claim is reported, and every claim is finalised.</summary>
    public IEnumerable<CountFlow> RunOff(int origin, double pending, double open)
    {
        if (Fit is null)
            yield break;
        var profile = Timing.Profile(origin, Fit.Forces);
        var step = History.Reported.StepMonths;
        var (years, monthEnd) = (History.Latest(origin).Years, History.YearsAtValuation(origin) + History.MonthLeft / 12);
        var remnant = Remnant * (Math.Abs(pending) + open);
        for (var ahead = History.MonthLeft > 0 ? 0 : step; pending != 0 || open != 0; ahead += step)
        {
            var next = monthEnd + ahead / 12.0;
            var move = Math.Abs(pending) + Math.Abs(open) <= remnant || ahead >= LongestMonths
                ? new CountTransition(PendingToOpen: 0, PendingToFinalised: 1, OpenToFinalised: 1)
                : profile.Between(years, next);
            years = next;
            var finalised = pending * move.PendingToFinalised + open * move.OpenToFinalised;
            yield return new CountFlow(ahead, ahead == 0 ? 1 : step, pending * move.PendingToReported, finalised);
            (pending, open) = (pending * (1 - move.PendingToReported), open * (1 - move.OpenToFinalised) + pending * move.PendingToOpen);
        }
    }

    private double VoidShare(ReservingData data, Basis basis) =>
        data.FindTriangle(Measure.Voided, basis) is { } voided && Sum(History.Finalised) is > 0 and var finalised
            ? Math.Clamp((double)(Sum(voided) / finalised), 0, 1)
            : 0;

    private static decimal Sum(Triangle counts) => Enumerable.Range(0, counts.Origins.Count).Sum(origin => counts.Latest(origin) ?? 0);

    private CountPosterior? Posterior(int origin, Basis basis)
    {
        if (Fit is null || History[origin].Count == 0)
            return null;
        var profile = Timing.Profile(origin, Fit.Forces);
        var used = basis.Get(ClaimCountAssumptions.Updating) == PosteriorUpdating.Chained ? History[origin] : [History.Latest(origin)];
        return new CountPosterior(
            [.. used.Select(counts => (counts.Reported, profile.At(counts.Years).Pending))],
            basis.Get(ClaimCountAssumptions.PriorMin),
            basis.Get(ClaimCountAssumptions.PriorMax),
            History.Reported.Origins[origin]);
    }
}
