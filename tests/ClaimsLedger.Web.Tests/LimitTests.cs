using System.Net;
using ClaimsLedger.Servers;
using ClaimsLedger.Store;
using Microsoft.Extensions.DependencyInjection;

namespace ClaimsLedger.Web.Tests;

public class LimitTests(PostgresServer postgres)
{
    // Many minutes of work.
    private const string Endless = "/api/v1/reserves?method=bootstrap&grain=month&simulations=5000000";

    [Fact]
    public async Task Costly_analyses_are_bounded_stop_when_the_client_leaves_and_hold_up_nothing_else()
    {
        await using var node = await StartAsync(new() { AnalysesAtOnce = 1, AnalysesWaiting = 1 });
        await node.PostAsync(Samples.Portfolio);
        var work = node.Server.Services.GetRequiredService<CostlyWork>();
        using var leave = new CancellationTokenSource();
        Task<HttpResponseMessage>[] asked = [.. Enumerable.Range(0, 3).Select(_ => node.Admin.GetAsync(Endless, leave.Token))];

        await (await Task.WhenAny(asked)).RefusedAsync(503, "busy");
        Assert.Equal(Samples.Portfolio.Count + 3, (int)(await node.ReserveAfterAsync(Samples.Claim("new")))["position"]!);
        Assert.Single(await node.Admin.AllPagesAsync("/api/v1/claims?search=new"));
        Assert.Equal((1, 2), (work.Running, asked.Count(reply => !reply.IsCompleted)));

        await leave.CancelAsync();

        await Eventually.TrueAsync(() => work.Running == 0);
        await node.Admin.JsonAsync("/api/v1/triangles/paid");
    }

    [Fact]
    public async Task An_analysis_is_stopped_at_its_time_limit()
    {
        await using var node = await StartAsync(new() { AnalysisTime = TimeSpan.FromMilliseconds(300) });
        await node.PostAsync(Samples.Portfolio);

        await node.Admin.AskAsync(Endless).RefusedAsync(503, "too-slow", "0.3 s");
    }

    [Fact]
    public async Task A_key_past_its_rate_is_refused_and_other_keys_and_the_probes_are_not()
    {
        await using var node = await StartAsync(new() { RequestsPerMinute = 3 });
        using var greedy = await node.ClientAsync(Role.Read);
        for (var i = 0; i < 3; i++)
            await greedy.JsonAsync("/api/v1/basis");

        var refused = greedy.AskAsync("/api/v1/basis");

        Assert.InRange((await refused).Headers.RetryAfter!.Delta!.Value.TotalSeconds, 1, 60);
        await refused.RefusedAsync(429, "rate-limited", "3 requests a minute");
        await node.Admin.JsonAsync("/api/v1/basis");
        for (var i = 0; i < 5; i++)
            Assert.Equal(HttpStatusCode.OK, await greedy.AskAsync("/health/live").StatusAsync());
    }

    private Task<Node> StartAsync(ServerLimits limits) => Node.StartAsync(postgres, new ServerOptions { Limits = limits });
}
