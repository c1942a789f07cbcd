using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <summary>Tells the first extract of each source and segment, whose amounts are opening balances.</summary>
internal sealed class OpeningExtracts
{
    // The earliest date at which anything is known of a source's segment. Null stands for every segment.
    private readonly Dictionary<(string Source, string? Segment), DateOnly> earliest = [];
    private readonly List<(string Source, string Segment, DateOnly Date)> firstExtracts = [];

    public OpeningExtracts(IEnumerable<ClaimFile> files)
    {
        foreach (var file in files)
        {
            if (file.Shape != FileShape.Snapshots && file.Profile.OldestDate is { } oldest)
                Know(file.Source, segment: null, oldest);
            foreach (var (segment, date) in file.Shape == FileShape.Snapshots ? file.Profile.OldestBySegment : [])
            {
                var takenOn = date == DateOnly.MaxValue ? file.ExtractDate ?? date : date;
                firstExtracts.Add((file.Source, segment is "" ? ClaimHistory.DefaultSegment : segment, takenOn));
                Know(file.Source, firstExtracts[^1].Segment, takenOn);
            }
        }
    }

    /// <summary>Reads the ledger's claims of these sources, until it is clear that none of the extracts is the first.</summary>
    public async Task LearnAsync(IImportTarget ledger, CancellationToken cancellation)
    {
        foreach (var source in firstExtracts.Select(first => first.Source).Distinct())
        {
            await foreach (var claimIds in ledger.ClaimIdsAsync(source, cancellation).Chunk(RowStage.ClaimsInBatch))
            {
                foreach (var events in await ledger.EventsOfAsync(claimIds, cancellation))
                {
                    var moves = events.Where(e => e.Source == source && e.Kind.MovesClaim());
                    if (moves.Min(e => (DateOnly?)(Snapshot.StampOf(e) ?? e.Date)) is { } date && ClaimFold.Fold(events) is { } claim)
                        Know(source, claim.Hold is null ? claim.Segment : null, date);
                }

                if (firstExtracts.TrueForAll(first => first.Source != source || HasEarlier(source, first.Segment, first.Date)))
                    break;
            }
        }
    }

    /// <summary>Whether a claim's snapshot is of the first extract. A new class of business, with only new claims, has no past.</summary>
    public bool Opens(ClaimFile file, Snapshot snapshot)
    {
        if (snapshot.TakenOn is not { } date || file.HistoryFrom is not null)
            return false;
        var sourceHasEarlier = earliest.Any(known => known.Key.Source == file.Source && known.Value < date);
        return !HasEarlier(file.Source, snapshot.Description.Segment ?? ClaimHistory.DefaultSegment, date)
            && (!sourceHasEarlier || snapshot.Description.Reported < date.AddYears(-1));
    }

    /// <summary>Whether an event was stored as an opening balance, and an earlier extract has now come.</summary>
    public bool Outdates(ClaimEvent e, string segment) => e.IsOpening && Snapshot.StampOf(e) is { } stamp
        && firstExtracts.Exists(first => first.Source == e.Source && first.Segment == segment && first.Date < stamp);

    private bool HasEarlier(string source, string segment, DateOnly date) =>
        earliest.GetValueOrDefault((source, segment), date) < date || earliest.GetValueOrDefault((source, null), date) < date;

    private void Know(string source, string? segment, DateOnly date)
    {
        if (date < earliest.GetValueOrDefault((source, segment), DateOnly.MaxValue))
            earliest[(source, segment)] = date;
    }
}
