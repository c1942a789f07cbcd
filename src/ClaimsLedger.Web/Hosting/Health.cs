using ClaimsLedger.Reserving;
using ClaimsLedger.Store;
using Microsoft.AspNetCore.Diagnostics.HealthChecks;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace ClaimsLedger.Web;

/// <summary>The two probes. They need no key, so they name each check and its state, and leave the causes to the status route.</summary>
internal static class Health
{
    private const string Ready = "ready";

    private static readonly TimeSpan ProbeTimeout = TimeSpan.FromSeconds(3);

    public static void AddHealth(this IServiceCollection services) => services.AddHealthChecks()
        .AddCheck<ProjectionCheck>("projection", HealthStatus.Unhealthy, [Ready], ProbeTimeout)
        .AddCheck<WriteCheck>("writes", HealthStatus.Unhealthy, [Ready], ProbeTimeout)
        .AddCheck<LiveReserveCheck>("live-reserve", tags: [Ready]);

    public static void MapHealth(this IEndpointRouteBuilder routes)
    {
        var health = routes.MapGroup("/health").AllowAnonymous().DisableRateLimiting();
        health.MapHealthChecks("/live", new HealthCheckOptions { Predicate = _ => false });
        health.MapHealthChecks("/ready", new HealthCheckOptions { Predicate = IsReadiness, ResponseWriter = WriteAsync });
    }

    public static bool IsReadiness(HealthCheckRegistration check) => check.Tags.Contains(Ready);

    private static Task WriteAsync(HttpContext context, HealthReport report) => context.Response.WriteAsJsonAsync(
        new { report.Status, Checks = report.Entries.ToDictionary(entry => entry.Key, entry => entry.Value.Status) }, ResultJson.Options);

    private sealed class ProjectionCheck(Ledger ledger, ProjectionHost projection) : IHealthCheck
    {
        public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken) =>
            projection.FaultOf(await ledger.Projection.StatusAsync(cancellationToken)) is { } fault
                ? HealthCheckResult.Unhealthy(fault.Message)
                : HealthCheckResult.Healthy();
    }

    private sealed class WriteCheck(Ledger ledger) : IHealthCheck
    {
        public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken) =>
            await new WriteAccess(ledger).FaultAsync(cancellationToken) is { } fault
                ? HealthCheckResult.Unhealthy(fault)
                : HealthCheckResult.Healthy();
    }

    /// <summary>A basis that cannot be fitted is the same on every node, and must not take them all out of service.</summary>
    private sealed class LiveReserveCheck(LiveReserves reserves) : IHealthCheck
    {
        public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken) =>
            Task.FromResult(reserves.Current switch
            {
                null => HealthCheckResult.Degraded("There is no live reserve yet."),
                { IsStale: true } stale => HealthCheckResult.Degraded(stale.Fault?.Message ?? "The live basis can no longer be fitted."),
                _ => HealthCheckResult.Healthy(),
            });
    }
}
