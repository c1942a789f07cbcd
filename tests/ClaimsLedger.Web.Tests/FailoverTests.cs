using System.Net;
using ClaimsLedger.Claims;
using ClaimsLedger.Servers;
using ClaimsLedger.Store;
using Microsoft.Extensions.DependencyInjection;

namespace ClaimsLedger.Web.Tests;

/// <summary>A database that changes under a running node. The fault harness does the same with real replicas.</summary>
public class FailoverTests(PostgresServer postgres)
{
    private static readonly IReadOnlyList<ClaimEvent> Book = [.. Samples.Claim("A"), .. Samples.Claim("B")];

    [Fact]
    public async Task An_event_that_is_lost_leaves_the_live_reserve_though_its_position_is_taken_at_once()
    {
        await using var node = await Node.StartAsync(postgres);
        var million = Payment("A", 1_000_000);
        await node.PostAsync(Book);
        await node.ReserveAfterAsync([million]);
        await node.Ledger.Projection.CatchUpAsync(long.MaxValue, Cancellation);

        // To a node that was not looking, this is what a failover and the next append come to.
        var other = Payment("A", 7);
        await PostgresServer.ExecuteAsync(
            node.Database,
            $"""
            update claimsledger.mt_events set id = '{Offer.Of(other, 0).Key}', data = '{EventJson.ToJson(other)}', timestamp = now()
            where seq_id = 7;
            update claimsledger.projection set state_space = 'to be rebuilt'
            """);

        var live = await node.ReserveAfterAsync([million]);

        Assert.Equal(1_000_007m, (decimal)live["total"]!["paid"]!);
        AssertSameDocument(Samples.FreshReserve([.. Book, other, million]), live);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Live_sums_that_differ_from_the_projection_are_found_and_whichever_is_wrong_is_mended(bool isProjectionWrong)
    {
        await using var node = await Node.StartAsync(postgres);
        var check = node.Server.Services.GetRequiredService<LiveSumsCheck>();
        List<ClaimEvent> events = [.. Book, Payment("A", 100)];
        await node.PostAsync(Book);
        await node.ReserveAfterAsync(events);
        Assert.Equal([], await check.CheckAsync(Cancellation));

        const string Change = "update claimsledger.mt_events set data = jsonb_set(data, '{amount}', '101') where seq_id = 7";
        if (isProjectionWrong)
        {
            await PostgresServer.ExecuteAsync(node.Database, "update claimsledger.monthly_movements set paid = paid + 1");
        }
        else
        {
            events[^1] = (Paid)events[^1] with { Amount = 101 };
            await PostgresServer.ExecuteAsync(node.Database, Change);
            await node.Ledger.Projection.RebuildAsync(space: null, progress: null, Cancellation);
        }

        var doubted = node.Live.Book;
        Assert.Equal(["the segment 'property'"], await check.CheckAsync(Cancellation));

        await Eventually.TrueAsync(() => node.Live.Book != doubted);
        var next = Payment("B", 5);
        AssertSameDocument(Samples.FreshReserve([.. events, next]), await node.ReserveAfterAsync([next]));
        Assert.Equal([], await check.CheckAsync(Cancellation));
        Assert.Matches("claimsledger_reserve_checks_total.*different.* 1", await node.Admin.GetStringAsync("/metrics", Cancellation));
    }

    [Fact]
    public async Task A_read_only_database_is_an_outage_that_ends_by_itself()
    {
        await using var node = await Node.StartAsync(postgres);
        await node.ReserveAfterAsync(Book);
        Task<HttpResponseMessage> Post() => node.Admin.SendAsync(HttpMethod.Post, "/api/v1/events", EventJson.ToJson(Payment("A", 1)));

        await PostgresServer.SetReadOnlyAsync(node.Database, true);
        await Post().RefusedAsync(503, "ledger-unavailable");
        Assert.Equal(HttpStatusCode.ServiceUnavailable, await node.Admin.AskAsync("/health/ready").StatusAsync());
        Assert.Contains("read-only", (await node.Admin.JsonAsync("/api/v1/status")).ToJsonString(), StringComparison.Ordinal);

        await PostgresServer.SetReadOnlyAsync(node.Database, false);
        Assert.Equal(1, (int)(await Post().JsonAsync())["accepted"]!);
        await Eventually.TrueAsync(async () => await node.Admin.AskAsync("/health/ready").StatusAsync() == HttpStatusCode.OK);
    }

    [Fact]
    public async Task Nodes_that_first_start_together_make_one_key_for_cookies()
    {
        var database = await postgres.NewDatabaseAsync();
        await (await PostgresServer.OpenAsync(database)).DisposeAsync();

        // It holds the first key back, so that both nodes are sure to find none if they do not take turns.
        await PostgresServer.ExecuteAsync(
            database,
            """
            create function slowly() returns trigger language plpgsql as 'begin perform pg_sleep(0.5); return new; end';
            create trigger slowly before insert on claimsledger.cookie_keys for each row execute function slowly()
            """);
        var starting = await Task.WhenAll(Task.Run(() => Node.StartAsync(database)), Task.Run(() => Node.StartAsync(database)));
        await using var one = starting[0];
        await using var other = starting[1];

        Assert.Single(await new CookieKeys(one.Ledger).ListAsync(Cancellation));
    }

    private static Paid Payment(string claim, int amount) =>
        new(amount) { EventId = FormattableString.Invariant($"paid-{amount}"), ClaimId = claim, Date = new DateOnly(2024, 12, 20) };
}
