using System.Text.Json.Nodes;
using ClaimsLedger.Reserving;
using ClaimsLedger.Servers;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Cli.Tests;

/// <summary>Each option means in every analysis what it means in <c>reserve</c>, or is refused. It is never passed over.</summary>
public sealed class EveryOptionTests(PostgresServer postgres, OptionsBook book) : IClassFixture<OptionsBook>
{
    // In mid-year, so that an origin is unfinished.
    private const string Date = "2024-06-30";

    private static readonly string[] Rows =
    [
        "--pooled --grain half --year-end 6 --interest 0.03 --quantiles 0.1,0.9 --risk-margin 0.8",
        "--segment property --yield-curve 0.02,0.03 --past-inflation 0.02 --future-inflation 0.08 --development-trend false",
        "--where region=west --amount-model fixed --estimate-bands 2000 --paid-bands 1000 --reopened-states false",
        "--revision-bands 3 --paid-share-bands 0.5 --duration-bands 4 --state-attribute region --horizon 30",
        "--kernel gaussian --bandwidth 4 --bandwidth-rule fixed --boundary-correction false",
        "--credible-exposure 100 --half-life 12 --phase-in 2 --estimation-window 36",
        "--case-adequacy false --find-catastrophes false --extract-weights false --pool-thin-states false",
        "--bound-variance false --systemic-error false",
        "--catastrophes 2024-02-01..2024-02-20 --catastrophe-attribute cause=catastrophe --correlation 0.5",
        "--net --retention 5000 --limit 20000 --quota-share 0.2",
        """--ceded --treaties [{"segment":"property","origins":[2023,2024],"retention":3000}]""",
        "--origin-basis report --cost-type none --history-from 2021-12-31",
        "--origin-basis underwriting --inception-attribute written",
        "--method chain-ladder --measure incurred --earned --net --retention 5000",
        "--method chain-ladder --origin-basis report --development-grain quarter --average simple --last-periods 3",
        "--method chain-ladder --drop-high --drop-low --exclude 2022@6:Late,large --exclude-diagonal 2022 --factors 42=1.02",
        "--method mack --tail exponential --tail-periods 5 --tail-from 6 --tail-to 30",
        "--method mack --tail 1.02 --sigma-rule log-linear --last-sigma 1 --tail-sigma 1 --tail-error 0.01",
        "--method munich --tail 1.02 --incurred-tail 1.01",
        """--method chain-ladder --tails 1.03:Latent""",
        """--method benktander --exposure ./premium.csv --loss-ratio {"2023":0.8,"default":0.7}""",
        "--method bootstrap --simulations 20 --seed 3 --process poisson",
        "--method bornhuetter-ferguson --exposure ./premium.csv --loss-ratio 0.7 --earned",
        "--method bornhuetter-ferguson --exposure ./one-premium.csv",
        "--method benktander --exposure ./one-premium.csv --pooled --iterations 3",
        "--method cape-cod --exposure ./premium.csv --decay 0.8 --loss-trend 0.03",
        "--method ppci --simulations 10 --inflation-breaks 2021",
        "--method ppcf --simulations 10 --late-operational-time 0.8 --develop-beyond 1 --net --quota-share 0.5",
        "--method claim-counts --fit least-squares --reporting-rate 9 --settlement-rate 2 --void-rate 0.2 --average-cost 5000",
        "--method claim-counts --prior-min 10 --prior-max 400 --updating chained --cost-model panjer --claim-sizes 1000,9000",
        "--method claim-counts --catastrophes 2024-02-01=0.1 --catastrophe-reporting-rate 20 --catastrophe-settlement-rate 1",
        "--method claim-counts --origin-basis underwriting --inception-attribute written --inception-weights 3,1 --policy-months 12",
        "--method dynamic --simulations 3 --covariates region --large-threshold 30000 --bootstrap-claims false --net --retention 5000",
        "--method disability-annuity --degree-attribute a --death-attribute b --birth-attribute c --benefit-attribute d "
        + "--threshold-age 24 --expiry-age 65 --makeham 0.001,0.0001,1.09 --technical-interest 0.01",
        """--method mack --segments {"property":{"method":"multi-state"},"motor-damage":{"tail":1.01}}""",
        """--method chain-ladder --judged-at 2023-12 --factors 24=1.1""",
        """--method selected --earned --error-from mack --selections [{"weights":{"chain-ladder:incurred":0.5,"multi-state":0.5}}]""",
        "--method paid-and-case --exposure ./premium.csv --tail 1.01 --cash-flows-by-origin",
        "--method expected-loss --exposure ./premium.csv --rate-changes 2022=0.1 --on-level whole-years --law-changes 2023-07=-0.1",
        "--method berquist-sherman --adjust both --severity-trend 0.05 --drop-highest 2 --drop-lowest 0",
        "--method clark --growth-curve weibull --clark-form ldf --max-age 120",
        """--method chain-ladder --pattern {"12":2,"36":1.1}""",
        "--method chain-ladder --group-pattern",
        "--method chain-ladder --basis ./misspelt.json",
        "--method chain-ladder --net",
    ];

