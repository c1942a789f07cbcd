using System.Runtime.CompilerServices;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using Npgsql;

namespace ClaimsLedger.Store;

/// <summary>Folds every claim once, from its events up to a position, with no regard to what is projected.</summary>
internal sealed class Replay(NpgsqlDataSource database, long position, StateSpace space)
{
    private const int BatchClaims = 5_000;

    /// <summary>The sums of the claims folded so far.</summary>
    public BookBuilder Sums { get; } = BookBuilder.ForStore(space);

    public long Events { get; private set; }

    public long Claims { get; private set; }

    public async IAsyncEnumerable<ProjectedClaim[]> BatchesAsync(
        IProgress<double>? progress, [EnumeratorCancellation] CancellationToken cancellation)
    {
        await using var connection = await database.OpenForLongWorkAsync(cancellation);
        var claims = StoredEvents.ByClaimAsync(connection, claimIds: null, position, cancellation).Select(Fold);
        await foreach (var batch in claims.Chunk(BatchClaims))
        {
            progress?.Report((double)Events / position);
            yield return batch;
        }
    }

    private ProjectedClaim Fold(List<RecordedEvent> events)
    {
        var claim = ProjectedClaim.Fold(events);
        Sums.Add(claim.History);
        (Events, Claims) = (Events + events.Count, Claims + 1);
        return claim;
    }
}
