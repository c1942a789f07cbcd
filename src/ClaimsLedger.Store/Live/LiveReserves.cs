using System.Runtime.CompilerServices;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Store;

/// <summary>Where readers find this node's newest <see cref="LiveReserve"/>. They take no lock, and cannot hold up the next one.</summary>
public sealed class LiveReserves
{
    /// <summary>How long a reader waits for a reserve that is not there yet.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private volatile Edition latest = new(null, null);

    /// <summary>Null until the first has been calculated.</summary>
    public LiveReserve? Current => latest.Reserve;

    public CloseSignal Closes { get; } = new();

    /// <summary>The sums that the next reserve is made from.</summary>
    internal LiveBook? Book { get; set; }

    /// <summary>Why those sums cannot be trusted, until they have been <see cref="Mended"/>.</summary>
    internal Note? Doubt { get; set; }

    /// <summary>How often that has happened. Sums that were read before the last time are read again.</summary>
    internal int Mendings { get; private set; }

    /// <summary>The newest figure of a view, once it includes the write at <paramref name="minPosition"/>.</summary>
    /// <exception cref="UnavailableException">It did not come to include that write in time.</exception>
    /// <exception cref="Claims.RefusalException">The view has no figure.</exception>
    public async ValueTask<LiveFigure> ReadAsync(LiveView view, long minPosition, CancellationToken cancellation)
    {
        var reserve = Current is { } now && now.Position >= minPosition ? now : await WaitAsync(minPosition, cancellation);
        var figure = reserve.Of(view);
        return figure is { Stale: { } stale } && figure.Result.Position < minPosition
            ? throw new UnavailableException(
                "reserve-behind", $"The last good reserve does not include position {minPosition}. {stale.Message}")
            : figure;
    }

    /// <summary>The first reserve from now on that is <paramref name="wanted"/>, or null if none comes in time.</summary>
    public async Task<LiveReserve?> FirstAsync(Func<LiveReserve, bool> wanted, TimeSpan within, CancellationToken cancellation)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patience.CancelAfter(within);
        try
        {
            return await WatchAsync(patience.Token).FirstAsync(wanted, patience.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return null;
        }
    }

    /// <summary>The current reserve and each later one. A slow reader skips to the newest.</summary>
    public async IAsyncEnumerable<LiveReserve> WatchAsync([EnumeratorCancellation] CancellationToken cancellation)
    {
        while (true)
        {
            var edition = latest;
            if (edition.Reserve is { } reserve)
                yield return reserve;
            await edition.Replaced.Task.WaitAsync(cancellation);
        }
    }

    internal void Mended()
    {
        Mendings++;
        Doubt = null;
    }

    /// <param name="reserve">Null if there has been none yet, because of <paramref name="fault"/>.</param>
    internal void Show(LiveReserve? reserve, Note? fault) =>
        Interlocked.Exchange(ref latest, new Edition(reserve, fault)).Replaced.SetResult();

    private async Task<LiveReserve> WaitAsync(long minPosition, CancellationToken cancellation) =>
        await FirstAsync(reserve => reserve.Position >= minPosition, Patience, cancellation) ?? throw new UnavailableException(
            "reserve-behind",
            (Current is { } now
                ? $"The live reserve is at position {now.Position}, short of {minPosition}." : "There is no live reserve yet.")
            + (latest.Fault is { } fault ? $" {fault.Message}" : ""));

    private sealed record Edition(LiveReserve? Reserve, Note? Fault)
    {
        public TaskCompletionSource Replaced { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
