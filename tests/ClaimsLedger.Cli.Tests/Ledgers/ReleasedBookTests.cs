using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Nodes;
using ClaimsLedger.Reserving;
using ClaimsLedger.Servers;
using ClaimsLedger.Store;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Cli.Tests;

/// <summary>
/// A ledger of three thousand claims that version 0.1.0 wrote, and what that version answered on it. A later version may add
/// keys to a document and reword a message. Nothing in <c>tests/released/0.1.0-book</c> is ever changed.
/// </summary>
public sealed class ReleasedBookTests(PostgresServer postgres, ReleasedBookTests.Restored restored)
    : IClassFixture<ReleasedBookTests.Restored>
{
    // Processors differ in the last bits of a vector sum or a logarithm, and an iterative fit carries that on.
    private const double RelativeTolerance = 1e-9;
    private const double AbsoluteTolerance = 1e-6;

    private static readonly string Folder = Path.Combine(Checkout.Root, "tests", "released", "0.1.0-book");
    private static readonly string[] Prose = ["message", "reason", "label"];
    private static readonly Lazy<Dictionary<string, string>> Results = new(ReadResults);

    public static TheoryData<string> Commands => [.. File.ReadLines(PathOf("commands.txt"))];

    [Theory]
    [MemberData(nameof(Commands))]
    public async Task A_command_gives_the_released_document(string command)
    {
        var arguments = command.Split(' ').Select(word => word.StartsWith("./", StringComparison.Ordinal) ? PathOf(word) : word);

        var document = await RunAsync([.. arguments, .. LaterSwitchesOff(command), .. AsReleased(command)]);
        if (command.Contains("compare", StringComparison.Ordinal))
            document["basis"]!["candidates"] = new JsonArray();

        // That version said what it had not used only under `reserve`.
        if (!command.StartsWith("reserve", StringComparison.Ordinal))
            DropRemarksOnUnused(document);
        AssertHolds(JsonNode.Parse(Results.Value[command]), document);
    }

    [Fact]
    public async Task Every_close_reproduces()
    {
        var closes = (await RunAsync("closes"))["closes"]!.AsArray();

        Assert.Equal(16, closes.Count);
        foreach (var name in closes.Select(close => (string)close!["name"]!))
        {
            var frozen = (await RunAsync("closes", name))["figures"]!;

            // A close keeps only the assumptions that it used, so it has none left over to remark on.
            DropRemarksOnUnused(frozen);
            AssertHolds(frozen, await RunAsync("reserve", "--known-at", name));
        }
    }

    [Theory]
    [InlineData("transactions.csv.gz", null)]
    [InlineData("extract-2023.csv", "2023-12-31")]
    [InlineData("extract-2024.csv", "2024-12-31")]
    [InlineData("late.jsonl", null)]
    public async Task A_file_imports_again_as_nothing(string file, string? extractDate)
    {
        string[] dating = extractDate is null ? [] : ["--extract-date", extractDate];

        var again = await RunAsync(["import", PathOf(file), .. dating]);

        Assert.Equal((0, 0), ((int)again["accepted"]!, (int)again["rejected"]!));
    }

    [Fact]
    public async Task The_stored_sums_equal_a_replay_and_the_live_basis_is_kept()
    {
        var verified = await RunAsync("verify");
        await using var ledger = await PostgresServer.OpenAsync(await restored.AddressAsync(postgres));
        var live = await new BasisHistory(ledger).CurrentAsync(TestContext.Current.CancellationToken);

        Assert.Equal((2_927, 0), ((int)verified["claims"]!, (int)verified["differenceCount"]!));
        Assert.Equal((1, "Fewer states"), (live.Version, live.Reason));
        Assert.Equal("""{"interest":0.02,"paidShareBands":[0.2,0.6]}""", live.Basis.ToJsonString());
    }

    /// <summary>Where a command runs every method: the ones that version had, ranked as it ranked them.</summary>
    private static string[] AsReleased(string command)
    {
        const string First = "multi-state,disability-annuity,chain-ladder";
        const string Rest = "mack,munich,bootstrap,bornhuetter-ferguson,benktander,cape-cod,ppci,ppcf,claim-counts,dynamic";
        return command.Split(' ') switch
        {
            ["reserve", "--method", "compare", ..] => ["--candidates", $"{First},{Rest}", "--rank-by", "cv"],
            ["backtest", .. var options] when !options.Contains("--methods") => ["--methods", $"{First},chain-ladder:incurred,{Rest}"],
            _ => [],
        };
    }

    private static string PathOf(string file) => Path.Combine(Folder, file);

    // A bridge takes its basis from a close, which must turn them off by itself.
    private static IEnumerable<string> LaterSwitchesOff(string command)
    {
        var method = command.Split(' ').SkipWhile(word => word != "--method").Skip(1).FirstOrDefault();
        var read = command.StartsWith("backtest", StringComparison.Ordinal)
            ? ReserveBasis.All
            : ReserveBasis.UsedBy(Basis.Default.With(ReserveBasis.Method, method ?? "multi-state"));
        var switches = command.StartsWith("bridge", StringComparison.Ordinal) ? [] : AdjustmentAssumptions.Switches.Where(read.Contains);
        return switches.SelectMany(later => (string[])[later.Flag, "false"]);
    }

    private static void DropRemarksOnUnused(JsonNode document) =>
        document["notes"]?.AsArray().RemoveAll(note => (string?)note!["code"] == "unused-assumption");

    private static Dictionary<string, string> ReadResults()
    {
        using var reader = new StreamReader(new GZipStream(File.OpenRead(PathOf("results.jsonl.gz")), CompressionMode.Decompress));
        return File.ReadLines(PathOf("commands.txt")).ToDictionary(command => command, _ => reader.ReadLine()!);
    }

    private static void AssertHolds(JsonNode? released, JsonNode? now)
    {
        var place = released?.GetPath();
        Assert.True(released?.GetValueKind() == now?.GetValueKind(), $"{place} was {released?.ToJsonString()}, and is {now}.");
        switch (released)
        {
            case JsonObject properties:
                foreach (var (name, value) in properties.Where(property => !IsProse(property)))
                    AssertHolds(value, now![name]);
                break;
            case JsonArray items:
                Assert.True(items.Count == now!.AsArray().Count, $"{place} had {items.Count} items, and is {now.ToJsonString()}.");
                foreach (var (item, itemNow) in items.Zip(now.AsArray()))
                    AssertHolds(item, itemNow);
                break;
            case JsonValue number when number.GetValueKind() == JsonValueKind.Number:
                var allowed = AbsoluteTolerance + RelativeTolerance * Math.Abs((double)number);
                Assert.True(Math.Abs((double)number - (double)now!) <= allowed, $"{place} was {number}, and is {now}.");
                break;
            default:
                Assert.True(JsonNode.DeepEquals(released, now), $"{place} was {released}, and is {now}.");
                break;
        }
    }

    private static bool IsProse(KeyValuePair<string, JsonNode?> property) => property.Value is JsonValue && Prose.Contains(property.Key);

    private async Task<JsonNode> RunAsync(params string[] command) =>
        await InProcess.JsonAsync([.. command, "--ledger", await restored.AddressAsync(postgres)]);

    /// <summary>One copy of the ledger for all the tests, none of which changes it.</summary>
    public sealed class Restored
    {
        private Task<string>? address;

        public Task<string> AddressAsync(PostgresServer postgres)
        {
            Assert.SkipUnless(PostgresServer.IsInstalled, "PostgreSQL's programs are not installed.");
            return address ??= postgres.RestoreAsync(PathOf("ledger.dump"));
        }
    }
}
