using System.Text.Json.Nodes;
using ClaimsLedger.Files;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Reserving.Tests;

/// <summary>On the steady portfolios of Avanzi, Taylor and Wang's simulator SPLICE, which knows nothing of Larsen's model.</summary>
public class DynamicAccuracyTests
{
    [Theory]
    [InlineData("small-1")]
    [InlineData("large-1")]
    public void The_reserve_is_within_15_percent_of_what_was_then_paid(string name)
    {
        var cancellation = TestContext.Current.CancellationToken;
        var truth = JsonNode.Parse(File.ReadAllText(Checkout.ReferenceData("portfolios/truth.json")))![name]!;
        var asOf = ClaimScript.Day((string)truth["asOf"]!);
        using var input = InputFile.Open(Checkout.ReferenceData($"portfolios/{name}.csv.gz"));
        using var files = ClaimFiles.Read([input], FileMap.Detect, cancellation: cancellation);
        var book = Book.Of(files.Fold(cancellation: cancellation).Histories, new Selection { AsOf = asOf }, asOf);

        var total = ReserveAnalysis.Reserve(book, Ladder.Basis("dynamic simulations=100"), cancellation).Total;

        Assert.Equal(((decimal)truth["paid"]!, (decimal)truth["caseOutstanding"]!), (total.Paid, total.CaseOutstanding));
        Ladder.Close((double)truth["trueReserve"]!, total.Reserve, 0.15);
    }
}
