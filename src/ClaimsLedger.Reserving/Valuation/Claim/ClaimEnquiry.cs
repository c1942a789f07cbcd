using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>Looks into one claim. Its reserve comes from the model fitted on its segment, so it takes a book as well.</summary>
internal static class ClaimEnquiry
{
    public static IReadOnlyList<Assumption> Assumptions { get; } =
        [CommonAssumptions.Pooled, .. StateAssumptions.All, .. EstimationAssumptions.All, .. ViewAssumptions.All];

    /// <param name="entries">All the claim's events, in any order.</param>
    /// <param name="readBook">Reads from the same source as the events came from.</param>
    /// <exception cref="RefusalException">There is no such claim, or the basis is not valid.</exception>
    public static async Task<ClaimReport> RunAsync(
        string claimId, IReadOnlyList<ClaimEntry> entries, DateOnly? asOf, Basis basis, Func<Selection, DataNeeds, Task<Book>> readBook)
    {
        var view = ReserveAnalysis.Instance.Prepare(basis).View;
        if (entries.Count == 0)
            throw new RefusalException(RefusalCode.UnknownClaim, $"There is no claim {Rejection.Quote(claimId)}.");

        var history = ClaimFold.Fold(entries.Select(entry => entry.Event));
        var pooled = basis.Get(CommonAssumptions.Pooled);
        var book = history is null ? null : await FindBookAsync(history, asOf, pooled, MultiStateMethod.NeedsOf(basis).In(view), readBook);
        Note[] remarks =
        [
            .. book is null ? [] : BookChecks.OfSegments(book, basis, Assumptions, bySegment: false),
            .. UnusedAssumptions.Remarks("claim", basis, Assumptions),
        ];
        var date = book?.AsOf ?? asOf ?? history?.LastEventDate;
        var report = new ClaimReport
        {
            ClaimId = claimId,
            State = history is null ? "retracted" : "unreported",
            AsOf = date,
            Position = book?.Position,
            Segment = history?.Segment,
            Currency = history?.Currency,
            Held = HeldClaims.Of(book?.Held ?? []),
            ClaimView = ResultView.Of(basis),
            Events = InOrder(entries),
            Notes = remarks,
        };
        if (history?.AsOf(date!.Value) is not { } booked)
            return report;

        var claim = booked.Hold is null ? view.Of(booked) : booked;

        return report with
        {
            State = claim.Hold is null ? claim.Latest.Status.Name() : "held",
            Occurred = report.Events.FirstOrDefault(entry => entry is { Event: Occurred, Retracted: false })?.Event.Date,
            Reported = claim.Hold?.Reason == HoldReason.NoReported ? null : claim.ReportDate,
            Paid = claim.Latest.Paid,
            Outstanding = claim.Latest.Outstanding,
            Reopenings = claim.Latest.Reopenings,
            Explanation = claim.Hold is null && book is not null
                ? MultiStateModel.Fit((Portfolio)book.Through(view).Pooled(), basis).Explain(claim)
                : null,
            Hold = claim.Hold,
            Attributes = claim.AttributesAt(date.Value).ToDictionary(),
            Anomalies = claim.Anomalies,
            Timeline = claim.States,
            Parts = booked.Accounts.IsEmpty ? null : booked.LatestAccounts(),
            Notes = claim.Hold is { } hold
                ? [new(NoteCode.Held, $"This claim is in no triangle or reserve. {hold.Message}"), .. remarks]
                : remarks,
        };
    }

    private static async Task<Book?> FindBookAsync(
        ClaimHistory history, DateOnly? asOf, bool pooled, DataNeeds needs, Func<Selection, DataNeeds, Task<Book>> readBook)
    {
        var selection = new Selection
        {
            AsOf = asOf,
            Segment = pooled ? null : history.Segment,
            Currency = history.Currency ?? (history.Hold is null ? Selection.NoCurrency : null),
        };
        try
        {
            return await readBook(selection, needs);
        }
        catch (RefusalException e)
            when (e.Kind is RefusalCode.UnknownSegment or RefusalCode.UnknownCurrency or RefusalCode.SeveralCurrencies)
        {
            // Only a claim that is held or not yet reported belongs to no book, and such a claim has no reserve.
            return null;
        }
    }

    private static ClaimEntry[] InOrder(IReadOnlyList<ClaimEntry> entries)
    {
        var retracted = entries.Select(entry => entry.Event).OfType<Retracted>().Select(e => (e.Source, e.Retracts)).ToHashSet();
        return
        [
            .. entries.OrderBy(entry => entry.Event, Comparer<ClaimEvent>.Create(EventOrder.Compare))
                .Select(entry => entry with
                {
                    Retracted = entry.Event is not Retracted && retracted.Contains((entry.Event.Source, entry.Event.EventId)),
                }),
        ];
    }
}
