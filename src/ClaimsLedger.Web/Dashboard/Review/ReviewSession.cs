using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using ClaimsLedger.Store;

namespace ClaimsLedger.Web;

/// <summary>
/// One reviewer's work on the shared draft. It holds the claims as they stood when it was opened, and the fits made on them, so
/// an edit costs only the fits that it changes and its effect is that of the edit alone.
/// </summary>
internal sealed class ReviewSession(Ledger ledger, LiveBooks books, LiveReserves reserves, CostlyWork work, Visitor visitor) : IDisposable
{
    private readonly BasisDrafts drafts = new(ledger);
    private readonly SemaphoreSlim turn = new(1);
    private readonly Errand recalling = new();
    private Selection scope = Selection.All;
    private DataNeeds needs = DataNeeds.MovementsOnly;

    public event EventHandler? Changed;

    public ReviewState? State { get; private set; }

    /// <summary>Why the last thing asked for was not done.</summary>
    public Failure? Failure { get; private set; }

    public bool IsBusy { get; private set; }

    /// <summary>Each origin's ultimate at the last close, once it is known.</summary>
    public IReadOnlyDictionary<string, double> LastUltimates { get; private set; } = new Dictionary<string, double>();

    public void Dispose() => recalling.Dispose();

    /// <summary>Turns to a segment. The claims are read again only for another date or currency, or if <paramref name="afresh"/>.</summary>
    public Task OpenAsync(Func<Selection> claims, ReviewFocus focus, bool afresh = false) => InTurnAsync(async () =>
    {
        var (last, wanted) = (State, claims() with { Segment = null });
        if (afresh || wanted != scope)
            (State, last, scope) = (null, null, wanted);
        State = await ValueAsync(await ReadRecordsAsync(), focus, last);
        RecallLastClose(State);
    });

    /// <summary>Stores an edit of the draft, unless it would leave a segment that has a reserve without one.</summary>
    public Task<bool> EditAsync(Func<ReviewState, Basis> edit, string? reason = null) => ActAsync(async seen =>
    {
        var basis = edit(seen);
        var change = string.Join("; ", BasisWords.Changes(seen.Basis.ToJson(), basis.ToJson()));
        if (change.Length == 0)
            return;

        var draft = seen.Draft with { Basis = basis.ToJson(), Change = change, ChangedBy = visitor.Name };
        var edited = await ValueAsync(seen.Records with { Draft = draft }, seen.Focus, seen);
        if (edited.Segment?.Fit.Error is { } error && seen.Segment?.Fit.Error is null)
            throw error.ToRefusal("This was not saved. ");

        var saved = await drafts.SaveAsync(draft, reason, CancellationToken.None);
        State = edited with { Records = edited.Records with { Draft = saved } };
    });

    public Task<bool> DiscardAsync() => ChangeDraftAsync(seen => seen.Draft with { Basis = null, Change = "Discarded the draft" });

    /// <summary>The reviewer has seen that the live basis has changed under the draft, and keeps the draft.</summary>
    public Task<bool> KeepDraftAsync() =>
        ChangeDraftAsync(
            seen => seen.Draft with { LiveVersion = seen.Records.Live.Version, Change = "Kept the draft over a newer live basis" });

    public Task<bool> MakeLiveAsync(string? reason) => ActAsync(async seen =>
    {
        _ = seen.Company.Result ?? throw seen.Company.Error!.ToRefusal("The draft gives no reserve. ");
        var live =
            await drafts.MakeLiveAsync(seen.Draft with { Basis = seen.Basis.ToJson() }, visitor.Name, reason, CancellationToken.None);
        await reserves.FirstAsync(reserve => reserve.BasisVersion >= live.Version, LiveReserves.Patience, CancellationToken.None);
        await RefreshAsync(seen);
    });

