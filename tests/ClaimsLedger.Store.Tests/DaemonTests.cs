using ClaimsLedger.Servers;
using Microsoft.Extensions.Logging.Abstractions;

namespace ClaimsLedger.Store.Tests;

public class DaemonTests(PostgresServer postgres) : LedgerTest(postgres)
{
    [Fact]
    public async Task It_projects_a_backlog_and_each_new_append_and_announces_them()
    {
        await using var listener = await Ledger.Database.OpenConnectionAsync(Cancellation);
        List<string> announced = [];
        listener.Notification += (_, notice) => announced.Add(notice.Payload);
        await listener.Sql($"listen {LedgerProjection.Channel}").RunAsync(Cancellation);
        await AppendAsync(Claim("A", 1));

        await using var daemon = await StartAsync(Ledger);
        await ProjectedAsync(3);
        await Eventually.TrueAsync(() => daemon.IsLeader);
        await AppendAsync(Claim("B", 1));
        await ProjectedAsync(6);

        while (announced.Count < 2)
            await listener.WaitAsync(Cancellation);
        Assert.Equal(["3", "6"], announced);
        await Eventually.TrueAsync(async () =>
            await SqlAsync("select last_seq_id from claimsledger.mt_event_progression where name = 'claims:All'") is 6L);
    }

    [Fact]
    public async Task One_of_two_leads_and_the_other_takes_over()
    {
        await using var other = await PostgresServer.OpenAsync(Address);
        await using var first = await StartAsync(Ledger);
        await Eventually.TrueAsync(() => first.IsLeader);
        await using var second = await StartAsync(other);
        await other.AppendAsync(Claim("A", 1), Cancellation);
        await ProjectedAsync(3);
        Assert.False(second.IsLeader);

        await first.DisposeAsync();

        await Eventually.TrueAsync(() => second.IsLeader);
        await AppendAsync(Claim("B", 1));
        await ProjectedAsync(6);
        await AssertSoundAsync(6);
    }

    [Fact]
    public async Task It_goes_on_after_an_outage()
    {
        await using var daemon = await StartAsync(Ledger);
        await Eventually.TrueAsync(() => daemon.IsLeader);

        await Postgres.SetReachableAsync(Address, false);
        await Eventually.TrueAsync(() => daemon.Fault is not null);
        await Postgres.SetReachableAsync(Address, true);

        await AppendAsync(Claim("A", 1));
        await ProjectedAsync(3);
        await Eventually.TrueAsync(() => daemon is { Fault: null, IsLeader: true });
        await Eventually.TrueAsync(async () =>
            await SqlAsync("select last_seq_id from claimsledger.mt_event_progression where name = 'claims:All'") is 3L);
    }

    [Fact]
    public async Task An_event_that_cannot_be_read_stops_the_projection_until_it_is_mended()
    {
        await ImportAsync(Claim("A", 10));
        await AppendAsync([.. Claim("B", 20), .. Claim("C", 30)]);
        await SqlAsync("""update claimsledger.mt_events set data = data || '{"amount": "twenty"}' where seq_id = 6""");

        await using var daemon = await StartAsync(Ledger);

        await Eventually.TrueAsync(() => daemon.Fault is not null);
        Assert.Contains("position 6", daemon.Fault, StringComparison.Ordinal);
        Assert.Equal(3, (await Ledger.Projection.StatusAsync(Cancellation)).Position);
        await Assert.ThrowsAsync<LedgerException>(() => PaidAsync());

        await SqlAsync("""update claimsledger.mt_events set data = data || '{"amount": 20}' where seq_id = 6""");
        await ProjectedAsync(9);
        await Eventually.TrueAsync(() => daemon.Fault is null);
        Assert.Equal(60, await PaidAsync());
    }

    private static Task<ProjectionDaemon> StartAsync(Ledger ledger) =>
        ledger.StartProjectingAsync(NullLoggerFactory.Instance, Cancellation);

    private Task ProjectedAsync(long position) =>
        Eventually.TrueAsync(async () => (await Ledger.Projection.StatusAsync(Cancellation)).Position == position);
}
