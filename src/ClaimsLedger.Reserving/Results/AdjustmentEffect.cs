namespace ClaimsLedger.Reserving;

/// <summary>The reserve, less what it would be with one of its method's adjustments turned off.</summary>
/// <param name="Name">A stable name, in kebab case.</param>
internal sealed record AdjustmentEffect(string Name, string Label, double Amount);
