using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Store;

/// <summary>Every segment's fit at one position, from which each view is put together as <c>reserve</c> would put it.</summary>
/// <remarks>The book's sums move on, so all that reads them happens in the constructor. Later, a portfolio is only a name.</remarks>
internal sealed class LiveValuation
{
    private readonly IReadOnlyList<Portfolio> portfolios;
    private readonly IReadOnlyList<ClaimHistory> held;
    private readonly Basis basis;
    private readonly Dictionary<ReservingData, SegmentOutcome> fits;
    private readonly Dictionary<LiveView, (ReserveResult? Result, RefusalException? Refusal)> totals;

    /// <summary>
    /// Fits the segments that have changed since <paramref name="last"/>. A new basis brings a new book, in which all have.
    /// </summary>
    public LiveValuation(LiveBook book, BasisVersion version, LiveValuation? last, TimeProvider clock, CancellationToken cancellation)
    {
        (portfolios, held, AsOf, Position) = (book.Portfolios, book.Held, book.AsOf, book.Position);
        (basis, BasisVersion) = (version.ToBasis(), version.Version);
        Currencies = [.. portfolios.Select(part => part.Currency ?? Selection.NoCurrency).Distinct().Order(StringComparer.Ordinal)];

        fits = (last?.fits ?? []).IntersectBy(portfolios, fit => fit.Key).ToDictionary();
        ReservingData[] changed = [.. portfolios.Where(part => !fits.ContainsKey(part))];
        var fitted = SideBySide.Map(changed, part => Fit(part, cancellation), cancellation);
        foreach (var (part, fit) in changed.Zip(fitted))
            fits[part] = fit;

        // A pooled total is a fit of its own, which must not fall to a reader's thread.
        totals = Currencies.Select(currency => new LiveView(Currency: currency))
            .ToDictionary(view => view, view => TryTotal(BookOf(view), cancellation));
        CalculatedAt = clock.GetUtcNow();
    }

    public DateOnly AsOf { get; }

    public long Position { get; }

    public int BasisVersion { get; }

    public DateTimeOffset CalculatedAt { get; }

    public IReadOnlyList<string> Currencies { get; }

    public IReadOnlyList<string> Segments => [.. portfolios.Select(part => part.Segment!).Distinct().Order(StringComparer.Ordinal)];

    /// <summary>Each currency's total and each of its segments, where there is a fit to give a figure.</summary>
    public IEnumerable<LiveView> FittedViews =>
        portfolios.Where(part => fits[part].Error is null)
            .Select(part => new LiveView(part.Segment, part.Currency ?? Selection.NoCurrency))
            .Concat(totals.Where(total => total.Value.Result is not null).Select(total => total.Key));

    /// <exception cref="RefusalException">The view names no known segment or currency, or leaves several currencies.</exception>
    public Book BookOf(LiveView view) => Book.Of(portfolios, held, view.Selection, AsOf) with { Position = Position };

    /// <exception cref="RefusalException">None of the book's segments could be fitted.</exception>
    public ReserveResult Total(Book book) =>
        totals.TryGetValue(new LiveView(book.Segment, book.Currency ?? Selection.NoCurrency), out var total)
            ? total.Result ?? throw new RefusalException(total.Refusal!.Code, total.Refusal.Wording)
            : Add(book, CancellationToken.None);

    public SegmentedResult BySegment(Book book) => ReserveAnalysis.BySegment(book, basis, FitsOf(book));

    // A method may put off making its parameters and workings until they are read.
    private static ReserveResult Settled(ReserveResult result) =>
        result with { Parameters = result.Parameters, Workings = result.Workings };

    private SegmentOutcome Fit(ReservingData part, CancellationToken cancellation)
    {
        var fit = ReserveAnalysis.Fit(new Book { Segments = [part], AsOf = AsOf }, basis, cancellation)[0];
        return fit.Result is ReserveResult result ? fit with { Result = Settled(result) } : fit;
    }

    private SegmentOutcome[] FitsOf(Book book) => [.. book.Segments.Select(part => fits[part])];

    private ReserveResult Add(Book book, CancellationToken cancellation) => ReserveAnalysis.Total(book, basis, FitsOf(book), cancellation);

    private (ReserveResult?, RefusalException?) TryTotal(Book book, CancellationToken cancellation)
    {
        try
        {
            return (Settled(Add(book, cancellation)), null);
        }
        catch (RefusalException refusal)
        {
            return (null, refusal);
        }
    }
}
