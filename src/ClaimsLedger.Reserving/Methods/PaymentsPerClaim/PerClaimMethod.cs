namespace ClaimsLedger.Reserving;

/// <summary>Taylor and Xu, "Do finalisation counts improve loss reserves?" (2013): payments as so much a claim.</summary>
internal sealed class PerClaimMethod(
    string name, string description, MethodGuide guide, Func<ReservingData, Basis, PerClaimModel> fit, params Assumption[] own)
    : SegmentMethod
{
    public static PerClaimMethod Ppci { get; } = new(
        "ppci",
        "Payments per claim incurred, by age (Taylor and Xu)",
        new("Paid and reported counts", "Use it when young origins have paid too little to go by, but their claims are counted."),
        (data, basis) => new PpciModel(data, basis));

    public static PerClaimMethod Ppcf { get; } = new(
        "ppcf",
        "Payments per claim finalised, by operational time (Taylor and Xu)",
        new("Paid and both counts", "Use it when claims have come to be settled faster or slower."),
        (data, basis) => new PpcfModel(data, basis),
        PpcfModel.LateOperationalTime,
        CommonAssumptions.DevelopBeyond);

    public override string Name => name;

    public override string Description => description;

    public override MethodGuide Guide => guide;

    public override IReadOnlyList<Assumption> Assumptions { get; } =
        [.. ClaimsInflation.Assumptions, .. own, CommonAssumptions.Simulations, CommonAssumptions.Seed];

    internal override ReserveResult Estimate(ReservingData data, Basis basis, CancellationToken cancellation)
    {
        var model = fit(data, basis);
        var payments = ExpectedPayments(model);
        var (paid, incurred) = (model.Paid.Triangle, data.FindTriangle(Measure.Incurred, basis));
        var earned = EarnedShares.Of(data, basis, paid);
        var (simulations, seed) = (basis.Get(CommonAssumptions.Simulations), basis.Get(CommonAssumptions.Seed));
        var bootstrap =
            model.Regression?.Dispersion is null ? null : new PerClaimBootstrap(model, earned.Shares, simulations, seed, cancellation);

        var reserves = payments.ToLookup(payment => payment.Origin, payment => payment.Amount);
        var origins = paid.Origins.Select((label, origin) =>
        {
            var (paidSoFar, reserve) = (paid.Latest(origin) ?? 0, reserves[paid.OriginAt(origin)].Sum());
            return new ReserveFigures
            {
                Origin = label,
                Paid = paidSoFar,
                CaseOutstanding = incurred is null ? null : (incurred.Latest(origin) ?? 0) - paidSoFar,
                Ultimate = (double)paidSoFar + reserve,
                Reserve = reserve,
            };
        }).ToList();

        var report = new PerClaimReport(model, bootstrap, basis);
        var result = earned.Apply(new ReserveResult
        {
            Origins = origins,
            Total = ReserveFigures.Sum(origins),
            ExpectedPayments = payments,
            ParametersOnDemand = report.Parameters,
            WorkingsOnDemand = () => [.. report.Workings()],
            Notes = [.. report.Notes()],
        });
        return bootstrap is null ? result : result with
        {
            Origins = [.. result.Origins.Select(bootstrap.WithErrors)],
            Total = bootstrap.WithErrors(result.Total, origins.Count),
            Distribution = bootstrap.Distribution,
        };
    }

    private static List<ExpectedPayment> ExpectedPayments(PerClaimModel model)
    {
        var paid = model.Paid.Triangle;
        List<ExpectedPayment> payments = [];
        if (model.Paid.MonthLeft > 0)
        {
            double RestOfMonth(int origin) => model.Paid.Latest(origin) - (double)(paid.Latest(origin) ?? 0);
            payments.AddRange(paid.Origins.Select((_, origin) => new ExpectedPayment(paid.OriginAt(origin), 0, 1, RestOfMonth(origin))));
        }

        model.Estimate(Add, random: null);
        payments.RemoveAll(payment => payment.Amount == 0);
        return payments;

        void Add(int origin, int age, double mean, double variance)
        {
            var months = model.MonthsAhead(origin, age);
            payments.Add(new ExpectedPayment(paid.OriginAt(origin), months, paid.StepMonths, mean * model.Inflation.FutureIndex(months)));
        }
    }
}
