namespace ClaimsLedger.Reserving;

/// <summary>What the multi-state reserve allows for beyond a steady book.</summary>
internal static class AdjustmentAssumptions
{
    public static Assumption<bool> CaseAdequacy { get; } =
        Assumption.Switch("caseAdequacy", "Find changes in the level of the case estimates, and value claims net of them", fallback: true);

    public static Assumption<bool> FindCatastrophes { get; } =
        Assumption.Switch("findCatastrophes", "Find clusters of losses in a few days, and value their claims apart", fallback: true);

    public static Assumption<IReadOnlyList<CatastropheDates>> Catastrophes { get; } = Assumption.ListOf(CatastropheDates.Assumption);

    public static Assumption<string?> CatastropheAttribute { get; } = Assumption.Text(
        "catastropheAttribute", "The attribute that marks a catastrophe's claims, as NAME or NAME=VALUE");

    public static Assumption<bool> ExtractWeights { get; } = Assumption.Switch(
        "extractWeights", "Where history is seen only in extracts, weigh the months of each extract alike", fallback: true);

    public static Assumption<bool> PoolThinStates { get; } = Assumption.Switch(
        "poolThinStates", "Let a state with little experience lean on that of all estimated claims", fallback: true);

    public static Assumption<bool> BoundVariance { get; } = Assumption.Switch(
        "boundVariance", "Hold the standard deviation of an estimated claim to four times its mean", fallback: true);

    public static Assumption<bool> SystemicError { get; } = Assumption.Switch(
        "systemicError", "Add the errors that all claims share: inflation, case adequacy and the unseen tail", fallback: true);

    public static IReadOnlyList<Assumption> All { get; } =
        [CaseAdequacy, FindCatastrophes, Catastrophes, CatastropheAttribute, ExtractWeights, PoolThinStates, BoundVariance, SystemicError];

    /// <summary>Those that are on unless they are turned off, and that version 0.1.0 did not have.</summary>
    public static IReadOnlyList<Assumption<bool>> Switches { get; } =
        [CaseAdequacy, FindCatastrophes, ExtractWeights, PoolThinStates, BoundVariance, SystemicError];
}
