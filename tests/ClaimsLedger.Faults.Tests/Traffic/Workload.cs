namespace ClaimsLedger.Faults.Tests;

/// <summary>Some messages that are sent together.</summary>
/// <param name="Node">The one to try first over HTTP, or null for the bus.</param>
internal sealed record Parcel(int? Node, IReadOnlyList<Message> Messages);

/// <summary>The live traffic of a seed. A claim's events come out of order and by any route, among repeats and bad messages.</summary>
/// <param name="stored">Events that the ledger already has, whose ids can be misused.</param>
internal sealed class Workload(Random random, IReadOnlyList<Event> stored)
{
    private const int Shuffled = 60;

    private readonly Insurer insurer = new("L", random);
    private readonly List<Event> waiting = [];
    private readonly List<Event> sent = [.. stored];
    private int spoilt;

    public Parcel Next()
    {
        // The ledger writes a large batch in another way than a small one.
        var size = random.Next(12) == 0 ? random.Next(40, 80) : random.Next(1, 8);
        return new Parcel(random.Next(4) is < 2 and var node ? node : null, [.. Enumerable.Range(0, size).Select(_ => NextMessage())]);
    }

    private Message NextMessage() => random.Next(100) switch
    {
        < 4 => Spoil(stored[random.Next(stored.Count)]),
        < 9 => Message.Of(sent[random.Next(sent.Count)]),

        // A repeat this recent may race its original, through the other node.
        < 18 => Message.Of(sent[^random.Next(1, 10)]),
        _ => Message.Of(NextEvent()),
    };

    private Event NextEvent()
    {
        waiting.AddRange(insurer.Events(Shuffled - waiting.Count));
        var index = random.Next(waiting.Count);
        sent.Add(waiting[index]);
        waiting.RemoveAt(index);
        return sent[^1];
    }

    private Message Spoil(Event e)
    {
        var payment = new Event(e.Source, Invariant($"bad-{++spoilt}"), e.ClaimId, "paid", e.Date, 0) { Amount = 12.50m };
        return new Message(random.Next(5) switch
        {
            0 => payment.ToJson()[..^1],
            1 => payment.ToJson().Replace("12.50", "\"12,50\""),
            2 => (payment with { Amount = null }).ToJson(),
            3 => (payment with { Type = "repaid" }).ToJson(),
            _ => (payment with { EventId = e.EventId, Amount = 1_000_000 + spoilt }).ToJson(),
        });
    }
}
