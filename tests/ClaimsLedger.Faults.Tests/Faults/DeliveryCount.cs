using System.Text;

namespace ClaimsLedger.Faults.Tests;

/// <summary>Counts, on the wire, how often the broker hands one event to a node.</summary>
internal sealed class DeliveryCount : ITap, IDisposable
{
    private readonly byte[] eventId;
    private readonly List<Relay> relays;
    private int count;

    public DeliveryCount(Event e, IEnumerable<Relay> relays)
    {
        (eventId, this.relays) = (Encoding.UTF8.GetBytes(e.EventId), [.. relays]);
        this.relays.ForEach(relay => relay.Tap = this);
    }

    public int Value => Volatile.Read(ref count);

    public Task PassAsync(Chunk chunk)
    {
        if (chunk.Direction == Direction.ToClient)
            Interlocked.Add(ref count, chunk.Count(eventId));
        return Task.CompletedTask;
    }

    public void Dispose() => relays.ForEach(relay => relay.Tap = null);
}
