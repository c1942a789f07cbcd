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
        var closing = await ClosingBasis.OfAsync(ledger, request, cancellation);
        var (month, needs) = (request.Month, ReserveAnalysis.Instance.Prepare(closing.Whole));
        var today = await ledger.Clock.TodayAsync(cancellation);
        if (today < month.LastDay)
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

        var (basis, dropped) = closing.At(book);
        var reserve = ReserveAnalysis.Reserve(book, basis, cancellation);
        if (reserve.Total.Paid is null)
        {
            throw new RefusalException(
                RefusalCode.NotMoney, "On this basis the method forecasts numbers of claims, and a close is in money.");
        }

        Note[] warnings = [.. dropped, .. await AgainstLiveAsync(request, selection, reserve, cancellation), .. MonthCompleteness.Of(book)];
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
            PremiumVersion = book.PremiumVersion == 0 ? null : book.PremiumVersion,
            RolledFrom = request.RollFrom,
            Commentary = string.IsNullOrWhiteSpace(request.Commentary) ? null : request.Commentary,
            Warnings = warnings.Length == 0 ? null : warnings,
            Figures = ResultJson.ToObject(reserve),
        };
        return await rows.TryAddAsync(close, earlier.Count, cancellation)
            ? (await GetAsync(close.Name, cancellation), reserve)
            : throw new RefusalException(
                RefusalCode.AlreadyClosed, $"Another close has just taken the place of {close.Name}. Nothing was stored.");
    }

    /// <summary>Records for good that a second person has approved a close.</summary>
    /// <exception cref="RefusalException">It is unknown, restated or approved already, or was made by the same person.</exception>
    public async Task<MonthClose> ApproveAsync(string name, string approvedBy, string? reason, CancellationToken cancellation)
    {
        RecordedText.RequireName("[[approvedBy]]", approvedBy, RefusalCode.InvalidApproval);
        RecordedText.RequireReason(reason, RefusalCode.InvalidApproval);
        var close = await GetAsync(name, cancellation);
        if (close.ClosedBy.Trim().Equals(approvedBy.Trim(), StringComparison.OrdinalIgnoreCase))
        {
            throw new RefusalException(
                RefusalCode.OwnClose, $"{Rejection.Quote(close.ClosedBy)} closed {name}, so a second person must approve it.");
        }

        if (close is { RestatedBy: { } later, ApprovedBy: null })
            throw new RefusalException(RefusalCode.InvalidApproval, $"{name} has been restated. Approve {later} in its place.");

        var isFirst = await rows.TryApproveAsync(name, approvedBy, reason, cancellation);
        var approved = await GetAsync(name, cancellation);
        return isFirst
            ? approved
            : throw new RefusalException(
                RefusalCode.AlreadyApproved, $"{name} has been approved by {Rejection.Quote(approved.ApprovedBy)}.");
    }

    /// <summary>The newest close of the book's own scope before its month, of those that the book's events could have made.</summary>
    internal async Task<MonthClose?> BeforeAsync(Book book, CancellationToken cancellation) => (await ListAsync(cancellation))
        .Where(close => close.AsOf < book.AsOf && close.Position <= book.Position && close.Currency == book.Currency)
        .LastOrDefault(close => close.Segment is null || close.Segment == book.Segment);

    internal async Task<LedgerMoment?> MomentAsync(string name, CancellationToken cancellation) =>
        await FindAsync(name, cancellation) is { } close
            ? new LedgerMoment(close.Position, close.AsOf) { PremiumVersion = close.PremiumVersion ?? 0 }
            : null;

    /// <summary>The dashboard shows the live basis, so a close on any other may not be the figure that its maker has seen.</summary>
    private async Task<Note[]> AgainstLiveAsync(
        CloseRequest request, Selection selection, ReserveResult closed, CancellationToken cancellation)
    {
        var live = await new BasisHistory(ledger).CurrentAsync(cancellation);
        if (live.Version == 0 || (request.FromLive && !request.Basis.Names.Any()))
            return [];

        try
        {
            var basis = live.ToBasis().AsStored();
            var book = await ledger.ReadBookAsync(selection, ReserveAnalysis.Instance.Prepare(basis), request.KnownAt, cancellation);
            var onLive = ReserveAnalysis.Reserve(book, basis, cancellation);
            var (own, other) = (closed.Total.Reserve, onLive.Total.Reserve);
            var warning = Note.Of(
                NoteCode.DiffersFromLive,
                $"This close is {own:N2} by {closed.Method}, but the live basis gives {other:N2} by {onLive.Method}.");
            return BridgePoint.Cents(own) == BridgePoint.Cents(other) ? [] : [warning];
        }
        catch (RefusalException refusal)
        {
            return [new(NoteCode.DiffersFromLive, $"This close is not on the live basis, which gives no figure for it. {refusal.Message}")];
        }
    }
}