    /// <summary>Closes what the reviewer has seen: these claims and this premium, on this live basis.</summary>
    public Task<bool> CloseAsync(string? commentary, string? reason, bool dropLapsed) => ActAsync(async seen =>
    {
        var now = await ledger.ResolveAsync(knownAt: null, CancellationToken.None);
        if ((await ReadRecordsAsync()).Live.Version != seen.Records.Live.Version || now.PremiumVersion != seen.Book.PremiumVersion)
            throw new RefusalException(RefusalCode.BasisChanged, "The live basis or the premium has changed. Look at the figures again.");

        var request = new CloseRequest(seen.Month, visitor.Name)
        {
            Currency = scope.Currency,
            KnownAt = new KnownAt.Position(seen.Book.Position!.Value) { PremiumVersion = seen.Book.PremiumVersion },
            FromLive = true,
            DropLapsed = dropLapsed,
            Commentary = commentary,
            Reason = reason,
        };
        await work.RunAsync(token => ledger.Closes.CloseAsync(request, token), CancellationToken.None);
        await RefreshAsync(seen);
    });

    public Task<bool> ApproveAsync(string close) => ActAsync(async seen =>
    {
        await ledger.Closes.ApproveAsync(close, visitor.Name, reason: null, CancellationToken.None);
        await RefreshAsync(seen);
    });

    private Task<bool> ChangeDraftAsync(Func<ReviewState, DraftVersion> change) => ActAsync(async seen =>
    {
        await drafts.SaveAsync(change(seen) with { ChangedBy = visitor.Name }, reason: null, CancellationToken.None);
        await RefreshAsync(seen);
    });

    private async Task<bool> ActAsync(Func<ReviewState, Task> act)
    {
        await InTurnAsync(async () =>
        {
            await visitor.RequireAsync(Role.Actuary);
            var seen = State
                ?? throw new RefusalException(RefusalCode.DraftChanged, "The claims were being read again, so this was not done.");
            try
            {
                await act(seen);
            }
            catch (RefusalException refusal) when (refusal.Kind is RefusalCode.DraftChanged or RefusalCode.BasisChanged)
            {
                // What the other person did is shown with the refusal, so that the next try is made in sight of it.
                var isSamePremium =
                    (await ledger.ResolveAsync(knownAt: null, CancellationToken.None)).PremiumVersion == seen.Book.PremiumVersion;
                State = await ValueAsync(await ReadRecordsAsync(), seen.Focus, isSamePremium ? seen : null);
                throw;
            }
        });
        return Failure is null;
    }

    private async Task InTurnAsync(Func<Task> step)
    {
        await turn.WaitAsync();
        try
        {
            IsBusy = true;
            Failure = await Web.Failure.TryAsync(step);
        }
        finally
        {
            IsBusy = false;
            turn.Release();
            Changed?.Invoke(this, EventArgs.Empty);
        }
    }

    private async Task RefreshAsync(ReviewState seen) => State = await ValueAsync(await ReadRecordsAsync(), seen.Focus, seen);

    private Task<ReviewRecords> ReadRecordsAsync() => work.LookUpAsync(
        async token => new ReviewRecords(
            await new BasisHistory(ledger).CurrentAsync(token), await drafts.CurrentAsync(token), await ledger.Closes.ListAsync(token)),
        CancellationToken.None);

    private Task<ReviewState> ValueAsync(ReviewRecords records, ReviewFocus focus, ReviewState? last) => work.RunAsync(
        async token =>
        {
            var wanted = ReviewState.NeedsOf(records, focus);
            var isServed = last is not null
                && (needs.Claims || (!wanted.Claims && wanted.View.Equals(needs.View) && Equals(wanted.States, needs.States)));
            if (isServed)
                return ReviewState.Of(last!.Book, records, focus, last, token);

            var book = await books.ReadAsync(scope, wanted, knownAt: null, token);
            needs = wanted.Claims || last is null || !needs.Claims ? wanted : needs;
            return ReviewState.Of(book, records, focus, last: null, token);
        },
        CancellationToken.None);

    private void RecallLastClose(ReviewState state)
    {
        LastUltimates = new Dictionary<string, double>();
        if (state is not { LastClose: { } close, Segment.Name: var segment })
            return;

        recalling.Start(
            async cancellation =>
            {
                // A segment that the close did not have has no ultimates to show.
                await Web.Failure.TryAsync(async () =>
                {
                    var ultimates =
                        await work.RunAsync(token => ClosedUltimates.ReadAsync(ledger, close.Name, segment, token), cancellation);
                    cancellation.ThrowIfCancellationRequested();
                    LastUltimates = ultimates;
                });
                Changed?.Invoke(this, EventArgs.Empty);
            },
            Task.FromException);
    }
}
