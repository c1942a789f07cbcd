using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using ClaimsLedger.Servers;
using RabbitMQ.Client.Exceptions;

namespace ClaimsLedger.Faults.Tests;

/// <summary>Sends as a careful claims system does: again and again until it is acknowledged, and never after that.</summary>
internal sealed class Courier(Deployment deployment, Promises promises, Findings findings) : IAsyncDisposable
{
    private readonly SemaphoreSlim publishing = new(1);
    private AmqpClient? client;
    private int messages;
    private int resends;

    public int Messages => messages;

    /// <summary>Tries that got no acknowledgement.</summary>
    public int Resends => resends;

    public Task SendAsync(Parcel parcel) => parcel.Node is { } first
        ? PostAsync(parcel.Messages, deployment.Sites[first].Node, deployment.Sites[1 - first].Node)
        : PublishAsync(parcel.Messages);

    /// <summary>Tries the nodes in turn, and returns the receipt.</summary>
    public async Task<JsonNode> PostAsync(IReadOnlyList<Message> parcel, params Node[] nodes)
    {
        List<Event> events = [.. parcel.Select(message => message.Event).OfType<Event>()];
        var (doubts, repeats, tries) = (promises.Doubts, events.Count(promises.IsCommitted), 0);
        var receipt = await Patience.ForAsync("a receipt", () => TryPostAsync(parcel, nodes[tries++ % nodes.Length]));
        promises.Committed(events);
        repeats = doubts == promises.Doubts ? repeats : 0;
        Interlocked.Add(ref messages, parcel.Count);

        // Without this check, a repeat could make up for an event that had been lost.
        var (accepted, duplicates, rejected) = ((int)receipt["accepted"]!, (int)receipt["duplicates"]!, (int)receipt["rejected"]!);
        if (accepted + duplicates != events.Count || duplicates < repeats || rejected != parcel.Count - events.Count)
        {
            var sent = Invariant($"{events.Count} events, {repeats} of them already acknowledged, and {parcel.Count - events.Count} bad");
            findings.Add("wrong receipt", $"{sent} got {receipt.ToJsonString()}");
        }

        return receipt;
    }

    public async Task PublishAsync(IReadOnlyList<Message> parcel)
    {
        await Patience.UntilAsync("the broker confirms", () => TryAsync(async broker =>
        {
            promises.Publishing(parcel);
            await broker.PublishAsync(parcel.Select(message => Encoding.UTF8.GetBytes(message.Body)));
            return true;
        }));
        promises.Queued(parcel);
        Interlocked.Add(ref messages, parcel.Count);
    }

    /// <summary>Both nodes are taking messages, and the queue has none left to hand out.</summary>
    public Task<bool> IsQueueServedAsync() =>
        TryAsync(async broker => await broker.Channel.QueueDeclarePassiveAsync("claim-events") is { ConsumerCount: 2, MessageCount: 0 });

    public async ValueTask DisposeAsync()
    {
        await HangUpAsync();
        publishing.Dispose();
    }

    private async Task<JsonNode?> TryPostAsync(IReadOnlyList<Message> parcel, Node node)
    {
        var answer = await node.PostAsync(parcel.Select(message => message.Body));
        if (answer is { Status: HttpStatusCode.OK })
            return answer.Body;
        if (answer is { Status: not HttpStatusCode.ServiceUnavailable })
            findings.Add("wrong status", $"{node.Name} answered {answer.Body.ToJsonString()}");
        Interlocked.Increment(ref resends);
        return null;
    }

    private async Task<bool> TryAsync(Func<AmqpClient, Task<bool>> work)
    {
        await publishing.WaitAsync();
        try
        {
            return await work(client ??= await AmqpClient.ConnectAsync(deployment.Broker)).WaitAsync(Patience.Limit);
        }
        catch (Exception e) when (IsBrokerAway(e))
        {
            Interlocked.Increment(ref resends);
            await HangUpAsync();
            return false;
        }
        finally
        {
            publishing.Release();
        }
    }

    private async Task HangUpAsync()
    {
        if (Interlocked.Exchange(ref client, null) is { } last)
            await last.DisposeAsync().AsTask().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static bool IsBrokerAway(Exception e) =>
        e is RabbitMQClientException or IOException or OperationCanceledException or TimeoutException or ObjectDisposedException;
}
