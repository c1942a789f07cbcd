using ClaimsLedger.Claims;
using static ClaimsLedger.Reserving.Tests.Ladder;

namespace ClaimsLedger.Reserving.Tests;

public class ExpectedLossTests
{
    private const string Premium = """exposure={"2001":200,"2002":500,"2003":1000}""";

    // Half is paid by the first age and four fifths by the second.
    private static readonly Triangle Payments = Paid("100 160 200 | 200 320 | 300");

    [Fact]
    public void Bornhuetter_Ferguson_pays_the_undeveloped_share_of_the_expected_loss_on_the_pattern()
    {
        var result = Reserve($"bornhuetter-ferguson lossRatio=0.8 {Premium}", Payments);

        Close([0, 80, 400], result.Origins.Select(origin => origin.Reserve));
        Close([80 + 240, 160], result.CashFlows.Select(flow => flow.Amount));
        Assert.Empty(result.Notes);
        Assert.Contains(
            "'lossRatio'", Reserve($"bornhuetter-ferguson {Premium}", Payments).Note("unit-loss-ratio"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("benktander lossRatio=0.8 iterations=1", 480)]
    [InlineData("benktander lossRatio=0.8", 80 + 350)]
    [InlineData("benktander lossRatio=0.8 iterations=200", 80 + 300)]
    [InlineData("cape-cod", 820.0 / 1100 * 600)]
    [InlineData("cape-cod decay=0", 80 + 300)]
    public void Benktander_and_Cape_Cod_run_from_the_expected_loss_to_the_chain_ladder(string settings, double reserve) =>
        Close(reserve, Reserve($"{settings} {Premium}", Payments).Total.Reserve);

    [Fact]
    public void Where_claims_grow_from_nothing_the_whole_expected_loss_is_still_to_come() =>
        Close(1000, Reserve($"bornhuetter-ferguson {Premium}", Paid("0 160 200 | 0 320 | 5")).Origins[2].Reserve);

    [Theory]
    [InlineData("cape-cod", "Give 'exposure' FILE")]
    [InlineData("""cape-cod exposure={"2001":1,"2003":1}""", "for origin 2002. It is given for 2001, 2003")]
    [InlineData("""cape-cod exposure={"2001":-1}""", "amounts of zero or more")]
    [InlineData("cape-cod exposure=premium.csv", "amounts of zero or more")]
    public void Exposure_that_is_lacking_or_malformed_is_refused(string settings, string words) =>
        Assert.Contains(words, Refusal(settings, Payments).Message, StringComparison.Ordinal);

    [Fact]
    public void Each_segment_takes_its_own_exposure_and_pooled_segments_the_sum()
    {
        var book = new Book { Segments = [new GivenTriangles("a", [Payments]), new GivenTriangles("b", [Payments])], AsOf = Payments.AsOf };
        const string BySegment = """bornhuetter-ferguson exposure={"a":{"2001":0,"2002":0,"2003":10},"b":{"2001":0,"2002":0,"2003":30}}""";
        ReserveResult On(string settings) => ReserveAnalysis.Reserve(book, Basis(settings));

        Close([5, 15], On(BySegment).SegmentTotals!.Select(total => total.Reserve));
        Close(20, On(BySegment + " pooled=true").Total.Reserve);
        Close(600, On($"bornhuetter-ferguson {Premium} pooled=true").Total.Reserve);
        Assert.Equal("exposure-not-by-segment", Assert.Throws<RefusalException>(() => On($"bornhuetter-ferguson {Premium}")).Code);
    }
}
