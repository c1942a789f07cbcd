using System.Text.Json.Nodes;
using ClaimsLedger.Files;
using ClaimsLedger.Reserving;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Cli.Tests;

/// <summary>The reference portfolios against <c>truth.json</c>, which was worked out apart from this product.</summary>
public class PortfolioTruthTests
{
    public static TheoryData<string> Portfolios =>
        [.. Enumerable.Range(1, 5).SelectMany(scenario => new[] { $"small-{scenario}", $"large-{scenario}" }), "yearly"];

    [Theory]
    [MemberData(nameof(Portfolios))]
    public void Balances_counts_and_chain_ladder_reserves(string name)
    {
        var truth = JsonNode.Parse(File.ReadAllText(Checkout.ReferenceData("portfolios/truth.json")))![name]!;
        var cancellation = TestContext.Current.CancellationToken;
        using var input = InputFile.Open(Checkout.ReferenceData($"portfolios/{name}.csv.gz"));
        using var files = ClaimFiles.Read([input], FileMap.Detect, cancellation: cancellation);
        var asOf = ClaimScript.Day((string)truth["asOf"]!);

        var book = Book.Of(files.Fold(cancellation: cancellation).Histories, new Selection { AsOf = asOf }, asOf);

        Assert.Empty(book.Held);
        Assert.Equal((decimal)truth["paid"]!, Latest(Measure.Paid));
        Assert.Equal((decimal?)truth["caseOutstanding"] ?? 0, Latest(Measure.Outstanding));
        Assert.Equal((decimal)truth["reportedClaims"]!, Latest(Measure.Reported));
        Assert.Equal((decimal)truth["openClaims"]!, Latest(Measure.Open));
        Assert.Equal((double)truth["paidChainLadderReserve"]!, ChainLadder(Measure.Paid), tolerance: 0.01);
        if ((double?)truth["incurredChainLadderReserve"] is { } onIncurred)
            Assert.Equal(onIncurred, ChainLadder(Measure.Incurred), tolerance: 0.01);

        decimal? Latest(Measure measure) => book.Pooled().GetTriangle(measure, Basis.Default).Values.Sum(row => row[^1]);

        double ChainLadder(Measure measure) => ReserveAnalysis.Reserve(
            book,
            Basis.Parse("""{"method": "chain-ladder", "pooled": true}""").With("measure", measure.Name()),
            cancellation).Total.Reserve;
    }
}
