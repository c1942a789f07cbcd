using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>Which claims an analysis is about, and at what valuation date.</summary>
public sealed record Selection
{
    /// <summary>Selects, as a <see cref="Currency"/>, the claims whose events name none.</summary>
    public const string NoCurrency = "none";

    public static Selection All { get; } = new();

    public DateOnly? AsOf { get; init; }

    public string? Segment { get; init; }

    public string? Currency { get; init; }

    /// <summary>Attributes that a claim must have at the valuation date.</summary>
    public ClaimAttributes Where { get; init; } = ClaimAttributes.None;

    /// <summary>The attributes that were asked for, even where they are left to be tested at each date.</summary>
    internal ClaimAttributes Conditions { get => field ?? Where; private init; }

    /// <summary>A selection from the text of flags or query parameters. Each condition is <c>KEY=VALUE</c>.</summary>
    /// <exception cref="RefusalException">The date or a condition cannot be read.</exception>
    internal static Selection Parse(string? asOf, string? segment, string? currency, IEnumerable<string> where)
    {
        var conditions = where.Select(ParseCondition).Distinct().ToList();
        if (conditions.CountBy(condition => condition.Key).FirstOrDefault(key => key.Value > 1).Key is { } twice)
        {
            throw new RefusalException(
                RefusalCode.InvalidSelection, $"[[where]] gives {Rejection.Quote(twice)} two values, which no claim can have.");
        }

        return new Selection
        {
            AsOf = asOf is null ? null : ParseDate(asOf),
            Segment = segment,
            Currency = currency,
            Where = ClaimAttributes.Of(conditions),
        };
    }

    /// <summary>The date asked for; else the end of the newest event's month, or today if that is earlier.</summary>
    internal DateOnly ValuationDate(DateOnly? newestEvent, DateOnly today) =>
        AsOf ?? (newestEvent is { } newest && YearMonth.Of(newest).LastDay is var monthEnd && monthEnd < today ? monthEnd : today);

    internal bool Includes(string segment, string? currency) =>
        (Segment is null || Segment == segment)
        && (Currency is null || Currency.Equals(currency ?? NoCurrency, StringComparison.OrdinalIgnoreCase));

    /// <summary>The selection with which to read claims that <see cref="Where"/> will be tested on at earlier dates.</summary>
    internal Selection WithWhereDeferred() => this with { Where = ClaimAttributes.None, Conditions = Conditions };

    /// <summary>Whether a claim, cut at <paramref name="asOf"/>, is one of those that are reserved then.</summary>
    internal bool Counts(ClaimHistory claim, DateOnly asOf) => claim.Hold is null && Matches(claim, asOf);

    internal bool Matches(ClaimHistory claim, DateOnly asOf)
    {
        if (Where.Count == 0)
            return true;
        var attributes = claim.AttributesAt(asOf);
        return Where.All(condition => attributes[condition.Key] == condition.Value);
    }

    internal static DateOnly ParseDate(string text, string option = "[[asOf]]")
    {
        if (!IsoDate.TryParse(text, out var date))
            date = YearMonth.TryParse(text, out var month) ? month.LastDay : default;
        return date >= EventLimits.EarliestDate && date <= EventLimits.LatestDate ? date : throw new RefusalException(
            RefusalCode.InvalidSelection,
            $"{option} is {Rejection.Quote(text)}, but must be a date such as 2019-12-31, "
            + $"from {EventLimits.EarliestDate.ToIso()} to {EventLimits.LatestDate.ToIso()}.");
    }

    private static KeyValuePair<string, string> ParseCondition(string text) => text.Split('=', 2) is [{ Length: > 0 } key, var value]
        ? new(key, value)
        : throw new RefusalException(RefusalCode.InvalidSelection, $"[[where]] is {Rejection.Quote(text)}, but must be KEY=VALUE.");
}
