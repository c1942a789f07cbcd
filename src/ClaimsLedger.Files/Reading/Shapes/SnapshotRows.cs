using System.Runtime.InteropServices;
using ClaimsLedger.Claims;
using static System.FormattableString;

namespace ClaimsLedger.Files;

/// <summary>One claim's rows in a file of snapshots. Only their differences from the ledger are offered.</summary>
internal static class SnapshotRows
{
    public static void Offer(ClaimDraft draft, ClaimFile file, Span<ClaimRow> rows)
    {
        if (file.Fingerprint is { } fingerprint && draft.Known is [_, ..] known
            && !known.Exists(e => e.EventId.Contains(fingerprint, StringComparison.Ordinal)))
        {
            throw file.Input.Refuse(
                RefusalCode.DifferentFile,
                $"its claims have no ids, and the source {Rejection.Quote(file.Source)} already holds a different file, "
                + "so they cannot be matched. "
                + "Name their column with --column claimId=HEADER or, if these are other claims, give another --source.");
        }

        RowSequence.Arrange(rows, isNewestFirst: false);
        var isFresh = draft.Known.Count == 0;
        (Snapshot Snapshot, long Row)? last = null;
        foreach (var row in rows)
        {
            var snapshot = Read(file, row);
            if (Fault(row, snapshot, last) is { } fault)
            {
                draft.Reject(file.BadRow(row.Number, fault));
                continue;
            }

            Check(draft, file, snapshot);
            draft.RequireWithinLimit(file);

            // Most claims are the same in most months.
            var isAsBefore = isFresh && last?.Snapshot is { } before && before with { TakenOn = snapshot.TakenOn } == snapshot;
            if (isAsBefore || TryOffer(draft, file, row, snapshot))
                last = (snapshot, row.Number);
        }
    }

    private static Snapshot Read(ClaimFile file, ClaimRow row)
    {
        // A reopened claim often keeps its old settlement date, so the status has the last word.
        var status = row.Status
            ?? (row.Settled is not null ? ClaimStatus.Settled : file.Layout!.Has(Field.Settled) ? ClaimStatus.Open : null);
        return new Snapshot(
            row.Date ?? file.ExtractDate,
            new Description(row.Occurred, row.Reported, row.Segment, row.Currency, row.Attributes),
            status,
            status == ClaimStatus.Open ? null : row.Settled,
            row.Paid,
            row.Outstanding,
            row.Incurred);
    }

    private static Rejection? Fault(ClaimRow row, Snapshot snapshot, (Snapshot Snapshot, long Row)? last)
    {
        if (last is var (before, number) && before.TakenOn == snapshot.TakenOn && before != snapshot)
        {
            return new(RejectionCodes.Conflict, "claimId", Invariant($"the claim is in row {number} too, with other values. ")
                + "If the rows are transactions or month ends, name their dates with --column date=HEADER or --column extractDate=HEADER.");
        }

        var (field, date) = snapshot.Settled > snapshot.TakenOn ? (Field.Settled, snapshot.Settled) : (Field.Reported, row.Reported);
        return date > snapshot.TakenOn
            ? new(RejectionCodes.InvalidValue, field.Name(), Invariant($"{date:O} is after the extract date, {snapshot.TakenOn:O}."))
            : null;
    }

    private static void Check(ClaimDraft draft, ClaimFile file, Snapshot snapshot)
    {
        const decimal Rounding = 0.011m;
        var outstanding = snapshot.Outstanding ?? snapshot.Incurred - snapshot.Paid ?? 0;
        if (Math.Abs(outstanding) >= 0.005m && snapshot.Status is ClaimStatus.Settled or ClaimStatus.Voided)
            draft.Find(file, Finding.ClosedWithOutstanding, amount: outstanding);
        else if (outstanding <= -0.005m)
            draft.Find(file, Finding.OutstandingBelowZero, amount: outstanding);
        if (snapshot.Incurred - snapshot.Paid - snapshot.Outstanding is > Rounding or < -Rounding)
            draft.Find(file, Finding.IncurredDisagrees);
        var lacksEstimate = snapshot is { Status: null or ClaimStatus.Open, Outstanding: null, Incurred: null }
            && (file.Layout!.Has(Field.Outstanding) || file.Layout.Has(Field.Incurred));
        if (lacksEstimate || (snapshot.Paid is null && file.Layout!.Has(Field.Paid)))
            draft.Find(file, Finding.NoAmount);
    }

    private static bool TryOffer(ClaimDraft draft, ClaimFile file, ClaimRow row, Snapshot snapshot)
    {
        var stamp = snapshot.TakenOn
            ?? draft.Known.Select(e => Snapshot.StampOf(e) ?? e.Date).Concat([row.Reported!.Value, snapshot.Settled ?? default]).Max();
        var difference = new SnapshotDifference(draft, snapshot, file.Source, stamp);
        if (difference.LacksDate)
        {
            throw file.Refuse(
                RefusalCode.NeedsExtractDate,
                row.Number,
                field: null,
                "the claim has no settlement date, so its amounts and status need the day on which the file was taken. "
                + "Give --extract-date DATE.");
        }

        var own = draft.Known.FindAll(e => e.Source == file.Source && Snapshot.StampOf(e) >= stamp);
        if (difference.Finding is { } finding)
            draft.Find(file, finding);
        if (difference.Events.Count == 0)
        {
            // What this snapshot gave before is offered again, and so counts as duplicates.
            draft.Offered.AddRange(own.Where(e => Snapshot.StampOf(e) == stamp).Select(e => new OfferedEvent(e, row.Tag.Value)));
            return true;
        }

        var later = own.Select(e => Snapshot.StampOf(e)!.Value).Where(date => date > stamp).Distinct().Order()
            .Select(date => Snapshot.Of(Snapshot.View(draft.Known, date), date)).OfType<Snapshot>().ToList();
        if (!TryOffer(draft, file, row, stamp, difference.Events))
            return false;
        Restate(draft, file, row, later);
        return true;
    }

    // Later snapshots were stored as differences from a past that has now changed, so their events are made anew.
    private static void Restate(ClaimDraft draft, ClaimFile file, ClaimRow row, List<Snapshot> later)
    {
        foreach (var snapshot in later)
        {
            var date = snapshot.TakenOn!.Value;
            var outdated = Snapshot.View(draft.Known, date).Where(e => e.Source == file.Source && Snapshot.StampOf(e) == date);
            var retraction = draft.NewEvent(EventKind.Retracted, date, file.Source);
            TryOffer(draft, file, row, date, [.. outdated.Select(e => retraction with { Retracts = e.EventId })]);
            TryOffer(draft, file, row, date, new SnapshotDifference(draft, snapshot, file.Source, date).Events);
        }
    }

    private static bool TryOffer(ClaimDraft draft, ClaimFile file, ClaimRow row, DateOnly stamp, List<EventFields> events) =>
        draft.TryOfferAsNew(file, row, Snapshot.IdPrefix(stamp, file.Fingerprint), CollectionsMarshal.AsSpan(events));
}