    // These choose the claims, and are no part of a basis.
    private static readonly string[] Selecting = ["--segment", "--where"];

    private static readonly (string[] Command, IReadOnlyList<Assumption> Assumptions)[] WithoutReserve =
    [
        (["triangle"], TriangleAnalysis.OfKnownCells),
        (["occupancy"], OccupancyAnalysis.Instance.Assumptions),
        (["diagnose"], DiagnoseAnalysis.Instance.Assumptions),
        (["intensities"], IntensitiesAnalysis.Instance.Assumptions),
        (["claim", "C-0000002"], ClaimEnquiry.Assumptions),
    ];

    public static TheoryData<string> Options => [.. Rows];

    [Fact]
    public async Task The_table_has_every_assumption_of_a_reserve()
    {
        var help = (await Tool.RunAsync("close", "--help-all")).Succeeded().Output.Split('\n').Select(line => line.Trim().Split(' ')[0]);
        var assumptions = help.Intersect(ReserveAnalysis.Instance.Assumptions.Select(assumption => assumption.Flag)).ToList();

        Assert.Contains("--tail", assumptions);
        Assert.Equal(["--candidates", "--rank-by"], assumptions.Except(Rows.SelectMany(row => row.Split(' '))));
    }

    [Fact]
    public async Task A_groups_pattern_is_that_of_the_date_that_is_valued()
    {
        string[] options = ["--method", "chain-ladder", "--group-pattern", "--year-end", "6", "--by", "segment"];
        async Task<double> OfLastSegmentAsync(string[] command, Func<JsonNode, JsonNode?> figureOf) =>
            (double)figureOf(JsonNode.Parse((await RunAsync([.. command, .. options])).Succeeded().Output)!["segments"]![1]!)!;

        var reserve = await OfLastSegmentAsync(["reserve", "--as-of", Date], it => it["total"]!["reserve"]);

        Assert.Equal(reserve, await OfLastSegmentAsync(["backtest", "--as-of", Date], it => it["methods"]![0]!["reserve"]), 0.01);
        string[] runoff = ["runoff", "--from", Date[..7], "--to", "2024-08"];
        Assert.Equal(reserve, await OfLastSegmentAsync(runoff, it => it["months"]![0]!["reserve"]), 0.01);
    }

    [Theory]
    [MemberData(nameof(Options))]
    public async Task An_analysis_values_as_reserve_does_or_refuses(string row)
    {
        var options = WordsOf(row);
        var method = options.SkipWhile(word => word != "--method").Skip(1).FirstOrDefault() ?? "multi-state";
        var others = Without(options, "--method");
        var reserve = await RunAsync(["reserve", "--as-of", Date, .. options]);

        // A comparison weighs like with like, and so does a back-test by underwriting period.
        var earned = await RunAsync(["reserve", "--as-of", Date, .. Without(options, "--earned"), "--earned"]);
        string[] backtest = ["backtest", "--as-of", Date, "--methods", method, .. others];
        var tested = await MovesYearEndAsync(backtest) ? await RunAsync(["reserve", "--as-of", Date, "--year-end", "6", .. options])
            : options.Contains("underwriting") ? earned
            : reserve;

        await AssertSameAsync(reserve, ["runoff", "--from", Date[..7], "--to", Date[..7], .. options], it => it["months"]![0]!["reserve"]);
        await AssertSameAsync(tested, backtest, it => FirstOf(it["methods"]));
        await AssertSameAsync(earned, ["reserve", "--as-of", Date, "--method", "compare", "--candidates", method, .. others], Ranked);
        await AssertSameAsync(
            reserve,
            ["report", "--as-of", Date, "--runoff-months", "1", "--methods", "chain-ladder", .. options],
            it => it["reserve"]!["total"]!["reserve"]);
        // A close is of whole segments.
        var closed = options.Contains("--where") ? new ToolRun(2, "", "") : reserve;
        await AssertSameAsync(closed, ["close", Date[..7], "--reason", "Again", .. options], it => it["total"]!["reserve"]);
        await AssertSameAsync(closed, ["bridge", OptionsBook.FirstClose, "--as-of", Date, .. options], it => it["closing"]);

        static JsonNode? FirstOf(JsonNode? methods) => methods!.AsArray().FirstOrDefault()?["reserve"];

        static JsonNode? Ranked(JsonNode comparison) => FirstOf(comparison["ranking"]);
    }

