using System.Globalization;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using static ClaimsLedger.Files.Tests.Sample;

namespace ClaimsLedger.Files.Tests;

/// <summary>One simulated portfolio, written in each shape and format, against the fold of its own events.</summary>
public sealed class OnePortfolioTests
{
    private static readonly DateOnly AsOf = new(2024, 12, 31);
    private static readonly ClaimEvent[] Simulated =
        [.. new PortfolioSimulator { From = new DateOnly(2023, 1, 1), AsOf = AsOf }.Claims(160)];
    private static readonly IReadOnlyList<ClaimHistory> Truth = ClaimFold.FoldAll(Simulated);
    private static readonly DateOnly[] MonthEnds = [.. Enumerable.Range(0, 24).Select(month => (new YearMonth(2023, 1) + month).LastDay)];

    // A snapshot cannot see a claim that closes and reopens within a month, so reopenings are left out.
    private static readonly Measure[] Measures =
        [Measure.Paid, Measure.Outstanding, Measure.Reported, Measure.Open, Measure.Settled, Measure.Voided];

    public static MatrixTheoryData<string, string> ShapesAndFormats =>
        new(["events", "incremental", "cumulative", "snapshots"], ["csv", "tsv", "csv.gz", "jsonl", "json", "xlsx", "parquet"]);

    [Fact]
    public void The_portfolio_has_what_makes_a_shape_hard()
    {
        Assert.Contains(Simulated, e => e is Reopened);
        Assert.Contains(Simulated, e => e is Voided);
        Assert.Contains(Simulated, e => e is Paid { Amount: < 0 });
        Assert.Contains(Truth, claim => claim.Latest.Outstanding > 0);
    }

    [Theory]
    [MemberData(nameof(ShapesAndFormats))]
    public void Each_shape_and_format_gives_the_same_monthly_triangles(string shape, string format) =>
        AssertSame(Fold(Write(shape).As(format)).Histories);

    [Theory]
    [InlineData("events")]
    [InlineData("incremental")]
    [InlineData("cumulative")]
    [InlineData("snapshots")]
    public void So_does_each_shape_as_a_German_report_sorted_newest_first(string shape)
    {
        var (sheet, german) = (Write(shape), new NumberFormatInfo { NumberDecimalSeparator = ",", NumberGroupSeparator = "." });
        var text = (sheet with { Rows = [.. sheet.Rows.Reverse()] })
            .Text(';', "dd.MM.yyyy", amount => amount.ToString("#,##0.00 €;#,##0.00- €", german));
        AssertSame(Fold("Schadenliste\n\n" + text).Histories);
    }

    [Fact]
    public void So_does_a_file_a_month_whether_given_together_or_one_by_one()
    {
        var all = Write("snapshots");
        (string Name, byte[] Content)[] files =
        [
            .. all.Rows.GroupBy(row => (DateOnly)row[0]!).Select(month =>
                ($"claims-{YearMonth.Of(month.Key)}.csv", new Sheet(all.Headers[1..], [.. month.Select(row => row[1..])]).As("csv"))),
        ];
        AssertSame(With(files.Reverse(), map: null, skip: false, read => read.Fold(cancellation: Cancellation).Histories));

        var ledger = new ListLedger();
        foreach (var file in files)
            ledger.Import([file], new FileMap { ExtractDate = "name" });
        AssertSame(ledger.Histories);
        Assert.Equal(0, ledger.Import([("all.csv", all.As("csv"))]).Accepted);
    }

    private static Sheet Write(string shape) => shape switch
    {
        "events" => new(
            ["claimId", "type", "date", "segment", "amount", "outstanding", "incurred", "change", "erodes"],
            [
                .. Simulated.Where(e => e is not AttributesChanged).Select(EventFields.Of).Select(e => new object?[]
                {
                    e.ClaimId, e.Type?.Name(), e.Date, e.Segment, e.Amount, e.Outstanding, e.Incurred, e.Change, e.Erodes is false
                        ? "false"
                        : null,
                }),
            ]),
        "snapshots" => new(
            ["Month end", "Claim No", "Date of loss", "Date reported", "LoB", "Status", "Date closed", "Paid to date", "Case reserve"],
            [
                .. MonthEnds.SelectMany(end => Truth.Select(claim => claim.AsOf(end)).OfType<ClaimHistory>().Select(claim => new object?[]
                {
                    end, claim.ClaimId, claim.LossDate, claim.ReportDate, claim.Segment, claim.Latest.Status.ToString(),
                    claim.States.Reverse().TakeWhile(state => state.Status != ClaimStatus.Open).Min(state => (DateOnly?)state.Date),
                    claim.Latest.Paid, claim.Latest.Outstanding,
                })),
            ]),
        _ => new(
            ["Claim", "DOL", "Notified", "LoB", "Txn date", "Status", shape == "cumulative" ? "Paid to date" : "Paid", "Outstanding"],
            [
                .. Truth.SelectMany(claim => claim.States.Select((state, i) => new object?[]
                {
                    claim.ClaimId, claim.LossDate, claim.ReportDate, claim.Segment, state.Date, state.Status.ToString(),
                    state.Paid - (shape == "cumulative" || i == 0 ? 0 : claim.States[i - 1].Paid), state.Outstanding,
                })),
            ]),
    };

    // Every monthly triangle is a running sum of these cells.
    private static void AssertSame(IReadOnlyList<ClaimHistory> read)
    {
        static List<(string, YearMonth, YearMonth, Measure, decimal)> Cells(IEnumerable<ClaimHistory> claims) =>
        [
            .. claims.GroupBy(claim => claim.Segment)
                .SelectMany(segment => MovementTable.Of(segment).Cells.SelectMany(cell =>
                    Measures.Select(measure => (segment.Key, cell.Key.Origin, cell.Key.Calendar, measure, Amount: cell.Value[measure]))))
                .Where(cell => cell.Amount != 0).Order(),
        ];

        Assert.All(read, claim => Assert.Null(claim.Hold));
        Assert.Equal(Cells(Truth), Cells(read));
    }
}
