using System.Collections.Concurrent;
using System.Collections.Immutable;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Store;

/// <summary>The live figures of every currency and segment at one moment. It never changes; a newer one takes its place.</summary>
public sealed class LiveReserve
{
    // An empty ledger answers for any segment's name, so the views that can be asked for have no end.
    private const int ViewsKept = 1_000;

    private readonly ImmutableDictionary<LiveView, LiveValuation> lastGood;
    private readonly ConcurrentDictionary<LiveView, LiveFigure> figures = [];

    internal LiveReserve(LiveValuation valuation, Note? fault, LiveReserve? previous)
    {
        Valuation = valuation;
        Fault = fault;
        lastGood = (previous?.lastGood ?? []).SetItems(valuation.FittedViews.Select(view => KeyValuePair.Create(view, valuation)));
        IsStale = fault is not null || Totals.Any(view => lastGood.GetValueOrDefault(view, valuation) != valuation);
    }

    public long Position => Valuation.Position;

    public DateOnly AsOf => Valuation.AsOf;

    public int BasisVersion => Valuation.BasisVersion;

    public int PremiumVersion => Valuation.Premium.Version;

    public Basis Basis => Valuation.Basis;

    public DateTimeOffset CalculatedAt => Valuation.CalculatedAt;

    /// <summary>As <c>--currency</c> names them.</summary>
    public IReadOnlyList<string> Currencies => Valuation.Currencies;

    public IReadOnlyList<string> Segments => Valuation.Segments;

    /// <summary>What keeps every figure from following the ledger, if anything does.</summary>
    public Note? Fault { get; }

    /// <summary>The total of some currency is stale.</summary>
    public bool IsStale { get; }

    /// <summary>The view of each currency's total.</summary>
    internal IEnumerable<LiveView> Totals => Currencies.Select(currency => new LiveView(Currency: currency));

    internal LiveValuation Valuation { get; }

    /// <summary>The figure of a view or, if it can no longer be fitted, the last one that could.</summary>
    /// <exception cref="RefusalException">The view selects no one currency, or has never had a figure.</exception>
    public LiveFigure Of(LiveView view) =>
        figures.TryGetValue(view, out var known) ? known
        : figures.Count < ViewsKept ? figures.GetOrAdd(view, Make)
        : Make(view);

    /// <exception cref="RefusalException">The view names no known segment or currency, or leaves several currencies.</exception>
    public void Check(LiveView view) => Valuation.BookOf(view);

    private LiveFigure Make(LiveView view)
    {
        var book = Valuation.BookOf(view);
        var scope = new LiveView(view.Segment, book.Currency ?? Selection.NoCurrency);
        var stale = Fault is null ? null : new Staleness(Fault.Code, Fault.Message, CalculatedAt);
        try
        {
            return new LiveFigure(view.BySegment ? Valuation.BySegment(book) : Valuation.Total(book), stale);
        }
        catch (RefusalException refusal) when (lastGood.TryGetValue(scope, out var good))
        {
            return new LiveFigure(good.Total(good.BookOf(scope)), new Staleness(refusal.Code, refusal.Message, good.CalculatedAt));
        }
    }
}
