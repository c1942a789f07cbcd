using System.Runtime.InteropServices;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <summary>One claim's rows in a file of snapshots. Only their differences from the ledger are offered.</summary>
internal sealed class SnapshotRows(ClaimDraft draft, ClaimFile file, OpeningExtracts openings)
{
    private readonly bool isIncremental = file.Layout!.Amounts == PaidAmounts.Incremental;

    // Those of the rows that are still to come, which need not be made anew from the ledger.
    private readonly HashSet<DateOnly?> datesAhead = [];

    public void Offer(Span<ClaimRow> rows)
    {
        RequireSameFile();
        RowSequence.Arrange(rows, isNewestFirst: false);
        var extracts = rows.ToArray().GroupBy(row => row.Date ?? file.ExtractDate).ToList();
        datesAhead.UnionWith(extracts.Select(extract => extract.Key));

        var (reader, isFresh) = (new SnapshotReader(draft, file), draft.Known.Count == 0);
        Snapshot? last = null;
        foreach (var extract in extracts)
        {
            datesAhead.Remove(extract.Key);
            if (reader.Read([.. extract]) is not { } stated)
                continue;
            draft.RequireWithinLimit(file);

            // Most claims are the same in most months.
            var isAsBefore = isFresh && !isIncremental && last?.SaysTheSameAs(stated) == true;
            if (isAsBefore || TryOffer(extract.First(), stated))
                last = stated;
        }
    }

    /// <summary>The claim's snapshots after a date, as the ledger has them.</summary>
    public static List<Snapshot> Later(ClaimDraft draft, string source, Func<DateOnly, bool> isLater) =>
    [
        .. draft.Known.Where(e => e.Source == source).Select(Snapshot.StampOf).OfType<DateOnly>().Where(isLater).Distinct().Order()
            .Select(date => Snapshot.Of(Snapshot.View(draft.Known, date), date)).OfType<Snapshot>(),
    ];

    /// <summary>Later snapshots were stored as differences from a past that has now changed, so their events are made anew.</summary>
    public static void Remake(ClaimDraft draft, ClaimFile file, ClaimRow row, IEnumerable<Snapshot> later)
    {
        foreach (var snapshot in later)
        {
            var date = snapshot.TakenOn!.Value;
            Retract(draft, file, row, date, _ => true);
            TryOffer(draft, file, row, date, new SnapshotDifference(draft, snapshot, file.Source, date).Events);
        }
    }

    private static void Retract(ClaimDraft draft, ClaimFile file, ClaimRow row, DateOnly date, Func<ClaimEvent, bool> isOutdated)
    {
        var own = Snapshot.View(draft.Known, date).Where(e => e.Source == file.Source && Snapshot.StampOf(e) == date);
        var retraction = draft.NewEvent(EventKind.Retracted, date, file.Source);
        TryOffer(draft, file, row, date, [.. own.Where(isOutdated).Select(e => retraction with { Retracts = e.EventId })]);
    }

    private static bool TryOffer(ClaimDraft draft, ClaimFile file, ClaimRow row, DateOnly stamp, List<EventFields> events) =>
        draft.TryOfferAsNew(file, row, Snapshot.IdPrefix(stamp, file.Fingerprint), CollectionsMarshal.AsSpan(events));

    private static decimal PaidIn(Snapshot? snapshot, StatedBalance like) => snapshot?.Balances
        .Where(balance => like is { Part: null, CostType: null } || (balance.Part, balance.CostType) == (like.Part, like.CostType))
        .Sum(balance => balance.Paid) ?? 0;

