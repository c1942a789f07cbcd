using System.Net.Mime;
using ClaimsLedger.Store;
using RabbitMQ.Client;

namespace ClaimsLedger.Bus;

/// <summary>
/// Publishes on a connection of its own. A broker that is short of disk or memory stops reading from every connection that
/// publishes, and on the consumer's that would stop the acknowledgements too. One caller publishes at a time.
/// </summary>
internal sealed class ReservePublisher(BusAddress address, Holdups holdups) : IReservePublisher, IAsyncDisposable, IDisposable
{
    // A blocked connection gets no answer to its goodbye.
    private static readonly TimeSpan LongestGoodbye = TimeSpan.FromSeconds(1);

    private IConnection? connection;
    private IChannel? channel;

    public async Task PublishAsync(ReadOnlyMemory<byte> json, CancellationToken cancellation)
    {
        var open = channel is { IsOpen: true } ? channel : await ConnectAsync(cancellation);

        // What is written now would be delivered when the alarm ends, after newer reserves.
        if (holdups.Alarm is { } alarm)
            throw new IOException($"The broker takes no messages: {alarm}.");
        var properties = new BasicProperties
        {
            ContentType = MediaTypeNames.Application.Json,
            MessageId = Guid.CreateVersion7().ToString(),
            Persistent = true,
        };
        await open.BasicPublishAsync(ClaimEventBus.ReservesUpdated, routingKey: "", mandatory: false, properties, json, cancellation);
    }

    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref connection, null) is not { } last)
            return;
        await last.AbortAsync(LongestGoodbye).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await last.DisposeAsync();
    }

    public void Dispose() => DisposeAsync().AsTask().GetAwaiter().GetResult();

    private async Task<IChannel> ConnectAsync(CancellationToken cancellation)
    {
        await DisposeAsync();
        holdups.Alarm = null;
        connection = await address.ConnectAsync("claimsledger reserves", cancellation);
        connection.ConnectionBlockedAsync += (_, blocked) => Hear(blocked.Reason);
        connection.ConnectionUnblockedAsync += (_, _) => Hear(alarm: null);
        connection.ConnectionShutdownAsync += (_, _) => Hear(alarm: null);

        var confirmed = new CreateChannelOptions(publisherConfirmationsEnabled: true, publisherConfirmationTrackingEnabled: true);
        var opened = await connection.CreateChannelAsync(confirmed, cancellation);
        await opened.ExchangeDeclareAsync(
            ClaimEventBus.ReservesUpdated, ExchangeType.Fanout, durable: true, cancellationToken: cancellation);
        return channel = opened;
    }

    private Task Hear(string? alarm)
    {
        holdups.Alarm = alarm;
        return Task.CompletedTask;
    }
}
