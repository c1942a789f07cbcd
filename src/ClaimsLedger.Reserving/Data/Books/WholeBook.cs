using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The portfolios and the held claims of every segment and currency at one date, from which books are selected.</summary>
/// <param name="SourceSegments">Those that the source has at any date.</param>
internal sealed record WholeBook(
    IReadOnlyList<Portfolio> Portfolios, IReadOnlyList<ClaimHistory> Held, DateOnly AsOf, IReadOnlyList<string> SourceSegments)
{
    public long? Position { get; init; }

    /// <inheritdoc cref="Book.SourceCostTypes"/>
    public IReadOnlyList<string> SourceCostTypes { get; init; } = [];

    /// <exception cref="RefusalException">The selection names no known segment or currency, or leaves several currencies.</exception>
    public Book Select(Selection selection)
    {
        var known = Portfolios.Select(portfolio => (Segment: portfolio.Segment!, portfolio.Currency))
            .Concat(Held.Where(claim => !IsInDoubt(claim)).Select(claim => (claim.Segment, claim.Currency)))
            .ToList();
        var segments = known.Select(key => key.Segment).Concat(Held.Select(claim => claim.Segment));
        RequireKnown(RefusalCode.UnknownSegment, "segment", selection.Segment, segments);
        RequireKnown(
            RefusalCode.UnknownCurrency, "currency", selection.Currency?.ToUpperInvariant(), known.Select(key => key.Currency ?? "NONE"));

        var currencies = known.Where(key => selection.Includes(key.Segment, key.Currency)).Select(key => key.Currency).Distinct().ToList();
        if (currencies.Count > 1)
        {
            throw new RefusalException(
                RefusalCode.SeveralCurrencies,
                "Currencies are never added together. Choose one with [[currency]]: "
                + $"{Spelling.List(currencies.Select(currency => currency ?? Selection.NoCurrency))}.");
        }

        var inAnyCurrency = selection with { Currency = null };
        var portfolios = Portfolios.Where(portfolio => selection.Includes(portfolio.Segment!, portfolio.Currency));
        var held = Held.Where(claim => (IsInDoubt(claim) ? inAnyCurrency : selection).Includes(claim.Segment, claim.Currency));
        return new Book
        {
            AsOf = AsOf,
            Position = Position,
            Currency = currencies.FirstOrDefault(),
            Segment = selection.Segment,
            Segments = [.. portfolios.OrderBy(portfolio => portfolio.Segment, StringComparer.Ordinal)],
            Held = [.. held.OrderBy(claim => claim.ClaimId, StringComparer.Ordinal)],
            SourceSegments = SourceSegments,
            SourceCostTypes = SourceCostTypes,
            HasConditions = selection.Conditions.Count > 0,
        };
    }

    // Money whose currency is in doubt is shown as held in every currency, since any of them may be short of it.
    private static bool IsInDoubt(ClaimHistory claim) => claim.Currency is null || claim.Hold?.Reason == HoldReason.TwoCurrencies;

    private void RequireKnown(RefusalCode code, string what, string? asked, IEnumerable<string> known)
    {
        var names = known.Distinct().ToList();
        if (asked is not null && names.Count > 0 && !names.Contains(asked))
        {
            throw new RefusalException(
                code, $"No claim known at {AsOf.ToIso()} has the {what} {Rejection.Quote(asked)}. {Spelling.Advice(asked, names)}");
        }
    }
}
