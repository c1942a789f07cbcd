using System.Collections.Concurrent;

namespace ClaimsLedger.Faults.Tests;

/// <summary>What the senders have been told, and so what the ledger owes them.</summary>
internal sealed class Promises
{
    private readonly ConcurrentDictionary<Event, bool> events = [];
    private readonly ConcurrentDictionary<string, bool> rejections = [];
    private readonly ConcurrentDictionary<string, int> badSends = [];
    private int doubts;

    /// <summary>How often that which was committed has been put in <see cref="Doubt"/>.</summary>
    public int Doubts => doubts;

    /// <summary>Every event that a node, an import or the broker has acknowledged.</summary>
    public ICollection<Event> Events => events.Keys;

    /// <summary>The bad messages that the broker has acknowledged, which the ledger must list.</summary>
    public ICollection<string> Rejections => rejections.Keys;

    /// <summary>The ledger itself has said that it has the event, so it must call a repeat a duplicate.</summary>
    public bool IsCommitted(Event e) => events.GetValueOrDefault(e);

    public void Committed(IEnumerable<Event> acknowledged)
    {
        foreach (var e in acknowledged)
            events[e] = true;
    }

    /// <summary>The ledger may have lost any of them. They are still owed, once they have been sent again.</summary>
    public void Doubt()
    {
        Interlocked.Increment(ref doubts);
        foreach (var e in events.Keys)
            events[e] = false;
    }

    /// <summary>A try that the broker did not confirm may still have arrived, and the ledger lists each copy that does.</summary>
    public void Publishing(IEnumerable<Message> parcel)
    {
        foreach (var message in parcel.Where(message => message.Event is null))
            badSends.AddOrUpdate(message.Body, 1, (_, times) => times + 1);
    }

    public int TimesPublished(string badMessage) => badSends.GetValueOrDefault(badMessage);

    public void Queued(IEnumerable<Message> confirmed)
    {
        foreach (var message in confirmed)
            _ = message.Event is { } e ? events.TryAdd(e, false) : rejections.TryAdd(message.Body, true);
    }
}

/// <param name="Event">Null if the ledger must reject the message.</param>
internal sealed record Message(string Body, Event? Event = null)
{
    public static Message Of(Event e) => new(e.ToJson(), e);
}
