using ClaimsLedger.Claims;
using ClaimsLedger.Servers;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Store.Tests;

/// <summary>Tests that change a whole cluster, and so have one of their own.</summary>
public class WholeClusterTests
{
    private const string Waiting = "from pg_stat_activity where wait_event = 'SyncRep'";

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Nothing_is_acknowledged_without_the_synchronous_standby_not_even_as_a_duplicate()
    {
        Assert.SkipUnless(PostgresServer.IsInstalled, "It changes the settings of a private cluster.");
        using var folder = new ScratchFolder();
        await using var ledger = await PostgresServer.OpenAsync(folder.Root);
        Task<object?> Sql(string sql) => PostgresServer.ExecuteAsync(ledger.Cluster!.ConnectionString, sql);
        Task CommitWaitsAsync() => Eventually.TrueAsync(async () => await Sql($"select count(*) {Waiting}") is 1L);
        await Sql("alter system set synchronous_standby_names = 'absent'");

        // A reload would take effect only some time later.
        await new DataFolder(new LedgerFolder(folder.Root)).StopAsync();
        await ledger.Cluster!.ReviveAsync(Cancellation);
        ledger.Database.Clear();
        var events = ClaimScript.Events("A", "2020-01-05 occurred");

        var appending = ledger.AppendAsync(events, Cancellation);
        await CommitWaitsAsync();
        await Sql($"select pg_cancel_backend(pid) {Waiting}");

        // The event is now committed here alone. The next attempt finds it stored, and must still wait.
        await Eventually.TrueAsync(async () => await ledger.Events.HeadAsync(Cancellation) == 1);
        await Task.WhenAny(appending, CommitWaitsAsync());
        Assert.False(appending.IsCompleted);

        await Sql("alter system reset synchronous_standby_names");
        await Sql("select pg_reload_conf()");
        Assert.Equal(1, (await appending).Accepted);
    }

    [Fact]
    public async Task An_upgrade_keeps_positions_stamps_and_keys_and_the_old_cluster()
    {
        Assert.SkipUnless(PostgresServer.IsInstalled, "It needs a private cluster.");
        using var folder = new ScratchFolder();
        var address = LedgerAddress.Parse(folder.Root);
        List<RecordedEvent> before;
        await using (var old = await PostgresServer.OpenAsync(folder.Root))
        {
            await old.ImportAsync(UntidyClaims.Events(seed: 1, claims: 10), ImportOptions.Default, Cancellation);
            await new ApiKeys(old).AddAsync("kept", Role.Read, Cancellation);
            before = await old.Events.AllAsync(upTo: null, Cancellation).ToListAsync(Cancellation);
            var refusal = await Assert.ThrowsAsync<RefusalException>(() => ClusterUpgrade.RunAsync(address, Cancellation));
            Assert.Equal("ledger-in-use", refusal.Code);
        }

        // Few machines have two versions, and the steps are the same with one.
        var upgrade = await ClusterUpgrade.RunAsync(address, evenIfCurrent: true, Cancellation);

        await using var ledger = await PostgresServer.OpenAsync(folder.Root);
        Assert.True(File.Exists(Path.Combine(upgrade.Kept!, "PG_VERSION")));
        Assert.Equal(before, await ledger.Events.AllAsync(upTo: null, Cancellation).ToListAsync(Cancellation));
        Assert.Equal("kept", Assert.Single(await new ApiKeys(ledger).ListAsync(Cancellation)).Name);
        Assert.Empty((await ledger.Projection.VerifyAsync(progress: null, Cancellation)).Differences);
    }
}
