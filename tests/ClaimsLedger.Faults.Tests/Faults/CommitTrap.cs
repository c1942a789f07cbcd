using System.Collections.Concurrent;
using System.Text;

namespace ClaimsLedger.Faults.Tests;

/// <summary>Holds back the <c>COMMIT</c> of the transaction that carries one event, or else PostgreSQL's answer to it.</summary>
internal sealed class CommitTrap : ITap, IDisposable
{
    private readonly ConcurrentDictionary<Link, bool> carriers = [];
    private readonly TaskCompletionSource<Link> sprung = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource released = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly byte[] eventId;
    private readonly Direction held;
    private readonly List<Relay> relays;

    public CommitTrap(Event bait, Direction held, params IEnumerable<Relay> relays)
    {
        (eventId, this.held, this.relays) = (Encoding.UTF8.GetBytes(bait.EventId), held, [.. relays]);
        this.relays.ForEach(relay => relay.Tap = this);
    }

    /// <summary>The connection, once it is held.</summary>
    public Task<Link> SprungAsync() => sprung.Task.WaitAsync(Patience.Limit);

    public Task PassAsync(Chunk chunk)
    {
        if (chunk.Direction == Direction.ToServer && chunk.Count(eventId) > 0)
            carriers[chunk.Link] = true;

        // The request and its answer both spell the word out, and end it with a NUL.
        var isCommit = chunk.Direction == held && carriers.ContainsKey(chunk.Link) && chunk.Count("COMMIT\0"u8) > 0;
        return isCommit && sprung.TrySetResult(chunk.Link) ? released.Task : Task.CompletedTask;
    }

    /// <summary>Lets what is held go on, unless its connection has been cut.</summary>
    public void Dispose()
    {
        relays.ForEach(relay => relay.Tap = null);
        released.TrySetResult();
    }
}
