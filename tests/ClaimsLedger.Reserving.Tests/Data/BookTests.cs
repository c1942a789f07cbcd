using ClaimsLedger.Claims;
using ClaimsLedger.Testing;
using static ClaimsLedger.Testing.ClaimScript;

namespace ClaimsLedger.Reserving.Tests;

public class BookTests
{
    private static readonly DateOnly Today = Day("2030-01-01");

    private static readonly ClaimHistory[] Claims =
    [
        History(
            "A", "2018-03-01 occurred segment=motor @region=north", "2018-04-01 reported",
            "2018-04-01 case-estimate-changed outstanding=100",
            "2018-09-01 paid amount=30", "2019-02-01 settled amount=90", "2020-05-01 reopened outstanding=40"),
        History("B", "2018-11-01 occurred segment=fire", "2019-08-01 reported", "2019-08-15 paid amount=7", "2020-02-01 voided"),
        History("C", "2020-06-01 occurred segment=motor", "2020-06-10 reported", "2020-06-20 paid amount=5"),
        History("H", "2019-01-01 reported segment=motor", "2019-03-01 paid amount=1000"),
    ];

    [Theory]
    [InlineData("paid", "2020-12-31", "", "12 24 36", "30 127 127|0 0|5")]
    [InlineData("outstanding", "2020-12-31", "", "12 24 36", "70 0 40|0 0|0")]
    [InlineData("incurred", "2020-12-31", "", "12 24 36", "100 127 167|0 0|5")]
    [InlineData("reported", "2020-12-31", "", "12 24 36", "1 2 2|0 0|1")]
    [InlineData("open", "2020-12-31", "", "12 24 36", "1 1 1|0 0|1")]
    [InlineData("finalised", "2020-12-31", "", "12 24 36", "0 1 1|0 0|0")]
    [InlineData("settled", "2020-12-31", "", "12 24 36", "0 1 0|0 0|0")]
    [InlineData("voided", "2020-12-31", "", "12 24 36", "0 0 1|0 0|0")]
    [InlineData("reopened", "2020-12-31", "", "12 24 36", "0 0 1|0 0|0")]
    [InlineData("paid", "2020-06-30", "", "6 18 30", "0 120 127|0 0|5")]
    [InlineData("paid", "2020-06-19", "", "6 18 30", "0 120 127|0 0|0")]
    [InlineData("paid", "2020-06-30", """ "yearEnd":"June" """, "12 24 36", "0 120 120|0 7|5")]
    [InlineData("paid", "2019-06-30", """ "developmentGrain":"half" """, "6 12 18", "0 30 120|0")]
    [InlineData("paid", "2018-12-31", """ "grain":"quarter" """, "3 6 9 12", "0 0 30 30|0 0 0|0 0|0")]
    public void A_triangle_of_claims_worked_by_hand(string measure, string asOf, string shape, string ages, string rows)
    {
        var book = Book.Of(Claims, new Selection { AsOf = Day(asOf) }, Today);

        var triangle = (TriangleResult)TriangleAnalysis.Instance.Run(
            book, Basis.Parse($"{{{shape}}}").With("measure", measure), TestContext.Current.CancellationToken);

        Assert.Equal(ages, string.Join(' ', triangle.Ages));
        Assert.Equal(rows, string.Join('|', triangle.Values.Select(row => string.Join(' ', row))));
    }

    [Theory]
    [InlineData("2030-01-01", "2020-06-30")]
    [InlineData("2020-06-25", "2020-06-25")]
    public void The_default_valuation_is_the_end_of_the_newest_month_or_today(string today, string asOf) =>
        Assert.Equal(Day(asOf), Book.Of(Claims, Selection.All, Day(today)).AsOf);

    [Theory]
    [InlineData("2018-12-31", 0, 0)]
    [InlineData("2019-02-28", 1, 0)]
    [InlineData("2019-03-01", 1, 1000)]
    public void A_result_states_what_is_held(string asOf, int claims, int paid)
    {
        var book = Book.Of(Claims, new Selection { AsOf = Day(asOf) }, Today);

        var result = OccupancyAnalysis.Instance.Run(book, Basis.Default, TestContext.Current.CancellationToken);

        Assert.Equal(new HeldClaims(claims, paid, 0), result.Held);
    }

