using ClaimsLedger.Claims;
using ClaimsLedger.Files;
using ClaimsLedger.Store;

namespace ClaimsLedger.Web;

/// <summary>Joins the files' import to the store, neither of which knows the other.</summary>
public sealed class LedgerImportTarget(Ledger ledger) : IImportTarget
{
    public async Task<ILookup<string, ClaimEvent>> EventsOfAsync(IReadOnlyCollection<string> claimIds, CancellationToken cancellation) =>
        (await ledger.Events.OfClaimsAsync(claimIds, upTo: null, cancellation))
        .SelectMany(claim => claim).ToLookup(recorded => recorded.Event.ClaimId, recorded => recorded.Event);

    public IAsyncEnumerable<string> ClaimIdsAsync(string source, CancellationToken cancellation) =>
        ledger.Events.ClaimIdsOfSourceAsync(source, cancellation);

    public async Task<ImportCounts> StoreAsync(IAsyncEnumerable<OfferedEvent> events, StoreRequest request, CancellationToken cancellation)
    {
        var options = new ImportOptions
        {
            SkipRejected = request.SkipRejected,
            DryRun = request.DryRun,
            Progress = request.Progress,
            OnRejected = rejected => request.OnRejected(new OfferedEvent(rejected.Event, rejected.Tag), rejected.Rejection),
        };
        var result = await ledger.ImportAsync(events.Select(offer => new ImportRow(offer.Event, offer.Tag)), options, cancellation);
        return new ImportCounts(result.Accepted, result.Duplicates, result.Position);
    }
}
