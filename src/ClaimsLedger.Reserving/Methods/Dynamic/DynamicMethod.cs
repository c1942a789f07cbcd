using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>Larsen, "A Dynamic Claims Reserving Model" (ASTIN 2005): every claim simulated from GLMs of its change in incurred.</summary>
internal sealed class DynamicMethod : SegmentMethod
{
    public override string Name => "dynamic";

    public override string Description => "Each claim simulated from GLMs of its change in incurred, gross and net (Larsen)";

    public override MethodGuide Guide =>
        new("Claims with case estimates", "Use it for large claims and excess-of-loss covers, or where attributes drive the cost.");

    public override IReadOnlyList<Assumption> Assumptions => DynamicAssumptions.All;

    internal override DataNeeds Needs(Basis basis) => DataNeeds.EveryClaim;

    /// <exception cref="RefusalException">The model cannot be fitted; the message says what is lacking.</exception>
    public static DynamicModel Fit(Portfolio portfolio, Basis basis, CancellationToken cancellation)
    {
        if (portfolio.Claims.Count == 0)
            throw new RefusalException(RefusalCode.NoClaims, "dynamic is fitted on claims, and none is known at the valuation date.");
        var groups = new ClaimGroups(portfolio.Claims, basis.Get(DynamicAssumptions.Covariates).OfType<string>());
        var experience =
            new ClaimExperience(portfolio.Claims, PeriodsBack.For(portfolio, basis), groups, HistoryStart.Of(portfolio, basis));
        if (experience.Reports.Count == 0)
            throw new RefusalException(RefusalCode.NoDevelopment, "No claim has been reported in a period since history starts.");
        cancellation.ThrowIfCancellationRequested();
        return new DynamicModel(experience, basis.Get(DynamicAssumptions.LargeThreshold));
    }

    internal override ReserveResult Estimate(ReservingData data, Basis basis, CancellationToken cancellation)
    {
        // It is fitted on gross claims whatever the view, and applies the reinsurance to each claim that it simulates.
        var portfolio = data.AsPortfolio(Name);
        var gross = portfolio.Through(portfolio.View.Gross);
        var net = Reinsurance.From(basis) is null
            ? null
            : portfolio.Through(ClaimView.From(basis.Without(ViewAssumptions.Ceded).With(ViewAssumptions.Net, true)));
        Portfolio[] sides = [.. new[] { gross, net, portfolio }.OfType<Portfolio>().Distinct()];

        var model = Fit(gross, basis, cancellation);
        var horizon = model.OldestAge + basis.Get(CommonAssumptions.DevelopBeyond);
        var (results, unconverged) = new FutureSimulation(gross, model, new SimulatedOrigins(gross, net?.View, basis), horizon).Run(
            sides,
            basis.Get(CommonAssumptions.Simulations),
            basis.Get(CommonAssumptions.Seed),
            basis.Get(DynamicAssumptions.BootstrapClaims),
            cancellation);

        ReserveResult ResultOf(Portfolio side) => results[Array.IndexOf(sides, side)];
        var shown = ResultOf(portfolio);
        var report = new DynamicReport(model, basis, ResultOf(gross), net is null ? null : ResultOf(net));
        return shown with
        {
            Parameters = report.Parameters(shown),
            Workings = [.. report.Workings()],
            Notes = [.. report.Notes(unconverged)],
        };
    }
}
