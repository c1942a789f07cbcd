using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Store;

/// <summary>An analysis with the data and the basis to run it on, so that the caller decides where the calculation runs.</summary>
public sealed record ReadAnalysis(Analysis Analysis, Book Book, Basis Basis)
{
    public AnalysisResult Run(bool bySegment, CancellationToken cancellation) =>
        bySegment ? Analysis.RunBySegment(Book, Basis, cancellation) : Analysis.Run(Book, Basis, cancellation);

    internal AnalysisResult Run(Breakdown by, CancellationToken cancellation) => Analysis.Run(Book, Basis, by, cancellation);
}

public sealed partial class Ledger
{
    public LedgerCloses Closes { get; }

    /// <summary>Reads what a bridge needs.</summary>
    /// <param name="to">A close's name, or <see cref="BridgeAnalysis.Now"/>.</param>
    /// <param name="selection">A segment; and for a bridge to now, perhaps its date.</param>
    /// <param name="basis">For a bridge to now, what is to differ from the opening basis. Between closes, the view of both.</param>
    /// <exception cref="RefusalException">A close is unknown, or the two ends are out of order or of different claims.</exception>
    public Task<ReadAnalysis> ReadBridgeAsync(string from, string to, Selection selection, Basis basis, CancellationToken cancellation) =>
        ReadBridgeAsync(from, to, selection, basis, byCostType: false, ReadBookAsync, cancellation);

    /// <summary>The same. A bridge of each cost type takes every claim.</summary>
    internal async Task<ReadAnalysis> ReadBridgeAsync(
        string from, string to, Selection selection, Basis basis, bool byCostType,
        Func<Selection, DataNeeds, KnownAt?, CancellationToken, Task<Book>> readBook, CancellationToken cancellation)
    {
        var opening = await Closes.GetAsync(from, cancellation);
        var closing = to == BridgeAnalysis.Now ? null : await Closes.GetAsync(to, cancellation);
        var scope = ScopeOfBridge(opening, closing, selection, basis);
        var knownAt = closing is null ? null : new KnownAt.Close(closing.Name);
        var inOtherView = closing is not null && ViewAssumptions.All.Any(basis.Has)
            ? opening.Complete(basis.Only(ViewAssumptions.All))
            : null;
        var closingBasis = (closing ?? opening).Complete(basis);
        var needs = byCostType
            ? DataNeeds.EveryClaim
            : BridgeAnalysis.NeedsOf(opening, inOtherView ?? opening.Complete(Basis.Default), closingBasis);
        var book = await readBook(scope, needs, knownAt, cancellation);

        // A month may have been closed in which nothing happened, after the newest event.
        if (book.AsOf < opening.AsOf)
            book = await readBook(scope with { AsOf = opening.AsOf }, needs, knownAt, cancellation);
        return new(await BridgeToAsync(book, opening, closing, inOtherView, cancellation), book, closingBasis);
    }

    /// <summary>
    /// Reads what a report needs. Its bridge is from the close <paramref name="since"/>, or else the last one before its month.
    /// </summary>
    /// <exception cref="RefusalException">A close is unknown or does not fit, or the selection or the basis is not valid.</exception>
    public async Task<ReadAnalysis> ReadReportAsync(
        Selection selection, Basis basis, KnownAt? knownAt, string? since, CancellationToken cancellation)
    {
        var close = await Closes.FindAsync(knownAt, cancellation);

        // With another date or basis, the figures are no longer those that were closed.
        var asClosed =
            selection.AsOf is null && selection.Where.Count == 0 && !ReserveBasis.All.Any(basis.Has) ? close : null;
        if (close is not null)
            (selection, basis) = (close.Complete(selection), close.Complete(basis));
        var book = await ReadBookAsync(selection, new ReportAnalysis(selection).Prepare(basis), knownAt, cancellation);

        var opening = since is null ? await Closes.BeforeAsync(book, cancellation) : await Closes.GetAsync(since, cancellation);
        if (since is not null)
        {
            ScopeOfBridge(
                opening!, closing: null, selection with { AsOf = book.AsOf, Currency = book.Currency ?? Selection.NoCurrency }, basis);
        }

        if (since is not null && (opening!.Segment ?? book.Segment) != book.Segment)
            throw InvalidBridge($"{opening.Name} is a close of one segment. Give [[segment]] {Rejection.Quote(opening.Segment!)}.");
        if (opening is null || selection.Where.Count > 0)
            return new(new ReportAnalysis(selection, asClosed), book, basis);

        // Unless they are the closed figures, the report's are set against the opening close in their own view.
        var atClose = opening.Complete(Basis.Default);
        var inOtherView = asClosed is not null || ViewAssumptions.AreSame(atClose, basis)
            ? null
            : atClose.Without(ViewAssumptions.All).With(basis.Only(ViewAssumptions.All));
        var bridge = await BridgeToAsync(book, opening, asClosed, inOtherView, cancellation);
        return new(new ReportAnalysis(selection, asClosed, bridge), book, basis);
    }

    private static Selection ScopeOfBridge(MonthClose opening, MonthClose? closing, Selection selection, Basis basis)
    {
        var scope = opening.Complete(selection with { Segment = selection.Segment ?? closing?.Segment });
        scope = scope with { AsOf = closing?.AsOf ?? selection.AsOf };
        if (selection.Where.Count > 0)
            throw InvalidBridge("A close is of whole segments, so a bridge takes no [[where]].");
        if (closing is not null && (selection.AsOf is not null || ReserveBasis.All.Any(basis.Without(ViewAssumptions.All).Has)))
            throw InvalidBridge($"{closing.Name} has its own date and basis. Only a bridge to now takes [[asOf]] or assumptions.");
        if (scope.AsOf < opening.AsOf)
            throw InvalidBridge($"A bridge runs forward, and {scope.AsOf.Value.ToIso()} is before {opening.Name}.");
        foreach (var close in new[] { opening, closing }.OfType<MonthClose>())
        {
            if (!scope.Includes(close.Segment ?? scope.Segment!, close.Currency))
                throw InvalidBridge($"{close.Name} is of another segment or currency, so the two ends are not of the same claims.");
        }

        return scope;
    }

    private static RefusalException InvalidBridge(string message) => new(RefusalCode.InvalidBridge, message);

    private async Task<BridgeAnalysis> BridgeToAsync(
        Book book, MonthClose opening, MonthClose? closing, Basis? inOtherView, CancellationToken cancellation)
    {
        var position = book.Position!.Value;
        var (after, upTo) = (Math.Min(opening.Position, position), Math.Max(opening.Position, position));
        var changed = await Events.OfClaimsChangedAsync(after, upTo, cancellation);
        var late =
            changed.Where(claim => claim.Any(recorded => recorded.Position > after && LateEvents.ChangesThePast(recorded.Event, opening)));
        var premiumThen = opening.PremiumVersion ?? 0;
        return new BridgeAnalysis(opening, closing, new LateEvents(opening, position, late.SelectMany(claim => claim)), inOtherView)
        {
            OpeningPremium = premiumThen == book.PremiumVersion ? null : await Premium.AtAsync(premiumThen, cancellation),
        };
    }
}
