using System.Reflection;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using static System.FormattableString;

namespace ClaimsLedger.Store;

/// <summary>A ledger's closed months. A close is never changed: a second one of the same month restates it, under a new name.</summary>
public sealed class LedgerCloses
{
    private readonly Ledger ledger;
    private readonly CloseRows rows;

    internal LedgerCloses(Ledger ledger) => (this.ledger, rows) = (ledger, new CloseRows(ledger.Database));

    /// <summary>That of the library which makes the figures.</summary>
    public static string Version { get; } =
        typeof(ReserveAnalysis).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    /// <summary>By month, each restatement after the close that it replaces.</summary>
    public async Task<IReadOnlyList<MonthClose>> ListAsync(CancellationToken cancellation) => await rows.ReadAsync(null, cancellation);

    public async Task<MonthClose?> FindAsync(string name, CancellationToken cancellation) =>
        name.Contains('\0') ? null : (await rows.ReadAsync(name, cancellation)).SingleOrDefault();

    /// <summary>The close that <paramref name="knownAt"/> names, if it names one.</summary>
    public async Task<MonthClose?> FindAsync(KnownAt? knownAt, CancellationToken cancellation) =>
        knownAt is KnownAt.Close close ? await FindAsync(close.Name, cancellation) : null;

    /// <summary>An analysis that is known at a close takes its date, its claims and its basis, except where others are given.</summary>
    public async Task<(Selection Selection, Basis Basis)> CompleteAsync(
        KnownAt? knownAt, Selection selection, Basis basis, CancellationToken cancellation) =>
        await FindAsync(knownAt, cancellation) is { } close ? (close.Complete(selection), close.Complete(basis)) : (selection, basis);

    /// <exception cref="RefusalException">No close has this name.</exception>
    public async Task<MonthClose> GetAsync(string name, CancellationToken cancellation)
    {
        if (await FindAsync(name, cancellation) is { } close)
            return close;
        var newest = (await ListAsync(cancellation)).TakeLast(6).Select(other => Rejection.Quote(other.Name)).ToList();
        throw new RefusalException(
            RefusalCode.UnknownClose,
            $"There is no close {Rejection.Quote(name)}. "
            + (newest.Count == 0 ? "No month has been closed yet." : $"The newest are {string.Join(", ", newest)}."));
    }

    /// <summary>Values a month's last day, and freezes the result.</summary>
    /// <exception cref="RefusalException">The month is not over, has no claims, or is closed and no reason is given.</exception>
    public async Task<(MonthClose Close, ReserveResult Reserve)> CloseAsync(CloseRequest request, CancellationToken cancellation)
    {
        request.Validate();
        var (month, needs) = (request.Month, ReserveAnalysis.Instance.Prepare(request.Basis));
        if (await ledger.Clock.TodayAsync(cancellation) is var today && today < month.LastDay)
        {
            throw new RefusalException(
                RefusalCode.MonthNotOver, $"{month} cannot be closed before its last day, and it is {today.ToIso()}.");
        }

        var selection = new Selection { AsOf = month.LastDay, Segment = request.Segment, Currency = request.Currency };
        var book = await ledger.ReadBookAsync(selection, needs, request.KnownAt, cancellation);
        if (book.Segments.Count == 0)
        {
            throw new RefusalException(
                RefusalCode.NoClaims, $"No claim is known at {month.LastDay.ToIso()}, held claims aside, so there is nothing to close.");
        }

        var earlier =
            (await ListAsync(cancellation)).Where(c => (c.Month, c.Segment, c.Currency) == (month, book.Segment, book.Currency)).ToList();
        if (earlier is [.., var last] && request.Reason is null)
        {
            throw new RefusalException(
                RefusalCode.AlreadyClosed,
                $"{last.Name} was closed by {Rejection.Quote(last.ClosedBy)}. To restate the month, give [[reason]]. Both are kept.");
        }

        var reserve = ReserveAnalysis.Reserve(book, request.Basis, cancellation);
        if (reserve.Total.Paid is null)
        {
            throw new RefusalException(
                RefusalCode.NotMoney, "On this basis the method forecasts numbers of claims, and a close is in money.");
        }

        string?[] scope = [month.ToString(), book.Segment, request.Currency?.ToUpperInvariant()];
        var close = new MonthClose
        {
            Name = earlier is [var first, ..] ? Invariant($"{first.Name}.r{earlier.Count}") : string.Join(':', scope.OfType<string>()),
            Month = month,
            Segment = book.Segment,
            Currency = book.Currency,
            Position = book.Position!.Value,
            Basis = reserve.Basis,
            Total = reserve.Total,
            Version = Version,
            ClosedBy = request.ClosedBy,
            ClosedAt = ledger.Time.GetUtcNow(),
            Restates = earlier.LastOrDefault()?.Name,
            Reason = request.Reason,
            Figures = ResultJson.ToObject(reserve),
        };
        return await rows.TryAddAsync(close, earlier.Count, cancellation)
            ? (await GetAsync(close.Name, cancellation), reserve)
            : throw new RefusalException(
                RefusalCode.AlreadyClosed, $"Another close has just taken the place of {close.Name}. Nothing was stored.");
    }

    /// <summary>The newest close of the book's own scope before its month, of those that the book's events could have made.</summary>
    internal async Task<MonthClose?> BeforeAsync(Book book, CancellationToken cancellation) => (await ListAsync(cancellation))
        .Where(close => close.AsOf < book.AsOf && close.Position <= book.Position && close.Currency == book.Currency)
        .LastOrDefault(close => close.Segment is null || close.Segment == book.Segment);

    internal async Task<LedgerMoment?> MomentAsync(string name, CancellationToken cancellation) =>
        await FindAsync(name, cancellation) is { } close ? new LedgerMoment(close.Position, close.AsOf) : null;
}
