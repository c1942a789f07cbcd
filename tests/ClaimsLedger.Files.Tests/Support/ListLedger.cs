using ClaimsLedger.Claims;

namespace ClaimsLedger.Files.Tests;

/// <summary>A ledger in a list, for the many cases of what an import offers. The command's tests use the real one.</summary>
internal sealed class ListLedger : IImportTarget
{
    public List<ClaimEvent> Events { get; } = [];

    public IReadOnlyList<ClaimHistory> Histories => ClaimFold.FoldAll(Events);

    public Overlap Overlap { get; set; }

    public (decimal Paid, decimal Outstanding) Totals =>
        (Histories.Sum(one => one.Latest.Paid), Histories.Sum(one => one.Latest.Outstanding));

    public ClaimHistory Claim => Assert.Single(Histories);

    public ImportReport Import(string text, FileMap? map = null, bool skip = false, bool dryRun = false) =>
        Import([("claims.csv", Sample.Bytes(text + "\n"))], map, skip, dryRun);

    public ImportReport Import(string text, string extractDate) => Import(text, new FileMap { ExtractDate = extractDate });

    public ImportReport Import(
        IEnumerable<(string Name, byte[] Content)> contents, FileMap? map = null, bool skip = false, bool dryRun = false) =>
        Sample.With(
            contents,
            map,
            skip,
            files => FileImport.Check(files).StoreAsync(this, dryRun, Overlap, null, Sample.Cancellation).GetAwaiter().GetResult());

    public Task<ILookup<string, ClaimEvent>> EventsOfAsync(IReadOnlyCollection<string> claimIds, CancellationToken cancellation)
    {
        var wanted = claimIds.ToHashSet();
        return Task.FromResult(Events.Where(e => wanted.Contains(e.ClaimId)).ToLookup(e => e.ClaimId));
    }

    public IAsyncEnumerable<string> ClaimIdsAsync(string source, CancellationToken cancellation) =>
        Events.Where(e => e.Source == source).Select(e => e.ClaimId).Distinct().ToAsyncEnumerable();

    public async Task<ImportCounts> StoreAsync(IAsyncEnumerable<OfferedEvent> events, StoreRequest request, CancellationToken cancellation)
    {
        var known = Events.ToDictionary(e => (e.Source, e.EventId));
        var (accepted, duplicates, rejected) = (new List<ClaimEvent>(), 0, 0);
        foreach (var offer in await events.ToListAsync(cancellation))
        {
            var (e, identity) = (offer.Event, (offer.Event.Source, offer.Event.EventId));
            if (known.TryAdd(identity, e))
            {
                accepted.Add(e);
            }
            else if (known[identity].IsRepeatedBy(e))
            {
                duplicates++;
            }
            else
            {
                rejected++;
                request.OnRejected(offer, Rejection.Conflict(known[identity], e));
            }
        }

        if (!request.DryRun && (rejected == 0 || request.SkipRejected))
            Events.AddRange(accepted);
        return new ImportCounts(accepted.Count, duplicates, Events.Count);
    }
}
