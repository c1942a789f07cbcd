using System.Text.Json.Nodes;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Cli.Tests;

public sealed class TriangleFileCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    [Fact]
    public async Task A_results_basis_reproduces_it_with_the_exposure_and_the_judgements_in_it()
    {
        string[] source =
            ["reserve", "--incurred", folder.Write("i.csv", "origin,1,2,3\n1,100,60,40\n2,200,120\n3,300\n"), "--incremental"];
        var premium = folder.Write("premium.csv", "origin,premium\n1,200\n2,500\n3,1000\n");

        var first = await Tool.JsonAsync(
        [
            .. source, "--grain", "quarter", "--method", "bornhuetter-ferguson", "--exposure", premium, "--loss-ratio", "0.8",
            "--factors", "6=2:late claim",
        ]);
        var again = await Tool.JsonAsync([.. source, "--basis", folder.Write("basis.json", first["basis"]!.ToJsonString())]);

        Assert.Equal(400 * 0.5 + 800 * (1 - 1 / 3.2), (double)first["total"]!["reserve"]!, tolerance: 1e-9);
        Assert.True(JsonNode.DeepEquals(first, again));
    }

    [Fact]
    public async Task A_long_file_is_cut_at_the_valuation_date_and_run_by_segment()
    {
        var file = folder.Write(
            "long.csv", "Co,AY,Yr,Cum\na,2018,2018,10\na,2018,2019,15\na,2019,2019,20\na,2019,2020,99\nb,2019,2019,5\n");

        var result = await Tool.JsonAsync(
            "reserve", "--triangle", file, "--column", "origin=AY", "--column", "development=Yr", "--column", "paid=Cum",
            "--column", "segment=Co", "--as-of", "2019-12-31", "--by", "segment", "--method", "mack");

        Assert.Equal(10, (double)result["segments"]![0]!["total"]!["reserve"]!);
        Assert.Equal("no-development", (string?)result["segments"]![1]!["errorCode"]);
    }

    [Fact]
    public async Task Exposure_serves_beside_claim_events()
    {
        var events = folder.Write(
            "claims.csv",
            "claimId,type,date,amount\na,occurred,2018-02-01,\na,reported,2018-02-01,\na,paid,2018-03-01,60\na,paid,2019-03-01,40\n");

        var result = await Tool.JsonAsync(
            "reserve", "--events", events, "--as-of", "2019-12-31", "--method", "bornhuetter-ferguson", "--loss-ratio", "0.5",
            "--exposure", folder.Write("premium.csv", "origin,exposure\n2018,200\n2019,300\n"));

        Assert.Equal(0.4 * 150, (double)result["total"]!["reserve"]!, tolerance: 1e-9);
    }

    [Fact]
    public async Task A_bad_cell_exits_with_its_file_row_and_column() =>
        (await Tool.RunAsync("reserve", "--method", "mack", "--paid", folder.Write("p.csv", "origin,12,24\n2018,1,two\n2019,3,\n")))
            .Refused("p.csv, row 2, column '24'", "'two' is not a number");

    public void Dispose() => folder.Dispose();
}
