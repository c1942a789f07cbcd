namespace ClaimsLedger.Faults.Tests;

/// <summary>Where a claim stands after all of its events, by the documented life cycle and in the plainest way.</summary>
internal sealed record Claim(string Id, string Status = "open", decimal Paid = 0, decimal Outstanding = 0, int Reopenings = 0)
{
    public const string Held = "held";

    private static readonly string[] Kinds = ["occurred", "reported", "reopened", "paid", "case-estimate-changed", "settled", "voided"];

    public static List<Claim> All(IEnumerable<Event> events) =>
        [.. events.GroupBy(e => e.ClaimId).Select(claim => Of(claim.Key, [.. claim])).OfType<Claim>()];

    /// <summary>A held claim is in no figure but the money that is held.</summary>
    public static Claim HeldWith(string id, decimal paid) => new(id, Held, paid);

    private static Claim? Of(string id, List<Event> events)
    {
        var counted = events
            .Where(e => e.Type != "retracted" && !events.Exists(other => other.Retracts == e.EventId && other.Source == e.Source))
            .OrderBy(e => (e.Date, e.Sequence, Array.IndexOf(Kinds, e.Type)))
            .ThenBy(e => e.Source, StringComparer.Ordinal)
            .ThenBy(e => e.EventId, StringComparer.Ordinal)
            .ToList();
        if (counted.Count == 0)
            return null;

        var claim = counted.Aggregate(new Claim(id), (before, e) => before.After(e));
        return counted.Exists(e => e.Type == "occurred") && counted.Exists(e => e.Type == "reported") ? claim : HeldWith(id, claim.Paid);
    }

    private Claim After(Event e) => e switch
    {
        { Type: "paid", Amount: > 0, Erodes: not false } => Paying(e).Estimated(Outstanding - e.Amount),
        { Type: "paid" } => Paying(e),
        { Type: "case-estimate-changed" } => Estimated(e.Outstanding ?? e.Incurred - Paid ?? Outstanding + e.Change),
        { Type: "settled" or "voided" } => Paying(e) with { Status = e.Type, Outstanding = 0 },
        { Type: "reopened" } => Opened().Estimated(e.Outstanding),
        _ => this,
    };

    private Claim Paying(Event e) => this with { Paid = Paid + (e.Amount ?? 0) };

    private Claim Estimated(decimal? level) => level > 0 ? Opened() with { Outstanding = level.Value }
        : level is null ? this
        : this with { Outstanding = 0 };

    private Claim Opened() => Status == "open" ? this : this with { Status = "open", Reopenings = Reopenings + 1 };
}
