using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The data of one analysis: the selected segments in one currency at one valuation date, from any source.</summary>
public sealed record Book
{
    /// <summary>In the order of their names. Empty if no sound claim is selected.</summary>
    public required IReadOnlyList<ReservingData> Segments { get; init; }

    /// <summary>Null only for triangles that carry no dates.</summary>
    public required DateOnly? AsOf { get; init; }

    /// <summary>The ledger position that the data reflects. Null for a file.</summary>
    public long? Position { get; init; }

    public string? Currency { get; init; }

    /// <summary>The segment that was asked for, if one was.</summary>
    public string? Segment { get; init; }

    /// <summary>The selected claims that are held, cut at the valuation date.</summary>
    public IReadOnlyList<ClaimHistory> Held { get; init; } = [];

    /// <summary>What the source has to say of the data, such as how a file was read.</summary>
    public IReadOnlyList<Note> Notes { get; init; } = [];

    /// <summary>The book of whole histories, which it cuts at the valuation date.</summary>
    /// <exception cref="RefusalException">The selection names no known segment or currency, or leaves several currencies.</exception>
    public static Book Of(IReadOnlyCollection<ClaimHistory> histories, Selection selection, DateOnly today)
    {
        var asOf = selection.ValuationDate(histories.Max(history => (DateOnly?)history.LastEventDate), today);
        var claims = histories.Select(history => history.AsOf(asOf)).OfType<ClaimHistory>()
            .Where(claim => selection.Matches(claim, asOf))
            .ToLookup(claim => claim.Hold is null);
        var portfolios = claims[true].GroupBy(claim => (claim.Segment, claim.Currency))
            .Select(group => new Portfolio(group.Key.Segment, group.Key.Currency, asOf, group));
        return Of([.. portfolios], [.. claims[false]], selection, asOf);
    }

    /// <summary>The book of the portfolios and held claims of every segment and currency, already cut at the valuation date.</summary>
    /// <exception cref="RefusalException">The selection names no known segment or currency, or leaves several currencies.</exception>
    internal static Book Of(IReadOnlyList<Portfolio> portfolios, IReadOnlyList<ClaimHistory> held, Selection selection, DateOnly asOf)
    {
        // Money whose currency is in doubt is shown as held in every currency, since any of them may be short of it.
        static bool InDoubt(ClaimHistory claim) => claim.Currency is null || claim.Hold?.Reason == HoldReason.TwoCurrencies;

        var known = portfolios.Select(portfolio => (Segment: portfolio.Segment!, portfolio.Currency))
            .Concat(held.Where(claim => !InDoubt(claim)).Select(claim => (claim.Segment, claim.Currency)))
            .ToList();
        RequireKnown(RefusalCode.UnknownSegment, "segment", selection.Segment, known.Select(key => key.Segment).Concat(held.Select(claim => claim.Segment)), asOf);
        RequireKnown(RefusalCode.UnknownCurrency, "currency", selection.Currency?.ToUpperInvariant(), known.Select(key => key.Currency ?? "NONE"), asOf);

        var currencies = known.Where(key => selection.Includes(key.Segment, key.Currency)).Select(key => key.Currency).Distinct().ToList();
        if (currencies.Count > 1)
        {
            throw new RefusalException(
                RefusalCode.SeveralCurrencies,
                "Currencies are never added together. Choose one with [[currency]]: "
                + $"{ListOf(currencies.Select(currency => currency ?? Selection.NoCurrency))}.");
        }

        return new Book
        {
            AsOf = asOf,
            Currency = currencies.FirstOrDefault(),
            Segment = selection.Segment,
            Segments =
            [
                .. portfolios.Where(portfolio => selection.Includes(portfolio.Segment!, portfolio.Currency))
                    .OrderBy(portfolio => portfolio.Segment, StringComparer.Ordinal),
            ],
            Held =
            [
                .. held
                    .Where(claim => (InDoubt(claim) ? selection with { Currency = null } : selection)
                        .Includes(claim.Segment, claim.Currency))
                    .OrderBy(claim => claim.ClaimId, StringComparer.Ordinal),
            ],
        };
    }

    /// <summary>All the segments as one.</summary>
    public ReservingData Pooled() => Segments switch
    {
        [] => new Portfolio(Segment, Currency, AsOf ?? EventLimits.EarliestDate, claims: []),
        [var only] => only,
        _ => Segments[0].PoolWith([.. Segments.Skip(1)]),
    };

    /// <summary>The book of one of this one's <see cref="Segments"/>.</summary>
    internal Book Only(ReservingData segment) => this with
    {
        Segments = [segment],
        Segment = segment.Segment,
        Held = [.. Held.Where(claim => claim.Segment == segment.Segment)],
    };

    private static void RequireKnown(RefusalCode code, string what, string? asked, IEnumerable<string> known, DateOnly asOf)
    {
        var names = known.Distinct().ToList();
        if (asked is not null && names.Count > 0 && !names.Contains(asked))
        {
            throw new RefusalException(
                code,
                $"No claim known at {asOf.ToIso()} has the {what} {Rejection.Quote(asked)}. Choose from {ListOf(names)}.");
        }
    }

    private static string ListOf(IEnumerable<string> names) =>
        string.Join(", ", names.Order(StringComparer.Ordinal).Take(30).Select(name => Rejection.Quote(name)));
}
