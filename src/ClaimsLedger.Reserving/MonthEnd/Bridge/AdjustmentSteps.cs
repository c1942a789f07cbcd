namespace ClaimsLedger.Reserving;

/// <summary>Takes the change in each of a method's adjustments out of a bridge's refitting, as a step of its own.</summary>
internal static class AdjustmentSteps
{
    /// <summary>The stops that end at <paramref name="refitted"/>: the refitting alone, and then each adjustment that has moved.</summary>
    public static IEnumerable<(string Name, string Label, BridgePoint At)> Between(ReserveResult opening, ReserveResult refitted)
    {
        var changes = refitted.Adjustments.Concat(opening.Adjustments.Select(effect => effect with { Amount = -effect.Amount }))
            .GroupBy(effect => (effect.Name, effect.Label))
            .Select(same => (same.Key.Name, same.Key.Label, Amount: BridgePoint.Cents(same.Sum(effect => effect.Amount))))
            .Where(change => change.Amount != 0)
            .OrderBy(change => change.Name, StringComparer.Ordinal)
            .ToList();
        var at = BridgePoint.Of(refitted.Total);
        at = at with { Reserve = at.Reserve - changes.Sum(change => change.Amount) };
        yield return ("refitting", "Refitting", at);
        foreach (var (name, label, amount) in changes)
        {
            at = at with { Reserve = at.Reserve + amount };
            yield return (name, label, at);
        }
    }
}