    [Fact]
    public void Occupancy_counts_the_claims_in_each_state()
    {
        var book = Book.Of(Claims, Selection.All, Today);

        var months = ((OccupancyResult)OccupancyAnalysis.Instance.Run(book, Basis.Default, TestContext.Current.CancellationToken)).Months;

        Assert.Equal(new MonthOccupancy(new(2018, 4), 1, 1, 0, 0, 0, 0, 0, 100), months[0]);
        Assert.Equal(new MonthOccupancy(new(2019, 8), 2, 1, 0, 1, 0, 0, 127, 0), months[16]);
        Assert.Equal(new MonthOccupancy(new(2020, 6), 3, 2, 1, 0, 1, 1, 132, 40), months[^1]);
    }

    [Theory]
    [InlineData("fire", null, 7)]
    [InlineData("motor", null, 125)]
    [InlineData(null, "region=north", 120)]
    public void A_selection_narrows_the_claims(string? segment, string? where, int paid)
    {
        var book = Book.Of(Claims, Selection.Parse(null, segment, null, where is null ? [] : [where]), Today);

        Assert.Equal(paid, ((Portfolio)book.Pooled()).Movements.Total.Paid);
    }

    [Fact]
    public void An_unknown_segment_is_refused_with_the_known_ones() => Assert.Contains(
        "'fire', 'motor'",
        Assert.Throws<RefusalException>(() => Book.Of(Claims, new Selection { Segment = "marine" }, Today)).Message,
        StringComparison.Ordinal);

    [Fact]
    public void Currencies_are_never_added()
    {
        ClaimHistory[] claims =
        [
            History("A", "2020-01-01 occurred currency=EUR", "2020-01-01 reported", "2020-02-01 paid amount=1"),
            History("B", "2020-01-01 occurred currency=USD", "2020-01-01 reported", "2020-02-01 paid amount=2"),
        ];

        Assert.Equal("several-currencies", Assert.Throws<RefusalException>(() => Book.Of(claims, Selection.All, Today)).Code);
        Assert.Equal(2, ((Portfolio)Book.Of(claims, new Selection { Currency = "usd" }, Today).Pooled()).Movements.Total.Paid);
    }

    [Fact]
    public void Taking_claims_out_of_the_movements_leaves_exactly_the_rest()
    {
        var claims = ClaimFold.FoldAll(UntidyClaims.Events(seed: 1, claims: 500));
        var movements = MovementTable.Of(claims);

        foreach (var claim in claims.Take(300))
            movements.Subtract(claim);

        Assert.Equal(MovementTable.Of(claims.Skip(300)).Cells.ToHashSet(), movements.Cells.ToHashSet());
    }

    [Theory]
    [InlineData("chain-ladder")]
    [InlineData("mack")]
    [InlineData("munich")]
    [InlineData("bootstrap simulations=20")]
    [InlineData("ppci simulations=20")]
    [InlineData("ppcf simulations=20")]
    [InlineData("claim-counts costModel=average-cost")]
    public void A_result_is_unchanged_when_the_sums_behind_it_move_on(string settings)
    {
        var asOf = Day("2024-12-31");
        var claims = ClaimFold.FoldAll(new PortfolioSimulator { AsOf = asOf }.Claims(300));
        var movements = MovementTable.Of(claims);
        var book = new Book { Segments = [new Portfolio("all", null, asOf, claims: null, movements)], AsOf = asOf };
        ReserveResult Reserve() => ReserveAnalysis.Reserve(book, Ladder.Basis(settings), TestContext.Current.CancellationToken);
        var (writtenAtOnce, unread) = (ResultJson.Serialize(Reserve()), Reserve());

        foreach (var claim in claims.Take(100))
            movements.Subtract(claim);

        Assert.Equal(writtenAtOnce, ResultJson.Serialize(unread));
    }
}
