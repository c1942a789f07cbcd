using System.Data.Common;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace ClaimsLedger.Store;

/// <summary>
/// Publishes each new live reserve once, however many nodes calculate it. A node first moves the ledger's mark of what has
/// been published, and holds its lock until the broker confirms: so reserves go out in order, and a failure moves nothing.
/// </summary>
public sealed partial class ReserveRelay(Ledger ledger, LiveReserves reserves, IReservePublisher publisher, ILogger<ReserveRelay> log)
    : BackgroundService
{
    private static readonly TimeSpan ConfirmTimeout = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan RetryDelay = TimeSpan.FromSeconds(1);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var failing = false;
        while (true)
        {
            try
            {
                await foreach (var reserve in reserves.WatchAsync(stoppingToken))
                {
                    await PublishAsync(reserve, stoppingToken);
                    failing = false;
                }
            }
            catch (Exception e) when (!stoppingToken.IsCancellationRequested)
            {
                if (!failing)
                    LogFailure(e is DbException ? "database" : "broker", e.Message);
                failing = true;
                await Task.Delay(RetryDelay, stoppingToken);
            }
        }
    }

    private static IEnumerable<LiveFigure> FreshTotals(LiveReserve reserve) =>
        reserve.Totals.Intersect(reserve.Valuation.FittedViews).Select(reserve.Of);

    private async Task PublishAsync(LiveReserve reserve, CancellationToken stopping)
    {
        if (reserve.Fault is not null || FreshTotals(reserve).ToList() is not [_, ..] totals)
            return;

        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        timeout.CancelAfter(ConfirmTimeout);
        await using var connection = await ledger.Database.OpenConnectionAsync(timeout.Token);
        await using var transaction = await connection.BeginTransactionAsync(timeout.Token);

        // A reserve with events that a failover has lost must not go out, nor move the mark past those that take their place.
        if (await EventLog.MarkAsync(connection, reserve.Position, timeout.Token) != reserve.Valuation.Mark)
            return;

        // If a crash loses the mark, one reserve is published twice. That is not worth a flush to disk for each.
        const string MoveMark = $"""
            update claimsledger.published_reserve set position = $1, basis_version = $2, as_of = $3, premium_version = $4
            where (position, basis_version, as_of, premium_version) < ($1, $2, $3, $4) and basis_version <= $2 and premium_version <= $4
            returning {LocalSettings.CommitToMemory}, {LocalSettings.UnlessFrozen}
            """;
        var moveMark = connection.Sql(MoveMark, reserve.Position, reserve.BasisVersion, reserve.AsOf, reserve.PremiumVersion);
        if (await moveMark.RunAsync(timeout.Token) == 0)
            return;

        foreach (var total in totals)
            await publisher.PublishAsync(total.Json, timeout.Token);
        await transaction.CommitAsync(timeout.Token);
    }

    [LoggerMessage(LogLevel.Warning, "The live reserve was not published, and will be when the {Server} answers: {Cause}")]
    private partial void LogFailure(string server, string cause);
}
