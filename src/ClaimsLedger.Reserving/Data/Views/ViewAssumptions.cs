using System.Text.Json.Nodes;

namespace ClaimsLedger.Reserving;

/// <summary>Which of a claim's dates puts it in an origin period.</summary>
public enum OriginBasis
{
    Accident,
    Report,

    /// <summary>The inception of its policy.</summary>
    Underwriting,
}

/// <summary>Which side of the reinsurance is measured.</summary>
public enum ReinsuranceBasis
{
    Gross,
    Net,
    Ceded,
}

/// <summary>The assumptions that say which money is measured, and on which origin. Every analysis takes them.</summary>
internal static class ViewAssumptions
{
    public static Assumption<OriginBasis> Origins { get; } =
        Assumption.Choice("originBasis", "The date that gives a claim its origin: its loss, report or inception", OriginBasis.Accident);

    public static Assumption<string?> InceptionAttribute { get; } =
        Assumption.Text("inceptionAttribute", "The claim attribute that holds the policy's inception date or year", "inception");

    public static Assumption<IReadOnlyList<string?>> CostTypes { get; } =
        Assumption.ListOf(Assumption.Text("costType", "Only the money of these cost types; none is the money that has no type"));

    public static Assumption<double?> Retention { get; } = Assumption.Optional(
        Assumption.Number("retention", "The part of each claim that is kept before reinsurance pays", 0, 0, Treaty.LargestAmount));

    public static Assumption<double?> Limit { get; } = Assumption.Optional(
        Assumption.Number("limit", "The most that reinsurance pays on one claim, above the retention", 0, 0, Treaty.LargestAmount));

    public static Assumption<double?> QuotaShare { get; } = Assumption.Optional(
        Assumption.Number("quotaShare", "The share that is ceded of what the layer leaves: 0.3 is 30%", 0, 0, 1));

    public static Assumption<bool> Net { get; } =
        Assumption.Switch("net", "Give every figure net of the reinsurance; with a retention alone, capped claims").InPlaceOf("ceded");

    public static Assumption<bool> Ceded { get; } =
        Assumption.Switch("ceded", "Give what the reinsurance pays; with a retention alone, the excess").InPlaceOf("net");

    public static Assumption<bool> Earned { get; } =
        Assumption.Switch("earned", "In an origin that is not over, reserve only for the losses that have occurred");

    /// <summary>Those that describe the reinsurance.</summary>
    public static IReadOnlyList<Assumption> Cover { get; } = [Retention, Limit, QuotaShare, Treaty.Assumption];

    public static IReadOnlyList<Assumption> All { get; } =
        [Origins, InceptionAttribute, CostTypes, .. Cover, Net, Ceded, Earned, HistoryStart.Assumption];

    /// <summary>Those to record in a result's basis. A default needs no record, but the default of <see cref="Earned"/> varies.</summary>
    public static IEnumerable<Assumption> SetIn(Basis basis) => All.Where(assumption => assumption == Earned
        ? basis.Has(Earned)
        : !JsonNode.DeepEquals(assumption.Resolve(basis), assumption.Resolve(Basis.Default)));

    public static bool AreSame(Basis one, Basis other) =>
        ClaimView.From(one).Equals(ClaimView.From(other)) && one.Get(Earned) == other.Get(Earned);
}
