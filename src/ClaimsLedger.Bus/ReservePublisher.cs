using ClaimsLedger.Store;
using MassTransit;

namespace ClaimsLedger.Bus;

/// <summary>A live reserve, as the JSON that is its message's whole body.</summary>
internal sealed record ReserveDocument(ReadOnlyMemory<byte> Json);

internal sealed class ReservePublisher(IBus bus) : IReservePublisher
{
    public Task PublishAsync(ReadOnlyMemory<byte> json, CancellationToken cancellation) =>
        bus.Publish(new ReserveDocument(json), cancellation);
}
