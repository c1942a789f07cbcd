namespace ClaimsLedger.Reserving;

/// <summary>The assumptions that make a <see cref="StateSpace"/>. A list of bands gives the upper limit of each but the last.</summary>
internal static class StateAssumptions
{
    public static Assumption<AmountModel> Amounts { get; } = Assumption.Choice(
        "amountModel", "Payments in proportion to the case estimate, or a fixed amount for each transition", AmountModel.Proportional);

    public static Assumption<IReadOnlyList<double>> EstimateBands { get; } =
        Assumption.ListOf(Assumption.Number("estimateBands", "States by the outstanding estimate: the limits between them", 0, 0, 1e15));

    public static Assumption<IReadOnlyList<double>> RevisionBands { get; } = Assumption.ListOf(
        Assumption.Number("revisionBands", "States by incurred over the first estimate: the limits between them", 0, 0, 1e6), 2, 10);

    public static Assumption<IReadOnlyList<double>> PaidShareBands { get; } = Assumption.ListOf(
        Assumption.Number("paidShareBands", "States by paid over incurred: the limits between them", 0, 0, 1), 0.1, 0.25, 0.5, 0.75);

    public static Assumption<IReadOnlyList<double>> PaidBands { get; } =
        Assumption.ListOf(Assumption.Number("paidBands", "States by the amount paid: the limits between them", 0, 0, 1e15));

    public static Assumption<IReadOnlyList<double>> DurationBands { get; } = Assumption.ListOf(
        Assumption.Number("durationBands", "States by the months since the state was entered: the limits between them", 0, 0, 600));

    public static Assumption<bool> ReopenedStates { get; } =
        Assumption.Switch("reopenedStates", "Keep reopened claims apart from those never closed", fallback: true);

    public static Assumption<string?> StateAttribute { get; } =
        Assumption.Text("stateAttribute", "A claim attribute whose values are states");

    public static IReadOnlyList<Assumption> All { get; } =
        [Amounts, EstimateBands, RevisionBands, PaidShareBands, PaidBands, DurationBands, ReopenedStates, StateAttribute];
}
