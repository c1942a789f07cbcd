using JasperFx.Events.Daemon;
using JasperFx.Events.Projections;
using Marten;
using Marten.Events.Daemon.Coordination;
using Marten.Subscriptions;
using Microsoft.Extensions.Logging;

namespace ClaimsLedger.Store;

/// <summary>
/// Keeps the projection up with the events. Of all the processes that run one, Marten's daemon elects a leader, which
/// looks twice a second. Each also watches the lag, and projects by itself while no leader does.
/// </summary>
public sealed partial class ProjectionDaemon : IAsyncDisposable
{
    private static readonly TimeSpan Watch = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan Leaderless = TimeSpan.FromSeconds(2);

    private readonly CancellationTokenSource stopping = new();
    private readonly Ledger ledger;
    private readonly ILogger logger;
    private readonly DocumentStore store;
    private readonly ProjectionCoordinator coordinator;
    private Task watching = Task.CompletedTask;
    private volatile string? fault;

    private ProjectionDaemon(Ledger ledger, ILoggerFactory logging)
    {
        this.ledger = ledger;
        logger = logging.CreateLogger<ProjectionDaemon>();
        store = DocumentStore.For(options => Configure(options, ledger));
        coordinator = new ProjectionCoordinator(store, logging.CreateLogger<ProjectionCoordinator>());
    }

    /// <summary>Why the projection cannot go on, or null. Every process finds that for itself within a second or two.</summary>
    public string? Fault => fault;

    /// <summary>This process is the one that Marten has elected.</summary>
    public bool IsLeader => Agents.Any(agent => agent.Status == JasperFx.AgentStatus.Running);

    private IReadOnlyList<ISubscriptionAgent> Agents => coordinator.DaemonForMainDatabase().CurrentAgents();

    public async ValueTask DisposeAsync()
    {
        if (stopping.IsCancellationRequested)
            return;
        await stopping.CancelAsync();
        await watching;
        await coordinator.DisposeAsync();
        await store.DisposeAsync();
    }

    internal static async Task<ProjectionDaemon> StartAsync(Ledger ledger, ILoggerFactory logging, CancellationToken cancellation)
    {
        var daemon = new ProjectionDaemon(ledger, logging);
        await daemon.coordinator.StartAsync(cancellation);
        daemon.watching = Task.Run(daemon.WatchAsync, CancellationToken.None);
        return daemon;
    }

    internal static void Configure(StoreOptions options, Ledger ledger)
    {
        MartenSetup.Configure(options, ledger.Database);
        var daemon = options.Projections;
        daemon.AsyncMode = DaemonMode.HotCold;
        daemon.DaemonLockId = Locks.Election;
        daemon.LeadershipPollingTime = 1_000;
        daemon.HealthCheckPollingTime = TimeSpan.FromSeconds(2);

        // A long page costs much less than many short ones. Nobody waits for it: a reader catches the projection up first.
        options.Events.UseListenNotifyForEventAppends = false;
        daemon.FastPollingTime = daemon.SlowPollingTime = Watch;

        // The next append takes the positions of one that failed, so what looks like a gap must never be skipped.
        daemon.StaleSequenceThreshold = TimeSpan.FromDays(365);
        daemon.Errors.SkipApplyErrors = false;
        daemon.Errors.SkipSerializationErrors = false;
        daemon.Errors.SkipUnknownEvents = false;
        options.Events.Subscribe(new Subscription(ledger.Projection));
    }

    private async Task WatchAsync()
    {
        while (!stopping.IsCancellationRequested)
        {
            try
            {
                await CheckAsync(stopping.Token);
                fault = null;
            }
            catch (Exception e)
            {
                if (stopping.IsCancellationRequested)
                    return;
                if (e.Message != fault)
                    LogFault(e.Message);
                fault = e.Message;
            }

            await Task.Delay(Watch, stopping.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task CheckAsync(CancellationToken cancellation)
    {
        if (fault is not null && ledger.Cluster is { } cluster)
            await cluster.ReviveAsync(cancellation);
        var status = await ledger.Projection.StatusAsync(cancellation);
        if (status.Lag > Leaderless)
            await ledger.Projection.CatchUpAsync(status.Head, cancellation);

        // An agent that lost its progress row to another leader stops, and Marten restarts only those that pause.
        if (Agents.Any(agent => agent.Status == JasperFx.AgentStatus.Stopped))
            await coordinator.DaemonForMainDatabase().StopAllAsync();
    }

    [LoggerMessage(LogLevel.Error, "The projection cannot go on: {Cause}")]
    private partial void LogFault(string cause);

    /// <summary>The projection keeps its own position, so the daemon need not load again what an import has projected.</summary>
    private sealed class Subscription : SubscriptionBase
    {
        private readonly LedgerProjection projection;

        public Subscription(LedgerProjection projection)
        {
            this.projection = projection;
            Name = "claims";
            Options.BatchSize = 5_000;
            Options.MaximumHopperSize = 10_000;
            Options.SubscribeFromPresent();

            // The projection reads the events itself, and Marten has no way to load none.
            IncludeType<Claims.Retracted>();
        }

        public override async Task<IChangeListener> ProcessEventsAsync(
            EventRange page, ISubscriptionController controller, IDocumentOperations operations, CancellationToken cancellationToken)
        {
            await projection.CatchUpAsync(page.SequenceCeiling, cancellationToken);
            return NullChangeListener.Instance;
        }
    }
}
