using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>Larsen, "A Dynamic Claims Reserving Model" (ASTIN 2005): every claim simulated from GLMs of its change in incurred.</summary>
internal sealed class DynamicMethod : ReservingMethod
{
    public override string Name => "dynamic";

    public override string Description => "Each claim simulated from GLMs of its change in incurred, gross and net (Larsen)";

    public override IReadOnlyList<Assumption> Assumptions => DynamicAssumptions.All;

    internal override DataNeeds Needs(Basis basis) => DataNeeds.EveryClaim;

    /// <exception cref="RefusalException">The model cannot be fitted; the message says what is lacking.</exception>
    public static DynamicModel Fit(Portfolio portfolio, Basis basis, CancellationToken cancellation)
    {
        if (portfolio.Claims.Count == 0)
            throw new RefusalException(RefusalCode.NoClaims, "dynamic is fitted on claims, and none is known at the valuation date.");
        var groups = new ClaimGroups(portfolio.Claims, basis.Get(DynamicAssumptions.Covariates).OfType<string>());
        var experience = new ClaimExperience(portfolio.Claims, PeriodsBack.For(portfolio, basis), groups);
        cancellation.ThrowIfCancellationRequested();
        return new DynamicModel(experience, basis.Get(DynamicAssumptions.LargeThreshold));
    }

    internal override ReserveResult Estimate(ReservingData data, Basis basis, CancellationToken cancellation)
    {
        var portfolio = data.AsPortfolio(Name);
        var cover = ExcessOfLoss.From(basis);
        var model = Fit(portfolio, basis, cancellation);
        var origins = new LossOrigins(TriangleShape.From(basis).OriginCalendar, portfolio.FirstOrigin!.Value, YearMonth.Of(portfolio.AsOf));
        var horizon = model.OldestAge + basis.Get(CommonAssumptions.DevelopBeyond);
        var (gross, net, unconverged) = new FutureSimulation(portfolio, model, origins, cover, horizon).Run(
            basis.Get(CommonAssumptions.Simulations),
            basis.Get(CommonAssumptions.Seed),
            basis.Get(DynamicAssumptions.BootstrapClaims),
            cancellation);

        var shown = basis.Get(DynamicAssumptions.Net) ? net! : gross;
        var report = new DynamicReport(model, basis, gross, net);
        return shown with
        {
            Parameters = report.Parameters(shown),
            Workings = [.. report.Workings()],
            Notes = [.. report.Notes(unconverged)],
        };
    }
}
