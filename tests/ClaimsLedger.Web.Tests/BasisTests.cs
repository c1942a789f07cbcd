using ClaimsLedger.Reserving;
using ClaimsLedger.Servers;
using ClaimsLedger.Store;

namespace ClaimsLedger.Web.Tests;

public class BasisTests(PostgresServer postgres)
{
    private const string Route = "/api/v1/basis";

    [Fact]
    public async Task A_change_reaches_every_node_and_is_kept()
    {
        const string Banded = """{"estimateBands":[10000]}""";
        await using var one = await Node.StartAsync(postgres);
        await using var other = await Node.StartAsync(one.Database);
        await one.PostAsync(Samples.Portfolio);
        using var actuary = await one.ClientAsync(Role.Admin, "actuary");
        await using var stream = await other.Admin.StreamAsync();

        await actuary.SendAsync(HttpMethod.Put, Route + "?reason=Year+end", """{"method": "mack"}""").JsonAsync();

        var expected = Samples.FreshReserve(Samples.Portfolio, """{"method": "mack"}""");
        AssertSameDocument(expected, await one.Admin.JsonAsync($"/api/v1/reserves?minPosition={Samples.Portfolio.Count}"));
        AssertSameDocument(
            expected, await stream.NextAsync(reserve => (string?)reserve["method"] == "mack" && (int)reserve["position"]! > 0));
        AssertSameDocument(expected, await other.Admin.JsonAsync("/api/v1/reserves?basis=live&asOf=2024-12-31"));
        AssertSameDocument(Samples.FreshReserve(Samples.Portfolio), await other.Admin.JsonAsync("/api/v1/reserves?asOf=2024-12-31"));

        await other.ChangeBasisAsync(Banded);

        var history = await one.Admin.AllPagesAsync(Route + "/history?limit=1");
        Assert.Equal([Banded, """{"method":"mack"}"""], history.Select(version => version["basis"]!.ToJsonString()));
        Assert.Equal(
            (1, "actuary", "Year end"), ((int)history[1]["version"]!, (string?)history[1]["changedBy"], (string?)history[1]["reason"]));
        await Eventually.TrueAsync(async () =>
            Equals(
                await PostgresServer.ExecuteAsync(one.Database, "select state_space from claimsledger.projection"),
                StateSpace.From(Basis.Parse(Banded)).Fingerprint));
        AssertSameDocument(Samples.FreshReserve(Samples.Portfolio, Banded), await other.Admin.JsonAsync("/api/v1/reserves"));
    }

    [Fact]
    public async Task A_change_that_is_not_valid_or_is_out_of_date_changes_nothing()
    {
        await using var node = await Node.StartAsync(postgres);
        using var read = await node.Admin.AskAsync(Route);
        var ifMatch = ("If-Match", read.Headers.ETag!.ToString());
        Task<HttpResponseMessage> PutAsync(string basis) => node.Admin.SendAsync(HttpMethod.Put, Route, basis, header: ifMatch);

        await PutAsync("""{"intrest": 0.03}""").RefusedAsync(400, "unknown-assumption", "intrest");
        await PutAsync("""{"interest": 3}""").RefusedAsync(400, "invalid-assumption", "'interest'");
        await PutAsync("""{"interest": 0.03, "yieldCurve": [0.01]}""").RefusedAsync(400, "invalid-assumption", "not both");
        await PutAsync("[]").RefusedAsync(400, "invalid-basis");
        await PutAsync("""{"interest": 0.03}""").JsonAsync();
        await PutAsync("""{"interest": 0.04}""").RefusedAsync(412, "basis-changed", "version 1");

        Assert.Equal("""{"interest":0.03}""", Assert.Single(await node.Admin.AllPagesAsync(Route + "/history"))["basis"]!.ToJsonString());
    }

    [Fact]
    public async Task A_basis_that_cannot_be_fitted_leaves_the_last_good_figure_marked_stale()
    {
        await using var node = await Node.StartAsync(postgres);
        var good = await node.ReserveAfterAsync(Samples.Portfolio);

        await node.ChangeBasisAsync("""{"method": "cape-cod"}""");

        var stale = await node.Admin.JsonAsync("/api/v1/reserves");
        Assert.Equal(good["total"]!.ToJsonString(), stale["total"]!.ToJsonString());
        Assert.Contains("exposure", (string?)stale["stale"]!["message"], StringComparison.Ordinal);
        Assert.NotNull((await node.Admin.JsonAsync("/api/v1/reserves?segment=property"))["stale"]);
        Assert.Equal("degraded", (string?)(await node.Admin.JsonAsync("/health/ready"))["status"]);
        var position = await node.PostAsync(Samples.Claim("new"));
        await node.Admin.AskAsync($"/api/v1/reserves?minPosition={position}").RefusedAsync(503, "reserve-behind", "exposure");

        await node.ChangeBasisAsync("{}");

        AssertSameDocument(
            Samples.FreshReserve([.. Samples.Portfolio, .. Samples.Claim("new")]), await node.Admin.JsonAsync("/api/v1/reserves"));
    }

    [Fact]
    public async Task A_basis_that_takes_too_long_does_not_hold_up_the_next()
    {
        await using var node = await Node.StartAsync(postgres);
        await node.ReserveAfterAsync(Samples.Portfolio);
        var endless = Basis.Parse("""{"method": "bootstrap", "grain": "month", "simulations": 5000000}""");
        await new BasisHistory(node.Ledger).ChangeAsync(endless, 0, "test", null, Cancellation);
        await Task.Delay(300, Cancellation);

        await node.ChangeBasisAsync("""{"method": "chain-ladder"}""");

        Assert.Equal("chain-ladder", (string?)(await node.Admin.JsonAsync("/api/v1/reserves"))["method"]);
    }
}
