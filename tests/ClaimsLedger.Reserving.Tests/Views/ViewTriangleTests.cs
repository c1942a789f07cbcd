using System.Globalization;
using ClaimsLedger.Claims;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Reserving.Tests;

/// <summary>Each view's triangles against a plain sum over the claims.</summary>
public class ViewTriangleTests
{
    private const string Treaties =
        """[{"retention":1500},{"segment":"motor","origins":[2021],"retention":400,"limit":1000,"quotaShare":0.25}]""";

    private static readonly DateOnly AsOf = new(2022, 12, 31);

    public static MatrixTheoryData<int, string, string> Views =>
        new([1, 2], ["accident", "report", "underwriting"], ["gross", "net", "ceded"]);

    [Theory]
    [MemberData(nameof(Views))]
    public void A_triangle_is_the_sum_of_its_claims(int seed, string origins, string side)
    {
        var claims = ClaimsOf(seed);
        var settings = $"originBasis={origins} treaties={Treaties}" + (side == "gross" ? "" : $" {side}=true");

        foreach (var measure in (string[])["paid", "incurred", "reported"])
        {
            var triangle = TriangleOf(claims, $"measure={measure} {settings}");
            var years = triangle.Origins.Select(label => int.Parse(label, CultureInfo.InvariantCulture)).ToList();
            var expected =
                years.Select(year => Enumerable.Range(year, AsOf.Year - year + 1).Select(end => (decimal?)Sum(measure, year, end)));
            Assert.Equal(expected, triangle.Values.Select(row => row.Where(cell => cell is not null)));
            Assert.Equal(claims.Min(claim => YearOf(claim, origins)), years[0]);
        }

        decimal Sum(string measure, int origin, int end) => claims
            .Where(claim => YearOf(claim, origins) == origin && claim.ReportDate.Year <= end)
            .Select(claim => (Claim: claim, State: claim.States.Last(state => state.Date.Year <= end)))
            .Sum(at => measure switch
            {
                "paid" => OnSide(at.Claim, at.State.Paid),
                "incurred" => OnSide(at.Claim, at.State.Paid + at.State.Outstanding),
                _ => 1,
            });

        decimal OnSide(ClaimHistory claim, decimal gross)
        {
            var hasOwnTreaty = claim.Segment == "motor" && YearOf(claim, origins) == 2021;
            var net = hasOwnTreaty ? 0.75m * (gross - Math.Clamp(gross - 400, 0, 1000)) : Math.Min(gross, 1500);
            return side switch { "gross" => gross, "net" => net, _ => gross - net };
        }
    }

    [Theory]
    [InlineData("paid")]
    [InlineData("outstanding")]
    [InlineData("incurred")]
    public void Net_and_ceded_add_up_to_gross_in_every_cell_even_where_a_share_is_rounded(string measure)
    {
        var claims = ClaimsOf(seed: 3);
        var settings = $"measure={measure} grain=quarter retention=333.33 limit=1234.5 quotaShare=0.3333333";

        var (gross, net, ceded) = (Cells(""), Cells(" net=true"), Cells(" ceded=true"));

        Assert.Equal(gross, net.Zip(ceded, (kept, passedOn) => kept + passedOn));
        Assert.Contains(ceded, cell => cell > 0);

        List<decimal?> Cells(string side) => [.. TriangleOf(claims, settings + side).Values.SelectMany(row => row)];
    }

    [Fact]
    public void A_layer_applies_to_the_total_of_a_claim_and_not_to_each_payment()
    {
        var claim = ClaimScript.History(
            "A", "2020-03-01 occurred", "2020-03-02 reported", "2020-03-02 case-estimate-changed outstanding=900",
            "2020-06-01 paid amount=80", "2021-06-01 paid amount=80", "2022-06-01 paid amount=-70");

        Assert.Equal([80, 100, 90], TriangleOf([claim], "measure=paid net=true retention=100").Values[0]);
        Assert.Equal([0, 60, 0], TriangleOf([claim], "measure=paid ceded=true retention=100").Values[0]);
        Assert.Equal(500, TriangleOf([claim], "measure=incurred ceded=true retention=100 limit=500").Values[0][0]);
    }

    [Theory]
    [InlineData("net=true", "needs the reinsurance")]
    [InlineData("net=true ceded=true retention=1", "not both")]
    [InlineData("net=true limit=5", "'limit' needs 'retention'")]
    [InlineData("net=true quotaShare=30", "'quotaShare' is '30'")]
    [InlineData("""net=true treaties=[{"retension":5}]""", "a JSON list of treaties")]
    [InlineData("""net=true treaties=[{"origins":["last"],"retention":5}]""", "the origin 'last'")]
    [InlineData("""net=true treaties=[{"origins":[2020],"retention":5},{"segment":"motor","retention":7}]""", "neither is the narrower")]
    [InlineData("originBasis=underwriting inceptionAttribute=start", "lacks the attribute 'start'")]
    public void A_view_that_is_not_clear_is_refused(string settings, string words) =>
        Assert.Contains(words, Assert.Throws<RefusalException>(() => TriangleOf(ClaimsOf(seed: 1), settings)).Message);

    [Theory]
    [InlineData("net=true retention=100")]
    [InlineData("originBasis=report")]
    [InlineData("originBasis=underwriting")]
    public void A_view_of_given_triangles_is_refused(string settings) =>
        Assert.Throws<RefusalException>(() => Ladder.Reserve($"chain-ladder {settings}", Ladder.Paid("100 150 | 110")));

    private static List<ClaimHistory> ClaimsOf(int seed) =>
    [
        .. ClaimFold.FoldAll(UntidyClaims.Events(seed, claims: 200))
            .Select(claim => claim.AsOf(AsOf))
            .OfType<ClaimHistory>()
            .Where(claim => claim.Hold is null)
            .Select(claim => claim with
            {
                Attributes = [new(claim.LossDate, ClaimAttributes.Of(KeyValuePair.Create("inception", InceptionOf(claim).ToIso())))],
            }),
    ];

    private static DateOnly InceptionOf(ClaimHistory claim) => claim.LossDate.AddDays(-(claim.LossDate.DayNumber * 37 % 365));

    private static int YearOf(ClaimHistory claim, string origins) =>
        (origins switch { "accident" => claim.LossDate, "report" => claim.ReportDate, _ => InceptionOf(claim) }).Year;

    private static TriangleResult TriangleOf(List<ClaimHistory> claims, string settings) =>
        (TriangleResult)TriangleAnalysis.Instance.Run(Ledgers.BookOf(claims, AsOf), Ladder.Basis(settings));
}
