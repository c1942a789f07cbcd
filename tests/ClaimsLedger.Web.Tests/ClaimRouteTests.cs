using ClaimsLedger.Claims;
using ClaimsLedger.Servers;

namespace ClaimsLedger.Web.Tests;

public class ClaimRouteTests(PostgresServer postgres, LoadedNode shared) : LoadedNodeTest(postgres, shared)
{
    private static readonly IReadOnlyList<ClaimHistory> Claims = ClaimFold.FoldAll(LoadedNode.Events);

    [Fact]
    public async Task An_id_may_be_any_text()
    {
        foreach (var id in LoadedNode.AwkwardIds)
            Assert.Equal(id, (string?)(await Admin.JsonAsync($"/api/v1/claims/{Uri.EscapeDataString(id)}?asOf=2024-12-31"))["claimId"]);

        Assert.Equal("2024/17", (string?)(await Admin.JsonAsync("/api/v1/claims/2024/17"))["claimId"]);
        Assert.Equal("..", (string?)(await Admin.JsonAsync("/api/v1/claim?id=.."))["claimId"]);
    }

    [Fact]
    public async Task The_pages_of_a_search_hold_each_match_once()
    {
        var expected = Claims.Where(claim => claim is { Segment: "property", Latest.Status: ClaimStatus.Open })
            .Select(claim => claim.ClaimId).ToList();
        const string Search = "/api/v1/claims?segment=property&status=open&currency=none&limit=3";

        Assert.Equal(expected, await IdsAsync(Search));
        Assert.Equal(expected.Count, (int)(await Admin.JsonAsync(Search))["total"]!);
    }

    [Theory]
    [InlineData("search=UNb", "unborn")]
    [InlineData("search=%25", "%", "2024%2F17")]
    [InlineData("search=%27%22", "<b>'\"&")]
    [InlineData("search=_")]
    [InlineData("search=un&held=false")]
    public async Task A_search_takes_its_text_as_text(string query, params string[] ids) =>
        Assert.Equal(ids, await IdsAsync("/api/v1/claims?" + query));

    [Fact]
    public async Task Held_claims_are_listed_with_their_reasons()
    {
        var held = await Admin.AllPagesAsync("/api/v1/held?limit=1");

        Assert.Equal(
            [("unborn", "no-occurred", 70m), ("unheard", "no-reported", 0m)],
            held.Select(claim => ((string)claim["claimId"]!, (string)claim["hold"]!["reason"]!, (decimal)claim["paid"]!)));
    }

    [Theory]
    [InlineData("paid", "")]
    [InlineData("outstanding", "view=incremental&asOf=2024-08-17&segment=property")]
    [InlineData("open", "grain=year&developmentGrain=half&yearEnd=3&knownAt=1500")]
    public async Task The_claims_behind_each_cell_add_up_to_it(string measure, string query)
    {
        var triangle = await Admin.JsonAsync($"/api/v1/triangles/{measure}?{query}");
        var cells = triangle["values"]!.AsArray()
            .SelectMany((row, i) =>
                row!.AsArray().Select((value, j) => (Origin: triangle["origins"]![i], Age: triangle["ages"]![j], Value: (decimal)value!)))
            .ToList();

        Assert.InRange(cells.Count(cell => cell.Value != 0), 4, 100);
        foreach (var (origin, age, value) in cells)
        {
            var parts = (await Admin.AllPagesAsync($"/api/v1/triangles/{measure}/claims?origin={origin}&age={age}&limit=60&{query}"))
                .ConvertAll(claim => (decimal)claim["value"]!);
            Assert.Equal(value, parts.Sum());
            Assert.Equal(parts.OrderByDescending(Math.Abs), parts);
        }
    }

    private async Task<List<string>> IdsAsync(string url) =>
        (await Admin.AllPagesAsync(url)).ConvertAll(claim => (string)claim["claimId"]!);
}
