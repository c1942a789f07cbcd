using System.Net;
using System.Text.Json.Nodes;
using ClaimsLedger.Servers;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Web.Tests;

public class DocumentTests(PostgresServer postgres, LoadedNode shared) : LoadedNodeTest(postgres, shared)
{
    [Theory]
    [InlineData("reserves", "reserve")]
    [InlineData(
        "reserves?method=mack&asOf=2024-06-15&grain=quarter&by=segment&quantiles=0.5&quantiles=0.9&knownAt=2000",
        "reserve --method mack --as-of 2024-06-15 --grain quarter --by segment --quantiles 0.5,0.9 --known-at 2000")]
    [InlineData("triangles/incurred?yearEnd=june&segment=property", "triangle --measure incurred --year-end june --segment property")]
    [InlineData("intensities?segment=property&reopenedStates=false", "intensities --segment property --reopened-states false")]
    [InlineData("intensities", "intensities")]
    [InlineData("claims/2024%2F17?pooled", "claim 2024/17 --pooled")]
    public async Task A_route_gives_the_command_lines_document(string url, string command)
    {
        var expected = await Tool.JsonAsync([.. command.Split(' '), "--ledger", Node.Database]);

        Assert.Equal(expected.ToJsonString(), (await Admin.JsonAsync("/api/v1/" + url)).ToJsonString());
    }

    [Fact]
    public async Task A_table_comes_as_the_command_lines_csv_or_as_a_workbook()
    {
        var expected = (await Tool.RunAsync("occupancy", "--format", "csv", "--ledger", Node.Database)).Succeeded().Output;

        Assert.Equal(expected, await Admin.GetStringAsync("/api/v1/occupancy?format=csv", Cancellation));
        Assert.Equal("PK"u8.ToArray(), (await Admin.GetByteArrayAsync("/api/v1/reserves?format=xlsx", Cancellation))[..2]);
    }

    [Fact]
    public async Task A_results_basis_reproduces_it()
    {
        var first = await Admin.JsonAsync("/api/v1/reserves?method=chain-ladder&interest=0.04");

        AssertSameDocument(first, await Admin.JsonAsync("/api/v1/reserves?basis=" + Uri.EscapeDataString(first["basis"]!.ToJsonString())));
    }

    [Theory]
    [InlineData("reserves?as_of=2024-01-31", 400, "unknown-parameter", "Did you mean 'asOf'?")]
    [InlineData("reserves?AsOf=2024-01-31", 400, "unknown-parameter", "Did you mean 'asOf'?")]
    [InlineData("reserves?asOf=0201-01-31", 400, "invalid-selection", "'asOf' is '0201-01-31'")]
    [InlineData("reserves?asOf=2024-01-31&asOf=2023-01-31", 400, "invalid-parameter", "twice")]
    [InlineData("reserves?method=guess", 400, "unknown-method", "chain-ladder")]
    [InlineData("reserves?method=mack&sigmaRule=--none", 400, "invalid-assumption", "'sigmaRule' is '--none'")]
    [InlineData("reserves?segment=marine", 400, "unknown-segment", "'property'")]
    [InlineData("reserves?segment=%00", 400, "invalid-parameter", "NUL")]
    [InlineData("reserves?by=origin", 400, "invalid-parameter", "segment")]
    [InlineData("reserves?minPosition=-1", 400, "invalid-parameter", "whole number")]
    [InlineData("reserves?knownAt=999999", 400, "invalid-known-at", "'knownAt'")]
    [InlineData("reserves?basis=[", 400, "invalid-basis", "JSON")]
    [InlineData("reserves?method=cape-cod", 422, null, "exposure")]
    [InlineData("reserves/stream?segment=marine", 400, "unknown-segment", "marine")]
    [InlineData("triangles/sideways", 400, "invalid-assumption", "finalised")]
    [InlineData("triangles/paid?ago=3", 400, "unknown-parameter", "ago")]
    [InlineData("triangles/paid?minPosition=999999", 400, "invalid-parameter", "minPosition")]
    [InlineData("triangles/paid/claims?age=12", 400, "invalid-parameter", "'origin' is required")]
    [InlineData("triangles/paid/claims?origin=2024&age=24", 400, "invalid-parameter", "no cell")]
    [InlineData("triangles/paid/claims?origin=2024-Q1&age=12", 400, "invalid-parameter", "such as '2019'")]
    [InlineData("claims?limit=1001", 400, "invalid-parameter", "1000")]
    [InlineData("claims/nobody", 404, "unknown-claim", "nobody")]
    [InlineData("nothing", 404, "unknown-route", "openapi")]
    [InlineData("events", 405, "wrong-method", "POST")]
    public async Task A_bad_request_gets_a_problem_that_names_the_cause(string url, int status, string? code, string words)
    {
        using var response = await Admin.AskAsync("/api/v1/" + url);
        var problem = JsonNode.Parse(await response.Content.ReadAsStringAsync(Cancellation))!;

        Assert.Equal((status, "application/problem+json"), ((int)response.StatusCode, response.Content.Headers.ContentType?.MediaType));
        Assert.Contains(words, (string?)problem["detail"], StringComparison.Ordinal);
        Assert.Matches($"^{code ?? "[a-z-]+"}$", (string?)problem["code"]);
    }

    [Theory]
    [InlineData("/api/v1/reserves")]
    [InlineData("/api/v1/triangles/paid")]
    public async Task An_etag_spares_the_body_only_for_the_same_document(string url)
    {
        using var first = await Admin.AskAsync(url);
        var header = ("If-None-Match", $"\"other\", W/{first.Headers.ETag}");

        Assert.Equal(HttpStatusCode.NotModified, await Admin.SendAsync(HttpMethod.Get, url, header: header).StatusAsync());
        Assert.Equal(HttpStatusCode.OK, await Admin.SendAsync(HttpMethod.Get, url + "?segment=property", header: header).StatusAsync());
    }
}
