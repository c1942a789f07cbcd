using System.Data.Common;
using System.Diagnostics;

namespace ClaimsLedger.Store;

/// <summary>
/// A server's copy of the keys. The copy is trusted for one <see cref="Lease"/>, and a revocation waits as long before it
/// returns. So it holds on every node from that moment, with no query a request and no message that could be lost.
/// </summary>
public sealed class KeyRing(Ledger ledger) : IDisposable
{
    internal static readonly TimeSpan Lease = TimeSpan.FromMilliseconds(250);

    // In an outage the last reserve and the metrics are what people need, so known keys go on working for a while.
    private static readonly TimeSpan OutageGrace = TimeSpan.FromMinutes(15);
    private static readonly TimeSpan ReadTimeout = TimeSpan.FromSeconds(5);

    private readonly SemaphoreSlim reading = new(1);
    private volatile Copy? copy;

    /// <summary>The key with this secret, or null if there is none or it is revoked.</summary>
    public ValueTask<ApiKey?> FindAsync(ReadOnlySpan<char> secret, CancellationToken cancellation) =>
        KeySecret.IsWellFormed(secret) ? FindByHashAsync(KeySecret.Hash(secret), cancellation) : ValueTask.FromResult<ApiKey?>(null);

    /// <summary>For a stream or a session that outlives the request that presented the key.</summary>
    public async ValueTask<bool> IsInUseAsync(long keyId, CancellationToken cancellation) =>
        (await CurrentAsync(cancellation)).ByHash.Values.Any(key => key.Id == keyId && key.RevokedAt is null);

    public void Dispose() => reading.Dispose();

    private async ValueTask<ApiKey?> FindByHashAsync(string hash, CancellationToken cancellation)
    {
        // An unknown key may have been added a moment ago.
        var asked = Stopwatch.GetTimestamp();
        var key = (await CurrentAsync(cancellation)).ByHash.GetValueOrDefault(hash)
            ?? (await ReadSinceAsync(asked, cancellation)).ByHash.GetValueOrDefault(hash);
        return key is { RevokedAt: null } ? key : null;
    }

    private ValueTask<Copy> CurrentAsync(CancellationToken cancellation) =>
        copy is { } held && Stopwatch.GetElapsedTime(held.LeasedAt) < Lease
            ? ValueTask.FromResult(held)
            : ReadSinceAsync(Stopwatch.GetTimestamp(), cancellation);

    /// <summary>One read at a time serves all who were waiting when it began.</summary>
    private async ValueTask<Copy> ReadSinceAsync(long timestamp, CancellationToken cancellation)
    {
        await reading.WaitAsync(cancellation);
        try
        {
            return copy is { } held && held.LeasedAt >= timestamp ? held : copy = await ReadAsync();
        }
        finally
        {
            reading.Release();
        }
    }

    private async Task<Copy> ReadAsync()
    {
        var began = Stopwatch.GetTimestamp();
        using var timeout = new CancellationTokenSource(ReadTimeout);
        try
        {
            return new Copy(await new ApiKeys(ledger).ByHashAsync(timeout.Token), began, began);
        }
        catch (Exception e) when (e is DbException or OperationCanceledException || LedgerException.IsOutage(e))
        {
            return copy is { } last && Stopwatch.GetElapsedTime(last.ReadAt) < OutageGrace
                ? last with { LeasedAt = Stopwatch.GetTimestamp() }
                : throw new UnavailableException("ledger-unavailable", "The ledger's database cannot be reached to check the key.", e);
        }
    }

    private sealed record Copy(Dictionary<string, ApiKey> ByHash, long ReadAt, long LeasedAt);
}
