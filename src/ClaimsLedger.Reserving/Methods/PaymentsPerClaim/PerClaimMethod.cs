namespace ClaimsLedger.Reserving;

/// <summary>Taylor and Xu, "Do finalisation counts improve loss reserves?" (2013): payments as so much a claim.</summary>
internal sealed class PerClaimMethod(
    string name, string description, Func<ReservingData, Basis, PerClaimModel> fit, params Assumption[] own)
    : ReservingMethod
{
    public static PerClaimMethod Ppci { get; } =
        new("ppci", "Payments per claim incurred, by age (Taylor and Xu)", (data, basis) => new PpciModel(data, basis));

    public static PerClaimMethod Ppcf { get; } = new(
        "ppcf",
        "Payments per claim finalised, by operational time (Taylor and Xu)",
        (data, basis) => new PpcfModel(data, basis),
        PpcfModel.LateOperationalTime,
        CommonAssumptions.DevelopBeyond);

    public override string Name => name;

    public override string Description => description;

    public override IReadOnlyList<Assumption> Assumptions { get; } =
        [.. ClaimsInflation.Assumptions, .. own, CommonAssumptions.Simulations, CommonAssumptions.Seed];

    internal override ReserveResult Estimate(ReservingData data, Basis basis, CancellationToken cancellation)
    {
        var model = fit(data, basis);
        var payments = ExpectedPayments(model);
        var bootstrap = model.Regression?.Dispersion is null
            ? null
            : new PerClaimBootstrap(model, basis.Get(CommonAssumptions.Simulations), basis.Get(CommonAssumptions.Seed), cancellation);

        var (paid, incurred) = (model.Paid.Triangle, data.FindTriangle(Measure.Incurred, basis));
        var reserves = payments.ToLookup(payment => payment.Origin, payment => payment.Amount);
        var origins = paid.Origins.Select((label, origin) =>
        {
            var paidSoFar = paid.Latest(origin) ?? 0;
            var figures = new ReserveFigures
            {
                Origin = label,
                Paid = paidSoFar,
                CaseOutstanding = incurred is null ? null : (incurred.Latest(origin) ?? 0) - paidSoFar,
                Ultimate = (double)paidSoFar + reserves[label].Sum(),
                Reserve = reserves[label].Sum(),
            };
            return bootstrap?.WithErrors(figures, origin) ?? figures;
        }).ToList();

        var total = ReserveFigures.Sum(origins);
        var report = new PerClaimReport(model, bootstrap, basis);
        return new ReserveResult
        {
            Origins = origins,
            Total = bootstrap?.WithErrors(total, origins.Count) ?? total,
            ExpectedPayments = payments,
            Distribution = bootstrap?.Distribution,
            ParametersOnDemand = report.Parameters,
            WorkingsOnDemand = () => [.. report.Workings()],
            Notes = [.. report.Notes()],
        };
    }

    private static List<ExpectedPayment> ExpectedPayments(PerClaimModel model)
    {
        var paid = model.Paid.Triangle;
        List<ExpectedPayment> payments = [];
        if (model.Paid.MonthLeft > 0)
        {
            payments.AddRange(paid.Origins.Select(
                (label, origin) => new ExpectedPayment(label, 0, 1, model.Paid.Latest(origin) - (double)(paid.Latest(origin) ?? 0))));
        }

        model.Estimate(Add, random: null);
        payments.RemoveAll(payment => payment.Amount == 0);
        return payments;

        void Add(int origin, int age, double mean, double variance)
        {
            var months = model.MonthsAhead(origin, age);
            payments.Add(new ExpectedPayment(paid.Origins[origin], months, paid.StepMonths, mean * model.Inflation.FutureIndex(months)));
        }
    }
}
