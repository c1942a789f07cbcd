using System.Text.Json.Nodes;
using ClaimsLedger.Claims;
using ClaimsLedger.Files;
using ClaimsLedger.Testing;
using static ClaimsLedger.Reserving.Tests.Ledgers;

namespace ClaimsLedger.Reserving.Tests;

/// <summary>The default basis against what was then paid.</summary>
public sealed class MultiStateAccuracyTests
{
    [Fact]
    public void On_the_ten_SPLICE_portfolios_the_mean_error_is_at_most_3_5_percent_and_none_is_over_9()
    {
        double[] errors =
            [.. from size in new[] { "small", "large" } from n in Enumerable.Range(1, 5) select Math.Abs(ErrorOn($"{size}-{n}"))];

        Assert.InRange(errors.Average(), 0, 0.035);
        Assert.InRange(errors.Max(), 0, 0.09);
    }

    [Fact]
    public void A_portfolio_with_no_estimates_that_is_seen_only_at_year_ends_is_within_10_percent() =>
        Assert.InRange(ErrorOn("yearly"), -0.1, 0.1);

    [Fact]
    public void The_Australian_injury_claims_get_a_reserve_of_the_size_of_what_they_then_cost()
    {
        var asOf = new DateOnly(1996, 6, 30);
        var claims =
            Read("extracts/ausautoBI8999.csv", FileMap.Detect.WithColumns(new Dictionary<string, string> { ["paid"] = "AggClaim" }));

        var total = Reserve(BookOf(claims, asOf)).Total;

        // The file has only claims that had settled by March 1999. The model cannot know that, so it should not be below them.
        Assert.InRange(total.Rbns!.Value / claims.Where(claim => claim.ReportDate <= asOf).PaidAfter(asOf), 0.9, 2);
    }

    [Fact]
    public void The_90_percent_interval_holds_the_truth_on_85_to_95_percent_of_240_simulated_portfolios()
    {
        var asOf = new DateOnly(2024, 12, 31);
        var covered = Enumerable.Range(0, 240).Count(i =>
        {
            var simulator =
                new PortfolioSimulator { Seed = 9_000 + i, Inflation = i / 4 % 2 * 0.05, Segments = [SegmentProfile.Standard[i % 4]] };
            var claims = ClaimFold.FoldAll(simulator.Claims(1_500));
            return Reserve(BookOf(claims, asOf)).Distribution!.ProbabilityUpTo(claims.PaidAfter(asOf)) is > 0.05 and < 0.95;
        });

        Assert.InRange(covered / 240.0, 0.85, 0.95);
    }

    private static double ErrorOn(string name)
    {
        var truth = JsonNode.Parse(File.ReadAllText(Checkout.ReferenceData("portfolios/truth.json")))![name]!;
        var book = BookOf(Read($"portfolios/{name}.csv.gz", FileMap.Detect), ClaimScript.Day((string)truth["asOf"]!));
        return Reserve(book).Total.Reserve / (double)truth["trueReserve"]! - 1;
    }

    private static IReadOnlyList<ClaimHistory> Read(string path, FileMap map)
    {
        using var input = InputFile.Open(Checkout.ReferenceData(path));
        using var files = ClaimFiles.Read([input], map, cancellation: TestContext.Current.CancellationToken);
        return files.Fold(cancellation: TestContext.Current.CancellationToken).Histories;
    }
}
