using System.Text.Json.Nodes;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Cli.Tests;

/// <summary>From a file to a reserve, through the real program and a private PostgreSQL cluster.</summary>
public sealed class MainJobTests : IDisposable
{
    private const string Claims = """
        claimId,type,date,amount,outstanding
        A,occurred,2022-03-01,,
        A,reported,2022-04-01,,
        A,case-estimate-changed,2022-04-01,,1000
        A,paid,2022-09-01,300.50,
        A,settled,2023-02-01,900,
        A,paid,2023-03-01,-50,
        B,occurred,2023-05-01,,
        B,reported,2023-06-01,,
        B,case-estimate-changed,2023-06-01,,2000
        B,paid,2023-12-01,601,
        H,paid,2023-01-01,70,
        """;

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task A_ledger_and_its_file_give_the_same_documents()
    {
        Assert.SkipUnless(Servers.PostgresServer.IsInstalled, "PostgreSQL's server programs are not installed.");
        var (file, ledger) = (scratch.PathOf("claims.csv.gz"), scratch.PathOf("ledger"));
        (await Tool.RunAsync("simulate", "--events", "5000", "--seed", "3", "--as-of", "2024-12-31", "--output", file)).Succeeded();

        var imported = await Tool.JsonAsync("import", file, "--ledger", ledger);

        Assert.InRange((long)imported["accepted"]!, 5_000, 5_100);
        string[][] analyses =
        [
            ["reserve"],
            ["reserve", "--as-of", "2022-06-17", "--by", "segment"],
            ["triangle", "--measure", "finalised", "--grain", "quarter", "--where", "region=north"],
            ["intensities", "--segment", "liability"],
            ["claim", "C-0000002"],
        ];
        foreach (var analysis in analyses)
        {
            var documents =
                await Task.WhenAll(Tool.JsonAsync([.. analysis, "--events", file]), Tool.JsonAsync([.. analysis, "--ledger", ledger]));
            Assert.Equal(imported["position"]!.ToString(), documents[1]["position"]!.ToString());
            Assert.Equal(documents[0].ToJsonString(), WithoutStamps(documents[1]).ToJsonString());
        }
    }

    [Fact]
    public async Task The_chain_ladder_is_the_one_worked_by_hand()
    {
        var reserve = await Tool.JsonAsync("reserve", "--method", "chain-ladder", "--events", scratch.Write("claims.csv", Claims));

        // 2022 went from 300.50 to 1,150.50, and 2023 stands at 601.
        Assert.Equal(601 * 1150.5 / 300.5 - 601, (double)reserve["total"]!["reserve"]!, tolerance: 1e-9);
        Assert.Equal(
            ("2023-12-31", 1751.5m, 1399m),
            ((string)reserve["asOf"]!, (decimal)reserve["total"]!["paid"]!, (decimal)reserve["total"]!["caseOutstanding"]!));
        Assert.Equal((1, 70m), ((int)reserve["held"]!["claims"]!, (decimal)reserve["held"]!["paid"]!));
    }

    [Fact]
    public async Task A_results_basis_reproduces_it()
    {
        var file = scratch.Write("claims.csv", Claims);
        var first = await Tool.JsonAsync("reserve", "--events", file, "--interest", "0.03", "--grain", "half", "--kernel", "gaussian");

        var again =
            await Tool.JsonAsync("reserve", "--events", file, "--basis", scratch.Write("basis.json", first["basis"]!.ToJsonString()));

        Assert.True((double)first["total"]!["discountedReserve"]! < (double)first["total"]!["reserve"]!);
        Assert.Equal(first.ToJsonString(), again.ToJsonString());
    }

    [Theory]
    [InlineData("A", "settled", 1150.5, "payment-on-closed-claim")]
    [InlineData("H", "held", 70, null)]
    public async Task A_claim_shows_its_state_and_anomalies(string id, string state, double paid, string? anomaly)
    {
        var claim = await Tool.JsonAsync("claim", id, "--events", scratch.Write("claims.csv", Claims));

        Assert.Equal((state, paid), ((string)claim["state"]!, (double)claim["paid"]!));
        Assert.Equal(anomaly, (string?)claim["anomalies"]!.AsArray().SingleOrDefault()?["kind"]);
        Assert.Equal(state != "held", claim["reserve"] is not null);
    }

    [Fact]
    public async Task A_triangle_as_a_table_and_as_csv()
    {
        var file = scratch.Write("claims.csv", Claims);

        var runs =
            await Task.WhenAll(Tool.RunAsync("triangle", "--events", file), Tool.RunAsync("triangle", "--events", file, "--format", "csv"));

        Assert.Matches(@"2022 +300\.50 +1,150\.50", runs[0].Succeeded().Output);
        Assert.Contains("Valued at 2023-12-31. Held and left out: 1 claim(s), 70.00 paid", runs[0].Output, StringComparison.Ordinal);
        Assert.Equal(
            ["origin,12,24", "2022,300.5,1150.5", "2023,601,"],
            runs[1].Output.TrimStart('\uFEFF').Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries));
    }

    [Theory]
    [InlineData("reserve --method guess", "no method 'guess'")]
    [InlineData("reserve --as-of 31/12/2023", "--as-of is '31/12/2023'")]
    [InlineData("reserve --colour", "--colour")]
    [InlineData("reserve --legder postgres://me:secret@localhost/claims", "postgres://me:***@localhost")]
    [InlineData("reserve --known-at 5", "different sources")]
    [InlineData("triangle --measure payed", "--measure is 'payed'")]
    [InlineData("claim Z", "no claim 'Z'")]
    public async Task Bad_usage_is_refused_with_its_cause(string arguments, string cause) =>
        (await Tool.RunAsync([.. arguments.Split(' '), "--events", scratch.Write("claims.csv", Claims)])).Refused(cause);

    [Fact]
    public async Task A_flag_for_reading_files_is_refused_where_the_source_is_a_ledger() =>
        (await Tool.RunAsync("reserve", "--sheet", "2024")).Refused("--sheet says how to read a file");

    private static JsonNode WithoutStamps(JsonNode document)
    {
        (document as JsonObject)?.Remove("position");
        (document as JsonObject)?.Remove("recordedAt");
        foreach (var child in (document as JsonObject)?.Select(pair => pair.Value) ?? document as JsonArray ?? [])
        {
            if (child is not null)
                WithoutStamps(child);
        }

        return document;
    }
}
