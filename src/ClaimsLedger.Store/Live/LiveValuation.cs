using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Store;

/// <summary>Every segment's fit at one position, from which <c>reserve</c> itself puts each figure together.</summary>
/// <remarks>The book's sums move on, so all that reads them happens in the constructor. Later, a portfolio is only a name.</remarks>
internal sealed class LiveValuation
{
    private readonly WholeBook book;
    private readonly KeptFits fits;
    private readonly ReserveAnalysis reserve;
    private readonly Dictionary<Portfolio, Outcome> segments;
    private readonly Dictionary<LiveView, Outcome> totals;

    /// <summary>
    /// Fits the segments that have changed since <paramref name="last"/>. A new basis brings a new book, in which all have.
    /// </summary>
    public LiveValuation(
        LiveBook live, BasisVersion version, (int Version, IReadOnlyList<PeriodPremium> Periods) premium, LiveValuation? last,
        TimeProvider clock, CancellationToken cancellation)
    {
        (book, Mark, Premium) = (live.Share(), live.Mark, premium);
        (Basis, BasisVersion) = (version.ToBasis().AsStored(), version.Version);
        Currencies = [.. book.Portfolios.Select(part => part.Currency ?? Selection.NoCurrency).Distinct().Order(StringComparer.Ordinal)];
        fits = last?.fits.Of(book.Portfolios) ?? new KeptFits();
        reserve = new ReserveAnalysis(fits);

        segments = (last?.segments ?? []).IntersectBy(book.Portfolios, segment => segment.Key).ToDictionary();
        Portfolio[] changed = [.. book.Portfolios.Where(part => !segments.ContainsKey(part))];
        foreach (var (part, outcome) in changed.Zip(SideBySide.Map(changed, part => Try(ViewOf(part), cancellation), cancellation)))
            segments[part] = outcome;

        // A pooled total is a fit of its own, which must not fall to a reader's thread.
        totals = Currencies.Select(currency => new LiveView(Currency: currency))
            .ToDictionary(view => view, view => Try(view, cancellation));
        CalculatedAt = clock.GetUtcNow();
    }

    public DateOnly AsOf => book.AsOf;

    public LedgerMark Mark { get; }

    public long Position => Mark.Position;

    public Basis Basis { get; }

    public int BasisVersion { get; }

    public (int Version, IReadOnlyList<PeriodPremium> Periods) Premium { get; }

    public DateTimeOffset CalculatedAt { get; }

    public IReadOnlyList<string> Currencies { get; }

    public IReadOnlyList<string> Segments => [.. book.Portfolios.Select(part => part.Segment!).Distinct().Order(StringComparer.Ordinal)];

    /// <summary>Each currency's total and each of its segments, where there is a fit to give a figure.</summary>
    public IEnumerable<LiveView> FittedViews =>
    [
        .. segments.Where(segment => segment.Value.Result is not null).Select(segment => ViewOf(segment.Key)),
        .. totals.Where(total => total.Value.Result is not null).Select(total => total.Key),
    ];

    /// <exception cref="RefusalException">The view names no known segment or currency, or leaves several currencies.</exception>
    public Book BookOf(LiveView view) => book.Select(view.Selection) with { Premium = Premium.Periods, PremiumVersion = Premium.Version };

    /// <exception cref="RefusalException">None of the book's segments could be fitted.</exception>
    public ReserveResult Total(Book selected) =>
        totals.TryGetValue(new LiveView(selected.Segment, selected.Currency ?? Selection.NoCurrency), out var total)
            ? total.Result ?? throw total.Refusal!.ToRefusal()
            : (ReserveResult)reserve.Run(selected, Basis);

    public SegmentedResult BySegment(Book selected) => reserve.RunBySegment(selected, Basis);

    private static LiveView ViewOf(Portfolio part) => new(part.Segment, part.Currency ?? Selection.NoCurrency);

    private Outcome Try(LiveView view, CancellationToken cancellation)
    {
        try
        {
            return new((ReserveResult)reserve.Run(BookOf(view), Basis, cancellation), null);
        }
        catch (RefusalException refusal)
        {
            return new(null, Note.Of(refusal));
        }
    }

    private sealed record Outcome(ReserveResult? Result, Note? Refusal);
}
