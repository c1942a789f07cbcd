using System.Diagnostics.Metrics;
using ClaimsLedger.Reserving;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace ClaimsLedger.Store;

/// <summary>Runs this node's projection daemon for as long as the server runs, and says how the projection is doing.</summary>
public sealed class ProjectionHost(Ledger ledger, IMeterFactory meters, ILoggerFactory logging) : BackgroundService
{
    private static readonly TimeSpan Watch = TimeSpan.FromSeconds(1);

    private ProjectionDaemon? daemon;

    /// <summary>The projection is lagging when an event has waited longer than this.</summary>
    public TimeSpan LongestLag { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>This is the node that projects.</summary>
    public bool IsLeader => daemon?.IsLeader == true;

    /// <summary>Why a projection in this <paramref name="status"/> is not keeping up, or null if it is.</summary>
    public Note? FaultOf(ProjectionStatus status) =>
        status.Position >= status.Head ? null
        : daemon?.Fault is { } cause ? new Note(NoteCode.ProjectionPaused, $"The projection is paused. {cause}")
        : status.Lag > LongestLag
            ? Note.Of(NoteCode.ProjectionLagging, $"The projection is more than {LongestLag.TotalSeconds} s behind the events.")
        : null;

    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        daemon = await ledger.StartProjectingAsync(logging, cancellationToken);
        await base.StartAsync(cancellationToken);
    }

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        if (Interlocked.Exchange(ref daemon, null) is { } running)
            await running.DisposeAsync();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var meter = meters.Create(LiveReserveWorker.MeterName);
        var reachable = meter.CreateGauge<int>("claimsledger.database.up", description: "1 while the ledger's database answers");
        var head = meter.CreateGauge<long>("claimsledger.position", description: "The position of the newest event");
        var backlog = meter.CreateGauge<long>("claimsledger.projection.backlog", "{event}", "Events that are not yet projected");
        var lag = meter.CreateGauge<double>("claimsledger.projection.lag", "s", "How long the oldest of them has waited");
        using var timer = new PeriodicTimer(Watch);
        do
        {
            try
            {
                var status = await ledger.Projection.StatusAsync(stoppingToken);
                reachable.Record(1);
                head.Record(status.Head);
                backlog.Record(status.Head - status.Position);
                lag.Record(status.Lag.TotalSeconds);
            }
            catch (Exception) when (!stoppingToken.IsCancellationRequested)
            {
                // The daemon meets the same fault, and logs it.
                reachable.Record(0);
            }
        }
        while (await timer.WaitForNextTickAsync(stoppingToken));
    }
}
