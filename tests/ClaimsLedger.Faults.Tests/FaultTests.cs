using System.Diagnostics;
using System.Globalization;
using ClaimsLedger.Servers;

namespace ClaimsLedger.Faults.Tests;

/// <summary>Each quick kind of fault once. <c>tests/faults</c> runs the same test with every kind, and other seeds.</summary>
public sealed class FaultTests(ITestOutputHelper output)
{
    private const int OpeningEvents = 1_500;
    private const int RoundsPerAudit = 4;

    [Fact]
    public async Task Through_every_fault_each_acknowledged_event_counts_exactly_once()
    {
        Assert.SkipUnless(PostgresServer.IsInstalled && RabbitNode.IsInstalled, "Only installed servers can be killed and restarted.");
        var kinds = Kinds();
        var (count, seed) = (Setting("CLAIMSLEDGER_FAULTS") ?? kinds.Count, Setting("CLAIMSLEDGER_FAULTS_SEED") ?? 1);
        var (log, clock, seeds) = (LogFile.Create(Invariant($"faults-{seed}.log")), Stopwatch.StartNew(), new Random(seed));
        Say($"{count} faults from seed {seed}. The processes log to {log.Path}");

        var (promises, findings) = (new Promises(), new Findings(line => Say($"{line}")));
        await using var deployment = new Deployment(log);
        await deployment.StartAsync();
        await using var courier = new Courier(deployment, promises, findings);
        var scene = new Scene(deployment, promises, courier, new Audit(deployment, promises, findings), new Random(seeds.Next()));
        var opening = scene.Extract(OpeningEvents);
        await scene.ImportAsync(opening);
        var workload = new Workload(new Random(seeds.Next()), opening);

        foreach (var leg in Fault.Schedule(kinds, new Random(seeds.Next())).Take(count).Index().Chunk(RoundsPerAudit * kinds.Count))
        {
            await using var traffic = new Traffic(workload, courier);
            foreach (var (index, fault) in leg)
            {
                log.Write($"next: {fault.Name}");
                await traffic.SurgeAsync(scene.Random);
                Say($"{index + 1,4} {fault.Name,-21} {await fault.StrikeAsync(scene)}");
                await RecoverAsync(scene);
            }

            await traffic.FinishAsync();
            await Patience.UntilAsync("the queue is empty", courier.IsQueueServedAsync);
            await scene.Audit.CheckAllAsync();
            findings.AssertNone();
            var listed = (await scene.Audit.RejectedAsync()).Count;
            Say($"Sound after {leg[^1].Index + 1} faults, with {promises.Events.Count} events in the ledger");
            Say($"{courier.Messages} live messages were acknowledged, and {courier.Resends} tries failed");
            var published = promises.Rejections.Sum(promises.TimesPublished);
            Say($"{promises.Rejections.Count} bad messages were published {published} times, and have {listed} entries in the list");
        }

        void Say(FormattableString line)
        {
            output.WriteLine(Invariant($"{clock.Elapsed:hh\\:mm\\:ss} {Invariant(line)}"));
            log.Write(Invariant(line));
        }
    }

    /// <summary>With no help, both nodes come back to taking events by both routes, and to the right figures.</summary>
    private static async Task RecoverAsync(Scene scene)
    {
        foreach (var node in scene.Sites.Select(site => site.Node))
        {
            await node.ReadyAsync();
            var receipt = await scene.Courier.PostAsync([Message.Of(scene.Probe())], node);
            await scene.Audit.CheckBalancesAsync(node, (long)receipt["position"]!);
        }

        await Patience.UntilAsync("both nodes serve the queue", scene.Courier.IsQueueServedAsync);
    }

    private static IReadOnlyList<Fault> Kinds() => Environment.GetEnvironmentVariable("CLAIMSLEDGER_FAULTS_KINDS") switch
    {
        null or "" => Fault.Quick,
        "all" => Fault.All,
        var names => [.. names.Split(',').Select(name => Fault.All.Single(fault => fault.Name == name))],
    };

    private static int? Setting(string variable) =>
        Environment.GetEnvironmentVariable(variable) is { Length: > 0 } text ? int.Parse(text, CultureInfo.InvariantCulture) : null;
}