    private void RequireSameFile()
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
    }

    private bool TryOffer(ClaimRow row, Snapshot stated)
    {
        var stamp = stated.TakenOn ?? draft.Known.Select(e => Snapshot.StampOf(e) ?? e.Date)
            .Concat([row.Reported!.Value, stated.Balances.Max(balance => balance.Settled) ?? default]).Max();
        var earlier = Snapshot.View(draft.Known.Where(e => Snapshot.StampOf(e) != stamp || !e.Kind.MovesClaim()), stamp);
        var hasMoved = earlier.Exists(e => e.Kind.MovesClaim());
        var before = hasMoved ? Snapshot.Of(earlier, stamp) : null;
        var snapshot = ToDate(stated, before) with { IsOpening = !hasMoved && openings.Opens(file, stated) };
        AmountEvidence.OfTotals(draft, file, before, snapshot);

        var difference = DifferenceOf(row, snapshot, stamp);
        draft.Find(file, Finding.KeptWhole, difference.IsKeptWhole && draft.Overlap != Overlap.Restate ? 1 : 0);
        var isReadAgain = draft.Stored.Exists(e => e.Source == file.Source && Snapshot.StampOf(e) == stamp);
        var maySplit = difference.IsKeptWhole && !hasMoved && draft.Overlap == Overlap.Restate;

        // Beside its transactions, a table that differs from the ledger may have been added to them by release 0.1.0.
        var isCorrection = file.Layout!.IsPlain && !draft.HasOwnTransactions && draft.Overlap != Overlap.Restate;
        var restates = isReadAgain && (maySplit || (difference.MovesClaim && !isCorrection));
        if (difference.Events.Count == 0 && !restates)
        {
            // What this snapshot gave before is offered again, and so counts as duplicates.
            var own = draft.Known.Where(e => e.Source == file.Source && Snapshot.StampOf(e) == stamp);
            draft.Offered.AddRange(own.Select(e => new OfferedEvent(e, row.Tag.Value)));
            return true;
        }

        var later = Later(draft, file.Source, date => date > stamp);
        var paidBefore = difference.History?.Latest.Paid ?? 0;
        if (restates)
        {
            draft.Restates(file, isSure: true);
            Retract(draft, file, row, stamp, e => e.Kind.MovesClaim());
            difference = DifferenceOf(row, snapshot, stamp);
        }

        draft.IsNewExtract |= !isReadAgain;
        if (difference.Finding is { } finding)
            draft.Find(file, finding);
        if (!TryOffer(draft, file, row, stamp, difference.Events))
            return false;

        later.FindAll(next => datesAhead.Contains(next.TakenOn)).ForEach(next => Retract(draft, file, row, next.TakenOn!.Value, _ => true));
        var moved = isIncremental ? snapshot.Balances.Sum(balance => balance.Paid ?? 0) - paidBefore : 0;
        Remake(draft, file, row, later.Where(next => !datesAhead.Contains(next.TakenOn)).Select(next => Shifted(next, moved)));
        return true;
    }

    // Where each extract gave only its own payments, the later totals did not have those that came late.
    private static Snapshot Shifted(Snapshot later, decimal paid) => later with
    {
        IsOpening = false,
        Balances = later.Balances.SetItem(0, later.Balances[0] with { Paid = later.Balances[0].Paid + paid }),
    };

    private Snapshot ToDate(Snapshot stated, Snapshot? before)
    {
        if (!isIncremental)
            return stated;
        var fitted = before is null || before.IsSplit ? stated : stated.AsWhole();
        var toDate = fitted.Balances.Select(balance => balance with { Paid = PaidIn(before, balance) + (balance.Paid ?? 0) });
        return fitted with { Balances = [.. toDate] };
    }

    private SnapshotDifference DifferenceOf(ClaimRow row, Snapshot snapshot, DateOnly stamp)
    {
        var difference = new SnapshotDifference(draft, snapshot, file.Source, stamp);
        return !difference.LacksDate ? difference : throw file.Refuse(
            RefusalCode.NeedsExtractDate,
            row.Number,
            field: null,
            "the claim has no settlement date, so its amounts and status need the day on which the file was taken. "
            + "Give --extract-date DATE.");
    }
}
