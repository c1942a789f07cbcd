namespace ClaimsLedger.Faults.Tests;

internal static class ServerFaults
{
    private static readonly TimeSpan Hold = TimeSpan.FromSeconds(10);

    public static async Task<string> KillPostgresAsync(Scene scene)
    {
        // The server does not flush by itself, so the last receipt before the crash is the one most at risk.
        var probe = scene.Probe();
        await scene.Courier.PostAsync([Message.Of(probe)], scene.AnySite().Node);
        await scene.Postgres.KillAsync();
        await scene.Postgres.StartAsync();
        return Invariant($"killed on the receipt for {probe.EventId}; copies after recovery: {await scene.TimesStoredAsync(probe)}");
    }

    public static async Task<string> KillRabbitAsync(Scene scene)
    {
        var probe = scene.Probe();
        await scene.Courier.PublishAsync([Message.Of(probe)]);
        await scene.Deployment.Rabbit.KillAsync();
        await scene.Deployment.Rabbit.StartAsync();
        return $"killed on the confirmation of {probe.EventId}";
    }

    /// <summary>
    /// An append that has taken its positions and not committed is what makes an event store skip events. A stranger's
    /// transaction beside it holds back the oldest snapshot.
    /// </summary>
    public static async Task<string> HoldTransactionsAsync(Scene scene)
    {
        const string Old = "select count(*) from pg_stat_activity where backend_xid is not null and clock_timestamp() - xact_start >= $1";
        var (site, probe) = (scene.AnySite(), scene.Probe());
        await using var stranger = await scene.Postgres.HoldAsync("select pg_current_xact_id(), count(*) from claimsledger.claims");
        Task posting;
        using (var trap = new CommitTrap(probe, Direction.ToServer, site.Database))
        {
            posting = scene.Courier.PostAsync([Message.Of(probe)], site.Node);
            await trap.SprungAsync();
            await Task.Delay(Hold);
            Assert.InRange(await scene.Postgres.ScalarAsync<long>(Old, Hold), 2, long.MaxValue);
            Assert.False(posting.IsCompleted, $"{site.Node.Name} acknowledged {probe.EventId} before it was committed.");
        }

        await posting;
        return Invariant($"an append of {site.Node.Name} and a stranger's transaction stayed open for {Hold.TotalSeconds} s");
    }
}
