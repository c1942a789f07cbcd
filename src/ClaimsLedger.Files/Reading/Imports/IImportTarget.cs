using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <summary>What an import needs of a ledger.</summary>
public interface IImportTarget
{
    /// <summary>The stored events of these claims, by claim.</summary>
    Task<ILookup<string, ClaimEvent>> EventsOfAsync(IReadOnlyCollection<string> claimIds, CancellationToken cancellation);

    /// <summary>The claims that have an event of this source.</summary>
    IAsyncEnumerable<string> ClaimIdsAsync(string source, CancellationToken cancellation);

    /// <summary>
    /// Takes the events once, with other imports shut out meanwhile. It stores nothing if they end in an exception, nor if it
    /// rejects one, unless that is to be skipped.
    /// </summary>
    Task<ImportCounts> StoreAsync(IAsyncEnumerable<OfferedEvent> events, StoreRequest request, CancellationToken cancellation);
}

/// <param name="OnRejected">To be told of every event that is rejected.</param>
public sealed record StoreRequest(bool SkipRejected, bool DryRun, Action<OfferedEvent, Rejection> OnRejected, IProgress<double>? Progress);

/// <param name="Position">The ledger's position afterwards.</param>
public sealed record ImportCounts(long Accepted, long Duplicates, long Position);
