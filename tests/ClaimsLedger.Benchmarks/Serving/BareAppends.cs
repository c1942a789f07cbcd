using System.Diagnostics;
using ClaimsLedger.Claims;
using ClaimsLedger.Store;
using JasperFx.Events;
using Marten;

namespace ClaimsLedger.Benchmarks;

/// <summary>
/// Marten alone, in an empty schema of the same server: no broker, no parsing, no check for duplicates and no projection.
/// </summary>
internal static class BareAppends
{
    private const int BatchEvents = 1_000;
    private const int Events = 45_000;

    public static async Task<double> RateAsync(Ledger beside, IReadOnlyList<ClaimEvent> events, int writers, CancellationToken cancellation)
    {
        await using var store = DocumentStore.For(options =>
        {
            options.Connection(beside.Cluster!.ConnectionString + ";Max Auto Prepare=64");
            options.DatabaseSchemaName = FormattableString.Invariant($"bare_{writers}");
            options.Events.StreamIdentity = StreamIdentity.AsString;
            options.Events.AppendMode = EventAppendMode.Quick;
        });

        // Each writer has claims of its own, so that none has to wait or retry.
        var shares = events.Take(Events).GroupBy(e => e.ClaimId[^1] % writers).Select(share => share.Chunk(BatchEvents).ToList()).ToList();
        var warmUp = Events / BatchEvents / writers / 3;
        foreach (var share in shares)
            await AppendAsync(share.Take(warmUp));

        var start = Stopwatch.GetTimestamp();
        var appended = await Task.WhenAll(shares.Select(share => Task.Run(() => AppendAsync(share.Skip(warmUp)))));
        return appended.Sum() / Stopwatch.GetElapsedTime(start).TotalSeconds;

        async Task<int> AppendAsync(IEnumerable<ClaimEvent[]> batches)
        {
            var count = 0;
            foreach (var batch in batches)
            {
                await using var session = store.LightweightSession();
                foreach (var claim in batch.GroupBy(e => e.ClaimId))
                    session.Events.Append(claim.Key, claim.Cast<object>());
                await session.SaveChangesAsync(cancellation);
                count += batch.Length;
            }

            return count;
        }
    }
}
