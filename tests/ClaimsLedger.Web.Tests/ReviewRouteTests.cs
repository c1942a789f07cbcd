using System.Net;
using ClaimsLedger.Claims;
using ClaimsLedger.Servers;
using ClaimsLedger.Store;

namespace ClaimsLedger.Web.Tests;

public class ReviewRouteTests(PostgresServer postgres)
{
    private const string Premium = "/api/v1/premium", Approval = "/api/v1/closes/2024-12/approval";

    [Fact]
    public async Task Premium_is_stored_and_restated_a_close_is_approved_and_each_is_on_record()
    {
        await using var node = await Node.StartAsync(postgres);
        using var ann = await node.ClientAsync(Role.Actuary, "ann");
        using var bob = await node.ClientAsync(Role.Actuary, "bob");
        await node.ReserveAfterAsync(Samples.Claim("one").Select(e => e is Occurred loss ? loss with { Currency = "EUR" } : e));
        Task<HttpResponseMessage> ImportAsync(string query, string body) => ann.SendAsync(HttpMethod.Post, Premium + query, body);
        async Task<IEnumerable<decimal>> AmountsAsync(string query) =>
            (await bob.JsonAsync(Premium + query))["premium"]!.AsArray().Select(period => (decimal)period!["amount"]!);

        await ImportAsync("?dryRun=true", "period,premium\n2024,1").JsonAsync();
        await ImportAsync("", "segment,period,premium\nproprety,2024,1").RefusedAsync(400, "unknown-segment", "'property'");
        await ImportAsync("?currency=USD", "period,premium\n2024,1").RefusedAsync(400, "invalid-premium", "'USD'", "EUR");
        await ImportAsync("", """[{"segment": "property", "period": "2024", "premium": 10000}]""").JsonAsync();
        Assert.Equal(HttpStatusCode.Created, await ann.SendAsync(HttpMethod.Post, "/api/v1/closes?month=2024-12").StatusAsync());
        var restated = await ImportAsync("?reason=Audit", "period,premium\n2024,20000").JsonAsync();

        Assert.Equal((1, 2), ((int)restated["restated"]!, (int)restated["version"]!));
        Assert.Equal([20_000], await AmountsAsync(""));
        Assert.Equal([10_000, 20_000], await AmountsAsync("?superseded=true"));
        Assert.Equal([10_000], await AmountsAsync("?knownAt=2024-12"));
        var live = await bob.JsonAsync("/api/v1/reserves");
        Assert.Equal((2, 20_000m), ((int)live["premiumVersion"]!, (decimal)live["total"]!["premium"]!));

        await ann.SendAsync(HttpMethod.Post, Approval).RefusedAsync(403, "own-close", "a second person");
        await bob.SendAsync(HttpMethod.Post, "/api/v1/closes/2023-12/approval").RefusedAsync(404, "unknown-close", "'2024-12'");
        Assert.Equal("bob", (string?)(await bob.SendAsync(HttpMethod.Post, Approval + "?reason=Agreed").JsonAsync())["approvedBy"]);
        await node.Admin.SendAsync(HttpMethod.Post, Approval).RefusedAsync(409, "already-approved", "'bob'");

        var changes = (await ann.JsonAsync("/api/v1/changes?limit=3"))["changes"]!.AsArray();
        Assert.Equal(
            ["approval bob Agreed", "premium ann Audit", "close ann "],
            changes.Select(change => $"{change!["kind"]} {change["by"]} {change["reason"]}"));
    }
}
