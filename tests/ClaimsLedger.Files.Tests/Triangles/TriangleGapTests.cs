using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using static ClaimsLedger.Files.Tests.TriangleText;

namespace ClaimsLedger.Files.Tests;

/// <summary>What a file leaves out or fills in, and what must not be added together.</summary>
public class TriangleGapTests
{
    private static readonly TriangleReading Increments = new() { Incremental = true };

    [Theory]
    [InlineData("AY,12,24,36|2017,110,40,30|2018,120,50,0|2019,140,0,0|2020,0,0,0")]
    [InlineData("AY,12,24,36|2017,110,40,30|2018,120,50,0|2019,140,,")]
    [InlineData("AY,2017,2018,2019,2020,2021|2017,110,40,30,0,0|2018,0,120,50,0,0|2019,0,0,140,0,0")]
    public void Zero_increments_after_a_diagonal_on_which_all_moved_are_the_future(string lines)
    {
        var paid = Read(lines, Increments).Paid();

        Assert.Equal("110 150 180|120 170|140", paid.Cells());
        Assert.Equal(new DateOnly(2019, 12, 31), paid.AsOf);
    }

    [Fact]
    public void A_sparse_list_is_valued_at_the_date_given_though_its_last_months_have_no_row()
    {
        const string List = "origin,valuation,paid|2024-07,2024-07,50|2024-08,2024-09,30|2024-10,2024-10,20";

        Assert.Equal(new DateOnly(2024, 12, 31), Read(List, Increments, new() { AsOf = new(2024, 12, 31) }).AsOf);
        Assert.Equal(new DateOnly(2024, 10, 31), Read(List, Increments, new() { AsOf = new(2026, 12, 31) }).AsOf);
    }

    [Fact]
    public void Paid_and_incurred_rows_are_told_by_their_numbers_in_any_language()
    {
        const string Paid = "Art,origin,dev,value|Z,2017,1,40|Z,2017,2,35|Z,2017,3,20|Z,2018,1,50|Z,2018,2,30|Z,2019,1,45";
        const string Incurred = "|A,2017,1,90|A,2017,2,8|A,2017,3,2|A,2018,1,110|A,2018,2,5|A,2019,1,105";
        const string OtherLine = "|A,2017,1,80|A,2017,2,70|A,2017,3,40|A,2018,1,90|A,2018,2,75|A,2019,1,95";

        Assert.Contains("are the paid and the incurred amounts", Refusal(Paid + Incurred, Increments), StringComparison.Ordinal);
        Assert.Equal(285, Read(Paid + OtherLine, Increments).Paid().Latest(0));
    }

    [Theory]
    [InlineData("currency", "EUR", "USD")]
    [InlineData("view", "Gross", "Net of reinsurance")]
    [InlineData("kind", "P", "I")]
    [InlineData("item", "Pd", "Inc")]
    public void Rows_that_are_not_parts_of_one_whole_are_not_added(string header, string one, string other)
    {
        var lines = $"{header},origin,dev,value|{one},2018,1,2|{one},2018,2,3|{other},2018,1,5|{other},2018,2,1";

        Assert.Contains($"differ in '{header}'", Refusal(lines, Increments), StringComparison.Ordinal);
        Assert.Equal("2 5", Read(lines, Increments, new() { Where = ClaimAttributes.Of([new(header, one)]) }).Paid().Cells());
    }

    [Fact]
    public void A_segment_named_total_is_read_if_it_is_asked_for() => Assert.Equal(
        "4 7|9", Read("class,AY,12,24|A,2018,1,2|A,2019,3,|Total,2018,4,7|Total,2019,9,", selection: new() { Segment = "Total" }).Paid()
            .Cells());

    [Theory]
    [InlineData("origin,12,24,36|1,5,8,9|2,6,9,", "origin,premium|1,9|2,9|3,9|4,9", "5 8 9|6 9|0")]
    [InlineData("origin,12,24,36|2017/18,5,8,9|2018/19,6,9,", "origin,premium|2017/18,9|2018/19,9|2019/20,9", "5 8 9|6 9|0")]
    [InlineData("class,origin,12,24|A,2018,5,8|A,2019,6,|B,2019,7,", "class,origin,premium|B,2018,9|B,2019,9", "0 0|7")]
    public void An_origin_with_premium_and_no_payment_is_kept(string lines, string premium, string cells)
    {
        var reading = new TriangleReading { Basis = Basis.Default.With(ExposureTable.Assumption, Premium(premium)) };

        Assert.Equal(cells, Read(lines, reading).Segments[^1].GetTriangle(Measure.Paid, Basis.Default).Cells());
    }

    [Theory]
    [InlineData("Year,Quarter,Premium|2019,1,5|2019,2,6|2019,3,7|2019,4,8")]
    [InlineData("Year,Q1,Q2,Q3,Q4,Total|2019,5,6,7,8,26")]
    [InlineData("Period,1Q19,2Q19,3Q19,4Q19|Policies,1,1,1,1|Earned premium,5,6,7,8")]
    [InlineData("2019Q1,5|2019Q2,6|2019Q3,7|2019Q4,8")]
    [InlineData("origin,premium|Prior,5|2019Q2,6|2019Q3,7|2019Q4,8|All,26")]
    public void Each_layout_gives_the_same_premium(string lines) =>
        Assert.Equal([new("2019-Q1", 5), new("2019-Q2", 6), new("2019-Q3", 7), new("2019-Q4", 8)], Premium(lines).Rows);

    private static ExposureTable Premium(string lines)
    {
        using var file = FileOf(lines);
        return ExposureFile.Read(file, new(), []);
    }
}
