using System.Globalization;
using System.Text.Json.Nodes;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using ClaimsLedger.Servers;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Cli.Tests;

/// <summary>A small book of two segments over five years, as a file and as a ledger in which December 2023 is closed.</summary>
public sealed class OptionsBook : IDisposable
{
    public const string FirstClose = "2023-12";

    private readonly ScratchFolder scratch = new();
    private Task<string>? ledger;

    public OptionsBook()
    {
        var simulator =
            new PortfolioSimulator { Segments = [.. SegmentProfile.Standard.Take(2)], From = new(2020, 1, 1), AsOf = new(2024, 12, 31) };
        File.WriteAllLines(Events, simulator.Claims(500).Select(WithInception).Select(line => line.ToJsonString()));

        File.WriteAllText(PathOf("misspelt.json"), """{"factors": [{"segment": "proprety", "age": 6, "factor": 2}]}""");

        var years = Enumerable.Range(2019, 6).ToList();
        string[] segments = ["motor-damage", "property"];
        var bySegment = segments.SelectMany(segment => years.Select(year => FormattableString.Invariant($"{segment},{year},400000")));
        File.WriteAllLines(PathOf("premium.csv"), ["segment,origin,premium", .. bySegment]);
        File.WriteAllLines(
            PathOf("one-premium.csv"), ["origin,premium", .. years.Select(year => FormattableString.Invariant($"{year},800000"))]);
    }

    public string Events => PathOf("claims.jsonl");

    public string PathOf(string file) => scratch.PathOf(file);

    public Task<string> LedgerAsync(PostgresServer postgres) => ledger ??= NewLedgerAsync(postgres);

    public async Task<string> NewLedgerAsync(PostgresServer postgres)
    {
        var address = await postgres.NewDatabaseAsync();
        await InProcess.JsonAsync("import", Events, "--ledger", address);
        await InProcess.JsonAsync("close", FirstClose, "--ledger", address);
        return address;
    }

    public void Dispose() => scratch.Dispose();

    private static JsonNode WithInception(ClaimEvent claimEvent)
    {
        var json = JsonNode.Parse(EventJson.ToJson(claimEvent))!;
        if (claimEvent is Occurred)
        {
            json["attributes"]!["written"] = claimEvent.Date.AddDays(-(claimEvent.Date.DayNumber * 37 % 365))
                .ToString("O", CultureInfo.InvariantCulture);
        }

        return json;
    }
}
