using System.Text.Json.Nodes;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>What a claim's value is a multiple of.</summary>
internal enum AmountModel
{
    /// <summary>Its outstanding estimate. A claim that has none takes fixed amounts.</summary>
    Proportional,

    /// <summary>Nothing: each transition has its own amount, as in Andersson's section 4.</summary>
    Fixed,
}

/// <summary>How claims are classified into the states of the chain (Andersson, section 2.2). Equal spaces give equal sums.</summary>
internal sealed class StateSpace : IEquatable<StateSpace>
{
    // Raise it with any change to the stored sums, so that a ledger rebuilds them.
    private const string Format = "2:";

    // Fixed amounts see a claim's size only through its band, so they take these unless the basis gives others.
    private static readonly double[] HalfDecades = [1e3, 3e3, 1e4, 3e4, 1e5, 3e5, 1e6];

    private readonly Basis basis;

    private StateSpace(Basis basis, string[] attributeValues)
    {
        this.basis = basis;
        Amounts = basis.Get(StateAssumptions.Amounts);
        var estimateBands = Bands(StateAssumptions.EstimateBands);
        EstimateBands = estimateBands.Length == 0 && Amounts == AmountModel.Fixed ? HalfDecades : estimateBands;
        RevisionBands = Bands(StateAssumptions.RevisionBands);
        PaidShareBands = Bands(StateAssumptions.PaidShareBands);
        PaidBands = Bands(StateAssumptions.PaidBands);
        DurationBands = Bands(StateAssumptions.DurationBands);
        HasReopenedStates = basis.Get(StateAssumptions.ReopenedStates);
        Attribute = basis.Get(StateAssumptions.StateAttribute);
        AttributeValues = attributeValues;
        Fingerprint = Format + basis.Resolve(StateAssumptions.All).ToJsonString();

        double[] Bands(Assumption<IReadOnlyList<double>> assumption)
        {
            double[] limits = [.. basis.Get(assumption)];
            return limits.Length < State.MostBands && limits.Zip(limits.Skip(1)).All(pair => pair.First < pair.Second)
                ? limits
                : throw new RefusalException(
                    RefusalCode.InvalidAssumption,
                    $"{assumption.Mark} must be at most {State.MostBands - 1} limits, each above the one before.");
        }
    }

    public static StateSpace Default { get; } = From(Basis.Default);

    /// <summary>Stable text that names this space and the format of its sums. <see cref="FromFingerprint"/> reads it back.</summary>
    public string Fingerprint { get; }

    /// <summary>
    /// A ledger can keep its sums. It cannot where a claim changes state by the mere passing of time, or where the states
    /// are whichever values an attribute has; those spaces are summed from the histories.
    /// </summary>
    public bool CanBeProjected => Attribute is null && DurationBands.Length == 0;

    internal AmountModel Amounts { get; }

    internal double[] EstimateBands { get; }

    internal double[] RevisionBands { get; }

    internal double[] PaidShareBands { get; }

    internal double[] PaidBands { get; }

    internal double[] DurationBands { get; }

    internal bool HasReopenedStates { get; }

    internal string? Attribute { get; }

    internal string[] AttributeValues { get; }

    /// <exception cref="RefusalException">The basis's bands are not valid.</exception>
    public static StateSpace From(Basis basis) => new(basis, []);

    /// <summary>The space that a fingerprint names, or null if its sums are in another version's format.</summary>
    public static StateSpace? FromFingerprint(string fingerprint) =>
        fingerprint.StartsWith(Format, StringComparison.Ordinal) ? NamedBy(fingerprint) : null;

    /// <summary>The space that a fingerprint of any version names, so that an upgrade keeps a ledger's own states.</summary>
    public static StateSpace? NamedBy(string fingerprint) =>
        fingerprint.Split(':', 2) is [_, ['{', ..] json] && JsonNode.Parse(json) is JsonObject values ? From(Basis.Of(values)) : null;

    public bool Equals(StateSpace? other) => Fingerprint == other?.Fingerprint && AttributeValues.SequenceEqual(other.AttributeValues);

    public override bool Equals(object? obj) => Equals(obj as StateSpace);

    public override int GetHashCode() => Fingerprint.GetHashCode(StringComparison.Ordinal);

    public override string ToString() => Fingerprint;

    /// <summary>This space with a state for each value that its attribute takes on <paramref name="claims"/>.</summary>
    /// <exception cref="RefusalException">No claim has the attribute, or it has too many values.</exception>
    internal StateSpace Covering(IEnumerable<ClaimHistory> claims)
    {
        if (Attribute is null)
            return this;
        var values = claims.SelectMany(claim => claim.Attributes).Select(dated => dated.Attributes[Attribute]).OfType<string>();
        string[] distinct = [.. values.Distinct().Order(StringComparer.Ordinal)];
        return distinct.Length is > 0 and <= State.MostBands ? new(basis, distinct) : throw new RefusalException(
            RefusalCode.InvalidStateAttribute,
            $"The attribute {Rejection.Quote(Attribute)} has {distinct.Length} values on these claims, "
            + $"but {StateAssumptions.StateAttribute.Mark} needs from 1 to {State.MostBands}.");
    }

    /// <summary>The state's values are per unit of outstanding estimate, and not per claim.</summary>
    internal bool IsProportional(State state) => Amounts == AmountModel.Proportional && state.HasEstimate;

    /// <summary>A claim's state, its duration aside.</summary>
    /// <param name="firstEstimate">What was incurred at the first month end with an estimate.</param>
    internal State Classify(in ClaimState claim, double paid, double outstanding, double firstEstimate, string? attributeValue)
    {
        var attribute = (byte)(attributeValue is null ? 0 : Array.IndexOf(AttributeValues, attributeValue) + 1);
        if (claim.Status != ClaimStatus.Open)
            return new State(claim.Status == ClaimStatus.Settled ? Phase.Settled : Phase.Voided, attribute);

        var estimate = (byte)(outstanding > 0 ? 1 + BandOf(outstanding, EstimateBands) : 0);
        if (HasReopenedStates && claim.Reopenings > 0)
            return new State(Phase.Reopened, attribute, estimate);

        return new State(
            Phase.Open,
            attribute,
            estimate,
            Revision: outstanding > 0 && firstEstimate > 0 ? BandOf((paid + outstanding) / firstEstimate, RevisionBands) : default,
            PaidShare: paid > 0 ? BandOf(paid / (paid + outstanding), PaidShareBands) : default,
            Paid: BandOf(paid, PaidBands));
    }

    /// <summary>A band holds what is above the limit before it, up to and including its own.</summary>
    internal static byte BandOf(double value, double[] limits)
    {
        byte band = 0;
        while (band < limits.Length && value > limits[band])
            band++;
        return band;
    }
}
