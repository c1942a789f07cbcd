using ClaimsLedger.Claims;
using static System.FormattableString;

namespace ClaimsLedger.Files;

/// <summary>Turns the staged rows of one claim after another into events, file by file. It serves one thread.</summary>
internal sealed class ClaimAssembler(RowStage stage, IReadOnlyList<ClaimFile> readings, ClaimDraft draft, OpeningExtracts openings)
{
    private readonly RowStage.Reader reader = stage.OpenReader();
    private readonly (DateOnly Date, ClaimFile? File) newestSnapshot = NewestSnapshot(readings);
    private readonly int? firstUsualYear = StrayLosses.FirstUsualYear(readings);

    public ClaimDraft Draft => draft;

    public static (DateOnly Date, ClaimFile? File) NewestSnapshot(IEnumerable<ClaimFile> readings) => readings
        .Where(file => file is { IsAbandoned: false, Shape: FileShape.Snapshots, Fingerprint: null })
        .Select(file => (Date: file.Profile.NewestDate ?? file.ExtractDate ?? DateOnly.MaxValue, File: (ClaimFile?)file))
        .OrderBy(snapshot => snapshot.Date)
        .LastOrDefault();

    public static void FindDroppedOut(ClaimDraft draft, ClaimFile file)
    {
        if (ClaimFold.Fold(draft.Known)?.Latest is { } state)
        {
            draft.Find(
                file, state.Status == ClaimStatus.Open ? Finding.DroppedOutOpen : Finding.DroppedOutClosed, amount: state.Outstanding);
        }
    }

    /// <returns>The numbers of the batch's claims.</returns>
    public IEnumerable<int> Load(int batch)
    {
        reader.Load(batch);
        return Enumerable.Range(reader.Claims.Start.Value, reader.Claims.End.Value - reader.Claims.Start.Value);
    }

    /// <summary>Fills <see cref="Draft"/> with the events of a claim of the loaded batch.</summary>
    /// <param name="derivesIds">False leaves the ids of an event file's rows for the caller to derive, if it needs them.</param>
    public void Assemble(int claim, IEnumerable<ClaimEvent>? stored, bool derivesIds = true)
    {
        draft.Start(stage.ClaimIds[claim], stored);
        var rest = reader.RowsOf(claim);
        if (firstUsualYear is { } year && IsStray(rest, year))
            return;

        DateOnly? lastSeen = null;
        ClaimRow? lastSnapshot = null;
        ClaimFile? ofMovements = null;
        while (!rest.IsEmpty)
        {
            var count = 1;
            while (count < rest.Length && rest[count].File == rest[0].File)
                count++;
            var file = readings[rest[0].File];
            var rows = rest[..count];
            rest = rest[count..];
            if (file.IsAbandoned)
                continue;

            var start = draft.Offered.Count;
            if (file.Shape == FileShape.Snapshots)
            {
                new SnapshotRows(draft, file, openings).Offer(rows);
                draft.Find(file, Finding.InTwoFiles, lastSnapshot is not null && AreRivals(lastSnapshot, rows[^1]) ? 1 : 0);
                lastSnapshot = rows[^1];
                lastSeen = new[] { lastSeen, rows[^1].Date ?? file.ExtractDate ?? DateOnly.MaxValue }.Max();
            }
            else
            {
                OfferMovements(file, rows, derivesIds);
                ofMovements = file.HasOnlyMovements ? file : ofMovements;
            }

            if (file.HistoryFrom is { } date)
                draft.MarkOpening(file, start, date);
            draft.RequireWithinLimit(file);
        }

        if (ofMovements is not null && newestSnapshot.File is not null)
            draft.Find(ofMovements, lastSnapshot is null && draft.Stored.Count == 0 ? Finding.NotInTable : Finding.InTable);
        if (lastSeen < newestSnapshot.Date)
            FindDroppedOut(draft, newestSnapshot.File!);
    }

    // Of two snapshots at one date the later replaces the earlier, which is wrong if they are other claims or other money.
    private bool AreRivals(ClaimRow one, ClaimRow other) =>
        (one.Date ?? readings[one.File].ExtractDate) is { } date
        && date == (other.Date ?? readings[other.File].ExtractDate)
        && (one.Occurred != other.Occurred || one.Paid - other.Paid is not (null or 0));

    private void OfferMovements(ClaimFile file, Span<ClaimRow> rows, bool derivesIds)
    {
        var start = draft.Offered.Count;
        var snapshots = draft.Stored.Count == 0 ? null : SnapshotRows.Later(draft, file.Source, _ => true);
        if (file.Shape == FileShape.Events)
        {
            EventRows.Offer(draft, file, rows);
            if (derivesIds)
                draft.DeriveIds(start);
        }
        else
        {
            TransactionRows.Offer(draft, file, rows);
        }

        draft.HasOwnTransactions |= file.HasOnlyMovements || (file.Shape == FileShape.Events && file.Profile.RowsByLossYear.Count == 0);
        AmountEvidence.OfDays(draft, file, start);
        if (snapshots is null)
            return;

        new Rereading(draft, file, rows.ToArray(), draft.TakeBack(start)).Offer();
        AmountEvidence.OfSplit(draft, file, start);
        RemakeSnapshots(file, rows[0], snapshots, start);
    }

    // A snapshot's totals already hold the transactions that come after it, and are dated before it.
    private void RemakeSnapshots(ClaimFile file, ClaimRow row, List<Snapshot> snapshots, int start)
    {
        if (snapshots.Count == 0)
            return;
        var fresh = draft.Offered.Skip(start).Select(offer => offer.Event).Where(e => e.Kind.MovesClaim() && !draft.WasStored(e));
        var earliest = fresh.Min(e => (DateOnly?)e.Date);
        var outdated = snapshots.FindAll(snapshot => snapshot.TakenOn >= earliest);
        SnapshotRows.Remake(draft, file, row, outdated);

        var wasPaidAtOpening = ClaimDraft.Standing(draft.Stored).Exists(IsOpeningPayment);
        draft.Find(file, Finding.OpeningExplained, wasPaidAtOpening && !ClaimDraft.Standing(draft.Known).Exists(IsOpeningPayment) ? 1 : 0);

        static bool IsOpeningPayment(ClaimEvent e) => e.IsOpening && e is not CaseEstimateChanged;
    }

    private bool IsStray(Span<ClaimRow> rows, int firstYear)
    {
        ClaimRow[] all = [.. rows.ToArray().Where(row => !readings[row.File].IsAbandoned)];
        if (all.Max(row => row.LossDate) is not { } loss || loss.Year >= firstYear || draft.Stored.Count > 0)
            return false;

        foreach (var row in all)
        {
            var cause =
                Invariant($"the claim's loss of {loss:O} is decades before all the others, which start in {firstYear}, and would stretch ")
                + Invariant($"every triangle. If the date is right, give --earliest-loss {loss.Year}.");
            draft.Reject(readings[row.File].BadRow(row.Number, new Rejection(RejectionCodes.InvalidValue, Field.Occurred.Name(), cause)));
        }

        return true;
    }
}
