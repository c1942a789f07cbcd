namespace ClaimsLedger.Web;

/// <summary>A document that is shown while a better one is on its way.</summary>
/// <param name="Remark">Tells the reader what it lacks.</param>
public sealed record StandIn<T>(T Document, string Remark);
