namespace ClaimsLedger.Reserving;

/// <summary>What someone who is choosing a method needs to know of it.</summary>
/// <param name="Needs">The data that it works from. Claims can stand in for any triangle.</param>
/// <param name="WhenToUse">A sentence or two.</param>
public sealed record MethodGuide(string Needs, string WhenToUse);
