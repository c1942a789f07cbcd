using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The frozen figures of a month, with all that it takes to make them again.</summary>
public sealed record MonthClose
{
    /// <summary>The month, then any segment and currency after colons, then <c>.r1</c> for a first restatement. It never changes.</summary>
    public required string Name { get; init; }

    public required YearMonth Month { get; init; }

    public DateOnly AsOf => Month.LastDay;

    /// <summary>Null where every segment was closed together.</summary>
    public string? Segment { get; init; }

    public string? Currency { get; init; }

    /// <summary>The last event that the figures reflect.</summary>
    public required long Position { get; init; }

    public string Method => (string)Basis[ReserveBasis.Method.Name]!;

    /// <summary>Every assumption used, defaults included.</summary>
    public required JsonObject Basis { get; init; }

    public required ReserveFigures Total { get; init; }

    /// <summary>Of the product that made the figures.</summary>
    public required string Version { get; init; }

    public required string ClosedBy { get; init; }

    public required DateTimeOffset ClosedAt { get; init; }

    /// <summary>The name of the close that this one replaces.</summary>
    public string? Restates { get; init; }

    public string? Reason { get; init; }

    /// <summary>The name of the close that has replaced this one.</summary>
    public string? RestatedBy { get; init; }

    /// <summary>The last import of premium that the figures reflect. Absent if there had been none.</summary>
    public int? PremiumVersion { get; init; }

    /// <summary>The close whose basis this one started from.</summary>
    public string? RolledFrom { get; init; }

    /// <summary>What the one who closed had to say of the figures, for the report.</summary>
    public string? Commentary { get; init; }

    public string? ApprovedBy { get; init; }

    public DateTimeOffset? ApprovedAt { get; init; }

    /// <summary>What was questioned as the month was closed. It is no part of the figures.</summary>
    public IReadOnlyList<Note>? Warnings { get; init; }

    /// <summary>The whole reserve document as it was. A list of closes leaves it out.</summary>
    [JsonPropertyOrder(1)]
    public JsonObject? Figures { get; init; }

    internal static Exhibit Table(IReadOnlyList<MonthClose> closes) => Exhibit.Of(
        "Closes",
        closes,
        ("name", CellKind.Text, c => c.Name),
        ("currency", CellKind.Text, c => c.Currency),
        ("method", CellKind.Text, c => c.Method),
        ("paid", CellKind.Money, c => c.Total.Paid),
        ("reserve", CellKind.Money, c => c.Total.Reserve),
        ("position", CellKind.Count, c => c.Position),
        ("closedBy", CellKind.Text, c => c.ClosedBy),
        ("closedAt", CellKind.Text, c => Time(c.ClosedAt)),
        ("approvedBy", CellKind.Text, c => c.ApprovedBy),
        ("approvedAt", CellKind.Text, c => c.ApprovedAt is { } at ? Time(at) : null),
        ("version", CellKind.Text, c => c.Version),
        ("restatedBy", CellKind.Text, c => c.RestatedBy),
        ("reason", CellKind.Text, c => c.Reason));

    /// <summary>The close's date, segment and currency, where <paramref name="given"/> names none.</summary>
    internal Selection Complete(Selection given) => given with
    {
        AsOf = given.AsOf ?? AsOf,
        Segment = given.Segment ?? Segment,
        Currency = given.Currency ?? Currency ?? Selection.NoCurrency,
    };

    /// <summary>
    /// The close's basis with <paramref name="given"/> laid over it. Another method keeps only the view and what all share.
    /// </summary>
    internal Basis Complete(Basis given)
    {
        var own = CarriedBasis.Dated(WithLaterSwitchesOff(Reserving.Basis.Of(Basis)), Month).AsStored(Segment).ClosedBy(Version);
        if (given.Has(ReserveBasis.Method) && given.Get(ReserveBasis.Method) != Method)
            own = own.Only([.. ReserveBasis.OfEveryMethod, .. ViewAssumptions.All]);
        return own.With(given, ReserveBasis.All);
    }

    private static string Time(DateTimeOffset at) => FormattableString.Invariant($"{at.UtcDateTime:yyyy-MM-dd HH:mm} UTC");

    // A close stores every assumption that it used, so one that it lacks did not exist yet.
    private static Basis WithLaterSwitchesOff(Basis stored) => AdjustmentAssumptions.Switches
        .Where(later => !stored.Has(later) && ReserveBasis.UsedBy(stored).Contains(later))
        .Aggregate(stored, (basis, later) => basis.With(later, false));
}

/// <summary>The document that lists a ledger's closes.</summary>
public sealed record CloseList(IReadOnlyList<MonthClose> Closes);
