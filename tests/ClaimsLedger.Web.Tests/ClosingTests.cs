using System.Net;
using System.Text.Json.Nodes;
using ClaimsLedger.Servers;
using ClaimsLedger.Store;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Web.Tests;

public class ClosingTests(PostgresServer postgres)
{
    [Fact]
    public async Task A_month_is_closed_restated_and_bridged_alike_over_http_and_on_the_command_line()
    {
        await using var node = await Node.StartAsync(postgres);
        using var actuary = await node.ClientAsync(Role.Admin, "chief-actuary");
        Task<JsonNode> CommandAsync(string line) => Tool.JsonAsync([.. line.Split(' '), "--ledger", node.Database]);
        await node.PostAsync(Samples.Portfolio);

        using var created = await actuary.SendAsync(HttpMethod.Post, "/api/v1/closes?month=2024-06&method=mack&grain=quarter");
        await node.PostAsync(Samples.Claim("late"));
        await actuary.SendAsync(HttpMethod.Post, "/api/v1/closes?month=2024-06").RefusedAsync(409, "already-closed", "'reason'");
        var restated = await CommandAsync("close 2024-06 --reason Late --closed-by finance");

        Assert.Equal(HttpStatusCode.Created, created.StatusCode);
        var close = await actuary.JsonAsync(created.Headers.Location!.OriginalString);
        Assert.Equal(("chief-actuary", "2024-06.r1"), ((string?)close["closedBy"], (string?)restated["name"]));
        Assert.Equal(close["figures"]!.ToJsonString(), (await CommandAsync("reserve --known-at 2024-06")).ToJsonString());
        Assert.Equal(close["figures"]!.ToJsonString(), (await actuary.JsonAsync("/api/v1/reserves?knownAt=2024-06")).ToJsonString());

        using var firstPage = await actuary.AskAsync("/api/v1/closes?limit=1&format=csv");
        var lastPage = await actuary.JsonAsync("/api/v1/closes?limit=1&after=1");
        Assert.Contains("after=1", firstPage.Headers.GetValues("Link").Single(), StringComparison.Ordinal);
        Assert.DoesNotContain("\n2024-06.r1", await firstPage.Content.ReadAsStringAsync(Cancellation), StringComparison.Ordinal);
        Assert.Equal("2024-06.r1", (string?)Assert.Single(lastPage["closes"]!.AsArray())!["name"]);

        (string Url, string Command)[] pairs =
        [
            ("closes", "closes"),
            ("bridge?from=2024-06&to=2024-06.r1&by=segment", "bridge 2024-06 2024-06.r1 --by segment"),
            ("runoff?from=2024-04&knownAt=2024-06.r1", "runoff --from 2024-04 --known-at 2024-06.r1"),
            ("backtest?asOf=2023-12&asOf=2024-03&until=2024-06&methods=mack",
                "backtest --as-of 2023-12,2024-03 --until 2024-06 --methods mack"),
            ("report?format=json&methods=mack&runoffMonths=2", "report --methods mack --runoff-months 2"),
        ];
        foreach (var (url, command) in pairs)
            Assert.Equal((await CommandAsync(command)).ToJsonString(), (await actuary.JsonAsync("/api/v1/" + url)).ToJsonString());
    }

    [Fact]
    public async Task Only_an_admin_closes_and_a_bad_request_names_its_cause()
    {
        await using var node = await Node.StartAsync(postgres);
        using var writer = await node.ClientAsync(Role.Write);
        await node.PostAsync(Samples.Claim("one"));

        Assert.Equal(HttpStatusCode.Forbidden, await writer.SendAsync(HttpMethod.Post, "/api/v1/closes?month=2024-06").StatusAsync());
        await node.Admin.SendAsync(HttpMethod.Post, "/api/v1/closes?month=June").RefusedAsync(400, "invalid-close", "'June'");
        await writer.AskAsync("/api/v1/bridge?from=2024-06").RefusedAsync(404, "unknown-close", "No month has been closed");
        await writer.AskAsync("/api/v1/bridge").RefusedAsync(400, "invalid-parameter", "'from' is required");
        await writer.AskAsync("/api/v1/runoff?from=2024-06&to=2024-01").RefusedAsync(400, "invalid-assumption", "'from' 2024-06");
        Assert.Empty((await writer.JsonAsync("/api/v1/closes"))["closes"]!.AsArray());
        using var page = await writer.AskAsync("/api/v1/report?methods=mack");
        Assert.Equal((HttpStatusCode.OK, "text/html"), (page.StatusCode, page.Content.Headers.ContentType?.MediaType));
    }
}