    [Theory]
    [MemberData(nameof(Options))]
    public async Task Another_analysis_takes_the_same_view_and_names_what_it_does_not_read(string row)
    {
        var options = Without(WordsOf(row), Selecting);
        var run = await RunAsync(["reserve", "--as-of", Date, .. options]);
        if (run.ExitCode != 0)
            return;

        var reserve = JsonNode.Parse(run.Output)!;
        var flags = options.Where(IsFlag).ToDictionary(KeyOf);
        Assert.All(flags.Keys, key => Assert.True(reserve["basis"]![key] is not null, $"The reserve's basis lacks {key}."));
        var path = book.PathOf("basis.json");
        var given = new JsonObject(flags.Keys.Select(key => KeyValuePair.Create(key, reserve["basis"]![key]?.DeepClone())));
        await File.WriteAllTextAsync(path, given.ToJsonString(), TestContext.Current.CancellationToken);

        foreach (var (command, assumptions) in WithoutReserve)
        {
            var document = JsonNode.Parse((await RunAsync([.. command, "--as-of", Date, "--basis", path])).Succeeded().Output)!;

            var remarks = document["notes"]!.AsArray().Where(note => (string?)note!["code"] == "unused-assumption");
            var named = remarks.SelectMany(note => ((string)note!["message"]!).Split(' ', ',', '.'));
            var read = assumptions.Concat(ViewAssumptions.All).Select(assumption => assumption.Flag);
            Assert.Empty(flags.Values.Except(read).Except(named));
            Assert.Equal(reserve["view"]!.ToJsonString(), (document["claimView"] ?? document["view"])!.ToJsonString());
        }
    }

    private static bool IsFlag(string word) => word.StartsWith("--", StringComparison.Ordinal);

    private static string KeyOf(string flag) =>
        string.Concat(flag[2..].Split('-').Select((word, place) => place == 0 ? word : char.ToUpperInvariant(word[0]) + word[1..]));

    private static string[] Without(string[] options, params string[] flags) =>
    [
        .. options.Where((word, place) => !flags.Contains(word) && (IsFlag(word) || !flags.Contains(options[place - 1]))),
    ];

    private string[] WordsOf(string row) =>
        [.. row.Split(' ').Select(word => word.StartsWith("./", StringComparison.Ordinal) ? book.PathOf(word[2..]) : word)];

    private async Task<bool> MovesYearEndAsync(string[] backtest) =>
        (await RunAsync(backtest)).Output.Contains("\"year-end\"", StringComparison.Ordinal);

    private async Task AssertSameAsync(ToolRun reserve, string[] command, Func<JsonNode, JsonNode?> figureOf)
    {
        var run = await RunAsync(command);
        if (reserve.ExitCode != 0)
        {
            reserve.Refused();
            var figure = run.ExitCode == 0 ? figureOf(JsonNode.Parse(run.Output)!) : null;
            Assert.True(
                run.ExitCode is 0 or 2 && figure is null, $"{command[0]} gives {figure}{run.Error}, where reserve says: {reserve.Error}");
            return;
        }

        var expected = (double)JsonNode.Parse(reserve.Output)!["total"]!["reserve"]!;
        Assert.True(run.ExitCode == 0, $"{command[0]} fails where reserve does not: {run.Error}");
        var actual = (double?)figureOf(JsonNode.Parse(run.Output)!);
        Assert.True(Math.Abs(expected - actual ?? double.NaN) < 0.01, $"{command[0]} has {actual}, where reserve has {expected}.");
    }

    private async Task<ToolRun> RunAsync(string[] command) =>
        await InProcess.RunAsync([.. command, "--ledger", await book.LedgerAsync(postgres)]);
}
