namespace ClaimsLedger.Reserving;

internal enum CountFit
{
    Bayes,
    LeastSquares,
}

internal enum PosteriorUpdating
{
    /// <summary>From the latest counts, which hold all that the earlier ones say of the ultimate.</summary>
    Latest,

    /// <summary>Each age's posterior is the next one's prior, as in Orr's tables. It counts the same claims again.</summary>
    Chained,
}

internal enum CostModel
{
    /// <summary>The result is in numbers of claims.</summary>
    None,
    AverageCost,
    Panjer,
}

internal static class ClaimCountAssumptions
{
    private const int MostClaims = 1_000_000_000;
    private const double LargestAmount = 1e15;

    public static Assumption<CountFit> Fit { get; } =
        Assumption.Choice("fit", "How the ultimate number of claims is estimated", CountFit.Bayes);

    public static Assumption<double?> ReportingRate { get; } =
        Rate("reportingRate", "The yearly force of reporting, in place of an estimate");

    public static Assumption<double?> SettlementRate { get; } =
        Rate("settlementRate", "The yearly force of settlement, in place of an estimate");

    public static Assumption<double?> VoidRate { get; } = Assumption.Optional(
        Assumption.Number("voidRate", "The yearly force of closing as void, in place of an estimate", 0, 0, Forces.Strongest));

    public static Assumption<int> PriorMin { get; } =
        Assumption.WholeNumber("priorMin", "The least ultimate number of claims in an origin, for the uniform prior", 0, 0, MostClaims);

    public static Assumption<int?> PriorMax { get; } = Assumption.Optional(
        Assumption.WholeNumber("priorMax", "The greatest ultimate number of claims in an origin, for the uniform prior", 0, 0, MostClaims));

    public static Assumption<PosteriorUpdating> Updating { get; } =
        Assumption.Choice("updating", "The counts that update the prior", PosteriorUpdating.Latest);

    public static Assumption<IReadOnlyList<double>> InceptionWeights { get; } = Assumption.ListOf(
        Assumption.Number(
            "inceptionWeights", "The business that incepts in each equal part of an underwriting period", 1, 0, LargestAmount));

    public static Assumption<int> PolicyMonths { get; } = Assumption.WholeNumber("policyMonths", "The term of a policy", 12, 1, 120);

    public static Assumption<IReadOnlyList<Catastrophe>> Catastrophes { get; } = Assumption.ListOf(Catastrophe.Assumption);

    public static Assumption<double?> CatastropheReportingRate { get; } =
        Rate("catastropheReportingRate", "The yearly force of reporting of a catastrophe's claims, if it differs");

    public static Assumption<double?> CatastropheSettlementRate { get; } =
        Rate("catastropheSettlementRate", "The yearly force of settlement of a catastrophe's claims, if it differs");

    public static Assumption<CostModel?> Cost { get; } = Assumption.Optional(
        Assumption.Choice("costModel", "How numbers of claims become money (by default, as fully as the data allows)", CostModel.None));

    public static Assumption<double?> AverageCost { get; } = Assumption.Optional(
        Assumption.Number("averageCost", "The cost of a settled claim, in place of an estimate", 0, 0, LargestAmount));

    public static Assumption<IReadOnlyList<double>> ClaimSizes { get; } =
        Assumption.ListOf(Assumption.Number("claimSizes", "Equally likely costs of a claim, for Panjer's recursion", 0, 0, LargestAmount));

    public static IReadOnlyList<Assumption> All { get; } =
    [
        Fit, ReportingRate, SettlementRate, VoidRate, PriorMin, PriorMax, Updating, ViewAssumptions.Origins,
        ViewAssumptions.InceptionAttribute, InceptionWeights, PolicyMonths, Catastrophes, CatastropheReportingRate,
        CatastropheSettlementRate, Cost, AverageCost, ClaimSizes,
    ];

    private static Assumption<double?> Rate(string name, string description) =>
        Assumption.Optional(Assumption.Number(name, description, 1, Forces.Weakest, Forces.Strongest));
}
