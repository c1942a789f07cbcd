using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <summary>Turns the staged rows of one claim after another into events, file by file. It serves one thread.</summary>
internal sealed class ClaimAssembler(RowStage stage, IReadOnlyList<ClaimFile> readings, BadRows badRows, Findings findings)
{
    private readonly RowStage.Reader reader = stage.OpenReader();
    private readonly (DateOnly Date, ClaimFile? File) newestSnapshot = NewestSnapshot(readings);

    public ClaimDraft Draft { get; } = new(badRows, findings);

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
        Draft.Start(stage.ClaimIds[claim], stored);
        DateOnly? lastSeen = null;
        for (var rest = reader.RowsOf(claim); !rest.IsEmpty;)
        {
            var count = 1;
            while (count < rest.Length && rest[count].File == rest[0].File)
                count++;
            var file = readings[rest[0].File];
            var rows = rest[..count];
            rest = rest[count..];
            if (file.IsAbandoned)
                continue;

            var start = Draft.Offered.Count;
            if (file.Shape == FileShape.Events)
            {
                EventRows.Offer(Draft, file, rows);
                if (derivesIds)
                    Draft.DeriveIds(start);
            }
            else if (file.Shape == FileShape.Transactions)
            {
                TransactionRows.Offer(Draft, file, rows);
            }
            else
            {
                SnapshotRows.Offer(Draft, file, rows);
                lastSeen = new[] { lastSeen, rows[^1].Date ?? file.ExtractDate ?? DateOnly.MaxValue }.Max();
            }

            Draft.RequireWithinLimit(file);
        }

        if (lastSeen < newestSnapshot.Date)
            FindDroppedOut(Draft, newestSnapshot.File!);
    }
}
