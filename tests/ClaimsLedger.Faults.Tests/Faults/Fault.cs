namespace ClaimsLedger.Faults.Tests;

/// <param name="StrikeAsync">Does the harm, asserts that it hit, starts again whatever it stopped, and says what it saw.</param>
internal sealed record Fault(string Name, Func<Scene, Task<string>> StrikeAsync)
{
    /// <summary>Those of every test run.</summary>
    public static IReadOnlyList<Fault> Quick { get; } =
    [
        new("kill-node", NodeFaults.KillAsync),
        new("kill-projecting-node", NodeFaults.KillWhileProjectingAsync),
        new("kill-before-commit", scene => NodeFaults.KillWithMessageInHandAsync(scene, committed: false)),
        new("kill-before-bus-ack", scene => NodeFaults.KillWithMessageInHandAsync(scene, committed: true)),
        new("kill-before-http-ack", NodeFaults.KillBeforeReceiptAsync),
        new("kill-import", CommandFaults.KillImportAsync),
        new("import-and-rebuild", CommandFaults.ImportAndRebuildAsync),
        new("kill-postgres", ServerFaults.KillPostgresAsync),
        new("kill-rabbitmq", ServerFaults.KillRabbitAsync),
        new("hold-transactions", ServerFaults.HoldTransactionsAsync),
        new("cut-database", scene => NetworkFaults.CutAsync(scene, site => site.Database)),
        new("cut-bus", scene => NetworkFaults.CutAsync(scene, site => site.Bus)),
        new("cut-after-commit", NetworkFaults.CutAfterCommitAsync),
    ];

    /// <summary>Those of the long run.</summary>
    public static IReadOnlyList<Fault> All { get; } =
    [
        .. Quick,
        new("promote-synchronous", FailoverFaults.PromoteSynchronousAsync),
        new("promote-asynchronous", FailoverFaults.PromoteAsynchronousAsync),
        new("read-only", RefusalFaults.ReadOnlyAsync),
        new("pgbouncer", RefusalFaults.BehindPgBouncerAsync),
        new("disk-alarm", scene => RefusalFaults.BrokerAlarmAsync(scene, Servers.RabbitAlarm.Disk)),
        new("memory-alarm", scene => RefusalFaults.BrokerAlarmAsync(scene, Servers.RabbitAlarm.Memory)),
    ];

    /// <summary>Rounds without end, each with every kind once, in an order of its own.</summary>
    public static IEnumerable<Fault> Schedule(IEnumerable<Fault> kinds, Random random)
    {
        Fault[] round = [.. kinds];
        while (true)
        {
            random.Shuffle(round);
            foreach (var fault in round)
                yield return fault;
        }
    }
}
