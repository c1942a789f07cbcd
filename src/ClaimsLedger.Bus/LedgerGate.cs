using ClaimsLedger.Store;
using MassTransit;
using MassTransit.RabbitMqTransport;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using RabbitMQ.Client;

namespace ClaimsLedger.Bus;

/// <summary>
/// Keeps each new channel from taking messages until the ledger can store them. RabbitMQ 4 drops a message after twenty
/// deliveries, and every restart in an outage would be one for all that the node had fetched.
/// </summary>
/// <remarks>
/// Raising the limit by an argument of the queue is no way out. The broker would then refuse each sender that declares the
/// queue without it, and an existing queue cannot be given it.
/// </remarks>
internal sealed partial class LedgerGate(Ledger ledger, Holdups holdups, IHostApplicationLifetime host, ILogger<LedgerGate> logger)
    : IFilter<ChannelContext>
{
    public async Task Send(ChannelContext context, IPipe<ChannelContext> next)
    {
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(context.CancellationToken, host.ApplicationStopping);
        await DeclareAsync(context.Channel, ended.Token);
        await holdups.WaitOutAsync(new WriteAccess(ledger).ProveAsync, cause => LogWaiting(cause.Message), ended.Token);
        await next.Send(context);
    }

    public void Probe(ProbeContext context) => context.CreateFilterScope("ledger-gate");

    // MassTransit declares the queue only past the gate, and senders must not have to wait for that.
    private static async Task DeclareAsync(IChannel channel, CancellationToken cancellation)
    {
        const string Name = ClaimEventBus.ClaimEvents;
        foreach (var exchange in (string[])[Name, ClaimEventBus.ReservesUpdated])
            await channel.ExchangeDeclareAsync(exchange, ExchangeType.Fanout, durable: true, cancellationToken: cancellation);
        var quorum = new Dictionary<string, object?> { ["x-queue-type"] = "quorum" };
        await channel.QueueDeclareAsync(Name, durable: true, exclusive: false, autoDelete: false, quorum, cancellationToken: cancellation);
        await channel.QueueBindAsync(Name, Name, routingKey: "", cancellationToken: cancellation);
    }

    [LoggerMessage(LogLevel.Error, "No messages are taken from the queue until the ledger can store them: {Cause}")]
    private partial void LogWaiting(string cause);
}
