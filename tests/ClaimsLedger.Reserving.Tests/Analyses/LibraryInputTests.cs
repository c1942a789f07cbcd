using ClaimsLedger.Claims;
using static ClaimsLedger.Reserving.Tests.Ladder;

namespace ClaimsLedger.Reserving.Tests;

/// <summary>Mistakes in what a program hands to the library.</summary>
public class LibraryInputTests
{
    private static readonly Triangle Sound = Paid("100 150 | 200");

    [Fact]
    public void A_malformed_triangle_is_refused_with_its_fault()
    {
        (Triangle Given, string Fault)[] cases =
        [
            (Sound with { Values = [[100, 150]] }, "one row for each origin"),
            (Sound with { OriginStarts = [new(2001, 1)] }, "one start for each origin"),
            (Sound with { Origins = ["2001", "2001"] }, "an origin twice"),
            (Sound with { Ages = [12] }, "more cells than there are ages"),
            (Sound with { Ages = [3, 6] }, "a year apart"),
        ];

        Assert.All(cases, one => Refused(() => new GivenTriangles(one.Given), one.Fault));
        Refused(() => new GivenTriangles(Sound, Sound), "the same measure");
        Refused(() => new GivenTriangles("a", [Sound], exposure: [1000]), "one amount for each origin");
    }

    [Fact]
    public void Segments_that_are_cut_and_then_pooled_keep_their_exposure_by_origin()
    {
        var (older, younger) = (Paid("1 2 3 | 1 2 | 1"), Paid("1 2 | 1") with { Origins = ["2002", "2003"] });
        GivenTriangles[] segments = [new("a", [older], [10, 20, 30]), new("b", [younger], [200, 300])];
        var book = new Book { Segments = [.. segments.Select(segment => segment.CutBack(1))], AsOf = new(2002, 12, 31) };

        Assert.Equal([10, 220], ((GivenTriangles)book.Pooled()).Exposure!);
    }

    [Theory]
    [InlineData("""{"method": "\ud800"}""")]
    [InlineData("""{"\ud800": 1}""")]
    [InlineData("""{"seed": 1, "seed": 2}""")]
    public void A_basis_that_cannot_be_read_is_refused(string json) => Refused(() => Reserving.Basis.Parse(json), "not valid JSON");

    [Fact]
    public void A_simulator_with_nothing_to_draw_from_is_refused()
    {
        Refused(() => new PortfolioSimulator { From = new(2030, 1, 1) }.Claim(1), "before the first");
        Refused(() => new PortfolioSimulator { Segments = [] }.Claim(1), "one segment");
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(99.5)]
    [InlineData(double.NaN)]
    public void A_quantile_needs_a_probability(double probability)
    {
        var distribution = ReserveDistribution.FromDraws([1, 2, 3]);

        Assert.Throws<ArgumentOutOfRangeException>(() => distribution.Quantile(probability));
        Assert.Throws<ArgumentOutOfRangeException>(() => distribution.TailValueAtRisk(probability));
    }

    private static void Refused(Func<object> attempt, string words) =>
        Assert.Contains(words, Assert.Throws<RefusalException>(attempt).Message, StringComparison.Ordinal);
}
