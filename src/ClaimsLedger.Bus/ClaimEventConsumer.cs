using ClaimsLedger.Store;
using MassTransit;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace ClaimsLedger.Bus;

/// <summary>Stores a batch of messages. MassTransit acknowledges them when this returns, which is after the commit.</summary>
internal sealed partial class ClaimEventConsumer(
    Ledger ledger, Holdups holdups, IHostApplicationLifetime host, ILogger<ClaimEventConsumer> logger) : IConsumer<Batch<IncomingMessage>>
{
    public async Task Consume(ConsumeContext<Batch<IncomingMessage>> context)
    {
        // Handing a batch back counts against its messages, and RabbitMQ 4 drops one after twenty deliveries. So it is held
        // through any outage, even past the loss of its channel, which keeps MassTransit from taking it again meanwhile.
        using var givingUp = new CancellationTokenSource();
        void GiveUpIfStopping()
        {
            if (context.CancellationToken.IsCancellationRequested && host.ApplicationStopping.IsCancellationRequested)
                givingUp.Cancel();
        }

        await using var onCancelled = context.CancellationToken.Register(GiveUpIfStopping);
        await using var onStopping = host.ApplicationStopping.Register(GiveUpIfStopping);
        try
        {
            await StoreAsync(new MessageBatch(ledger, [.. context.Message.Select(delivery => delivery.Message)]), givingUp.Token);
        }
        catch (OperationCanceledException)
        {
            throw new OperationCanceledException(context.CancellationToken);
        }
    }

    private async Task StoreAsync(MessageBatch batch, CancellationToken cancellation)
    {
        // An outage says all in its message. Anything else is a defect, and its stack is wanted.
        var hasWaited = await holdups.WaitOutAsync(
            batch.StoreAsync, cause => LogWaiting(cause.Message, LedgerException.IsOutage(cause) ? null : cause), cancellation);
        if (hasWaited)
            LogResumed();
    }

    [LoggerMessage(LogLevel.Error, "Messages wait on the queue until the ledger can take them: {Cause}")]
    private partial void LogWaiting(string cause, Exception? defect);

    [LoggerMessage(LogLevel.Information, "The ledger takes messages again")]
    private partial void LogResumed();
}
