using ClaimsLedger.Store;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace ClaimsLedger.Web;

/// <summary>How one node is doing. What it could not find out is absent.</summary>
/// <param name="Position">That of the newest event.</param>
/// <param name="Projecting">This is the node that projects.</param>
internal sealed record StatusReport(
    HealthStatus Status,
    IReadOnlyList<CheckReport> Checks,
    long? Position,
    long? ProjectedPosition,
    double? LagSeconds,
    bool Projecting,
    int AnalysesRunning,
    LiveReport? LiveReserve);

internal sealed record CheckReport(string Name, HealthStatus Status, string? Cause);

internal sealed record LiveReport(
    long Position,
    DateOnly AsOf,
    DateTimeOffset CalculatedAt,
    int BasisVersion,
    bool Stale,
    IReadOnlyList<string> Currencies,
    IReadOnlyList<string> Segments);

/// <summary>The readiness checks with their causes, which only a key's holder may see.</summary>
internal sealed class NodeStatus(
    Ledger ledger, HealthCheckService health, ProjectionHost projection, LiveReserves reserves, CostlyWork work)
{
    public async Task<StatusReport> ReadAsync(CancellationToken cancellation)
    {
        var report = await health.CheckHealthAsync(Health.IsReadiness, cancellation);
        var status = await ProjectionAsync(cancellation);
        return new StatusReport(
            report.Status,
            [.. report.Entries.Select(check => new CheckReport(check.Key, check.Value.Status, check.Value.Description))],
            status?.Head,
            status?.Position,
            status?.Lag.TotalSeconds,
            projection.IsLeader,
            work.Running,
            reserves.Current is { } live
                ? new LiveReport(
                    live.Position, live.AsOf, live.CalculatedAt, live.BasisVersion, live.IsStale, live.Currencies, live.Segments)
                : null);
    }

    private async Task<ProjectionStatus?> ProjectionAsync(CancellationToken cancellation)
    {
        try
        {
            return await work.LookUpAsync(ledger.Projection.StatusAsync, cancellation);
        }
        catch (Exception e) when (LedgerException.IsOutage(e))
        {
            return null;
        }
    }
}
