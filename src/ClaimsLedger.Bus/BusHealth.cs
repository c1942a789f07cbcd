using MassTransit;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace ClaimsLedger.Bus;

/// <summary>
/// Passes while the consumer is on the queue and its messages are being stored. MassTransit's own check calls a lost broker merely
/// degraded, which an HTTP probe takes for healthy, and does not see the loss at all while a batch waits.
/// </summary>
internal sealed class BusHealth(IBusControl bus, Holdups holdups) : IHealthCheck
{
    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default) =>
        Task.FromResult(
            Fault() is { } fault ? HealthCheckResult.Unhealthy(fault)
            : holdups.Alarm is { } alarm ? HealthCheckResult.Degraded($"The broker takes no messages from anyone: {alarm}.")
            : HealthCheckResult.Healthy());

    private string? Fault() =>
        holdups.WaitsForLedger ? "Messages wait on the queue, because the ledger cannot take them."
        : bus.CheckHealth().Status != BusHealthStatus.Healthy ? "The queue is not bound: there is no connection to the broker."
        : null;
}
