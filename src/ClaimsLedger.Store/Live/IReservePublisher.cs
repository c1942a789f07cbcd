namespace ClaimsLedger.Store;

/// <summary>Where new live reserves go. <see cref="ReserveRelay"/> sees to their order, to retries, and that one node sends each.</summary>
public interface IReservePublisher
{
    /// <summary>Returns when the broker has the message.</summary>
    /// <param name="json">The reserve document of one currency.</param>
    Task PublishAsync(ReadOnlyMemory<byte> json, CancellationToken cancellation);
}
