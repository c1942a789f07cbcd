using RabbitMQ.Client;

namespace ClaimsLedger.Servers;

/// <summary>A claims system that knows nothing of MassTransit: RabbitMQ's own client, with publisher confirms.</summary>
public sealed class AmqpClient(IConnection connection, IChannel channel) : IAsyncDisposable
{
    private const int Unconfirmed = 500;

    public IChannel Channel => channel;

    public static async Task<AmqpClient> ConnectAsync(string url)
    {
        var connection = await new ConnectionFactory { Uri = new Uri(url), AutomaticRecoveryEnabled = false }.CreateConnectionAsync();
        return new AmqpClient(connection, await connection.CreateChannelAsync(new CreateChannelOptions(true, true, null)));
    }

    /// <summary>Publishes to <c>claim-events</c>, and returns when the broker has confirmed every message.</summary>
    public async Task PublishAsync(IEnumerable<byte[]> bodies, BasicProperties? properties = null)
    {
        properties ??= new BasicProperties { Persistent = true };
        foreach (var some in bodies.Chunk(Unconfirmed))
        {
            var confirms = some.Select(body => channel.BasicPublishAsync("claim-events", "", mandatory: true, properties, body).AsTask());
            await Task.WhenAll(confirms);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await channel.DisposeAsync();
        await connection.DisposeAsync();
    }
}
