using System.Net;
using System.Text.RegularExpressions;
using ClaimsLedger.Reserving;
using ClaimsLedger.Servers;
using ClaimsLedger.Store;
using Npgsql;

namespace ClaimsLedger.Web.Tests;

public class FaultTests(PostgresServer postgres)
{
    [Fact]
    public async Task In_an_outage_the_last_figure_stays_and_writes_are_told_to_come_again()
    {
        await using var node = await Node.StartAsync(postgres);
        var good = await node.ReserveAfterAsync(Samples.Portfolio);
        await using var stream = await node.Admin.StreamAsync();

        await postgres.SetReachableAsync(node.Database, false);

        var stale = await stream.NextAsync(reserve => reserve["stale"] is not null);
        Assert.Equal(good["total"]!.ToJsonString(), stale["total"]!.ToJsonString());
        Assert.Equal("ledger-unavailable", (string?)(await node.Admin.JsonAsync("/api/v1/reserves"))["stale"]!["code"]);
        Assert.Equal(HttpStatusCode.ServiceUnavailable, await node.Admin.AskAsync("/health/ready").StatusAsync());
        Assert.Equal(HttpStatusCode.OK, await node.Admin.AskAsync("/health/live").StatusAsync());
        Assert.Equal("unhealthy", (string?)(await node.Admin.JsonAsync("/api/v1/status"))["status"]);
        await node.Admin.AskAsync("/api/v1/triangles/paid").RefusedAsync(503, "ledger-unavailable");
        await node.Admin.SendAsync(HttpMethod.Post, "/api/v1/events", Samples.JsonLines(Samples.Claim("new")))
            .RefusedAsync(503, "ledger-unavailable");

        await postgres.SetReachableAsync(node.Database, true);

        await stream.NextAsync(reserve => reserve["stale"] is null);
        AssertSameDocument(
            Samples.FreshReserve([.. Samples.Portfolio, .. Samples.Claim("new")]), await node.ReserveAfterAsync(Samples.Claim("new")));
        await BecomesAsync(node, HttpStatusCode.OK);
    }

    [Fact]
    public async Task A_lagging_or_paused_projection_fails_readiness()
    {
        var options = new ServerOptions { Limits = new() { ProjectionLag = TimeSpan.FromMilliseconds(300) } };
        await using var node = await Node.StartAsync(postgres, options);
        var position = (long)(await node.ReserveAfterAsync(Samples.Portfolio))["position"]!;
        await node.Ledger.Projection.CatchUpAsync(position, Cancellation);
        await BecomesAsync(node, HttpStatusCode.OK);
        await using var stream = await node.Admin.StreamAsync();

        await using (var blocker = new NpgsqlConnection(node.Database + ";Pooling=false"))
        {
            await blocker.OpenAsync(Cancellation);
            await using var block = new NpgsqlCommand("begin; lock table claimsledger.projection in exclusive mode", blocker);
            await block.ExecuteNonQueryAsync(Cancellation);

            // The live reserve does not wait for the tables.
            Assert.Equal(position + 3, (long)(await node.ReserveAfterAsync(Samples.Claim("first")))["position"]!);
            await BecomesAsync(node, HttpStatusCode.ServiceUnavailable);
            await Eventually.TrueAsync(async () =>
                Regex.IsMatch(await node.Admin.GetStringAsync("/metrics", Cancellation), @"\nclaimsledger_projection_backlog\S* 3\n"));

            // A new basis has to read them, and so cannot come.
            await new BasisHistory(node.Ledger).ChangeAsync(Basis.Default, 0, "test", null, Cancellation);
            await stream.NextAsync(reserve => (string?)reserve["stale"]?["code"] == "recalculating");

            await node.PostAsync(Samples.Claim("second"));
            await SetEstimateAsync(node, position + 6, "\"unreadable\"");
        }

        await Eventually.TrueAsync(async () =>
            (await node.Admin.JsonAsync("/api/v1/status"))["checks"]!.AsArray().Any(check =>
                (string?)check!["name"] == "projection"
                    && ((string?)check["cause"])?.Contains($"position {position + 6}", StringComparison.Ordinal) == true));
        var paused = await stream.NextAsync(reserve => (string?)reserve["stale"]?["code"] == "projection-paused");
        Assert.Contains($"position {position + 6}", (string?)paused["stale"]!["message"], StringComparison.Ordinal);
        using var probe = await node.Admin.AskAsync("/health/ready");
        Assert.Equal(HttpStatusCode.ServiceUnavailable, probe.StatusCode);
        Assert.DoesNotContain("position", await probe.Content.ReadAsStringAsync(Cancellation), StringComparison.Ordinal);

        await SetEstimateAsync(node, position + 6, "5000");

        AssertSameDocument(
            Samples.FreshReserve([.. Samples.Portfolio, .. Samples.Claim("first"), .. Samples.Claim("second")]),
            await stream.NextAsync(reserve => reserve["stale"] is null && (long)reserve["position"]! == position + 6));
        await BecomesAsync(node, HttpStatusCode.OK);
    }

    [Fact]
    public async Task A_servers_metrics_hold_nothing_of_another_in_the_same_process()
    {
        await using var idle = await Node.StartAsync(postgres);
        await idle.Admin.JsonAsync("/api/v1/reserves");
        await using var busy = await Node.StartAsync(postgres);
        await busy.ReserveAfterAsync(Samples.Claim("first"));

        Assert.Matches(@"\nclaimsledger_reserve_duration_seconds_count\S* 1\n", await idle.Admin.GetStringAsync("/metrics", Cancellation));
    }

    private static Task BecomesAsync(Node node, HttpStatusCode readiness) =>
        Eventually.TrueAsync(async () => await node.Admin.AskAsync("/health/ready").StatusAsync() == readiness);

    private static Task<object?> SetEstimateAsync(Node node, long position, string json) => PostgresServer.ExecuteAsync(
        node.Database, $$"""update claimsledger.mt_events set data = data || '{"outstanding": {{json}}}' where seq_id = {{position}}""");
}
