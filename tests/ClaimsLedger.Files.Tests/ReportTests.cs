using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using ClosedXML.Excel;

namespace ClaimsLedger.Files.Tests;

public partial class ReportTests
{
    private static readonly string[] AwkwardNames = ["=1+1", "'quoted", "<script>alert(1)</script>", "{0} & \"more\""];

    private static readonly Lazy<ReportResult> Report = new(() =>
    {
        var simulator = new PortfolioSimulator
        {
            From = new(2021, 1, 1),
            Segments = [.. SegmentProfile.Standard.Zip(AwkwardNames, (profile, name) => profile with { Name = name })],
        };
        var claims = ClaimFold.FoldAll(simulator.Claims(600));
        Book At(YearMonth month) => Book.Of(claims, new Selection { AsOf = month.LastDay }, month.LastDay);
        var november = ReserveAnalysis.Reserve(At(new(2024, 11)), Basis.Default);
        var close = new MonthClose
        {
            Name = "2024-11",
            Month = new(2024, 11),
            Position = 0,
            Basis = november.Basis,
            Total = november.Total,
            Version = "1.0.0",
            ClosedBy = "reserving",
            ClosedAt = default,
        };
        var analysis = new ReportAnalysis(Selection.All, bridge: new BridgeAnalysis(close, to: null, new LateEvents(close, 0, [])));
        return (ReportResult)analysis.Run(At(new(2024, 12)), Basis.Parse("""{"methods": ["mack", "cape-cod"], "runoffMonths": 4}"""));
    });

    [Fact]
    public void The_workbook_has_every_part_and_its_numbers_are_unrounded_numbers()
    {
        string[] sections =
            ["Summary", "Reserves", "Commentary", "Bridge", "Methods", "Run-off", "Cash flows", "Triangles", "Data quality", "Basis"];
        using var workbook = Workbook(Report.Value);

        Assert.Equal(
            sections, workbook.Worksheets.Select(sheet => sheet.Name).Intersect(sections));
        Assert.All(workbook.Worksheets.Where(sheet => sheet.Name != "Commentary"), sheet => Assert.Equal(3, sheet.SheetView.SplitRow));
        Assert.Equal("Expected paid", workbook.Worksheet("Actual against expected").Cell(3, 2).GetText());
        Assert.Equal(Report.Value.Reserve.Total.Reserve, Beside(workbook, "Summary", "Reserve").GetDouble(), 1e-6);
        Assert.Equal(Report.Value.Reserve.Total.Reserve, Beside(workbook, "Cash flows", "Total").GetDouble(), 0.01);
        var (opening, closing) =
            (Beside(workbook, "Bridge", "Opening reserve, 2024-11"), Beside(workbook, "Bridge", "Closing reserve, now"));
        Assert.Equal(closing.GetValue<decimal>(),
            opening.Worksheet.Range(opening, closing.CellAbove()).Cells().Sum(cell => cell.GetValue<decimal>()));

        // Years as origins and ages as headings are labels.
        var numbersAsText = workbook.Worksheets.SelectMany(sheet => sheet.CellsUsed())
            .Where(cell => cell.Address.ColumnNumber > 1 && !cell.Style.Font.Bold && cell.DataType == XLDataType.Text)
            .Where(cell =>
                double.TryParse(cell.GetText(), NumberStyles.Any, CultureInfo.InvariantCulture, out _) && cell.Worksheet.Name != "Basis");
        Assert.Empty(numbersAsText);
    }

    [Fact]
    public void In_the_workbook_text_stays_text()
    {
        using var workbook = Workbook(Report.Value);

        var cells = workbook.Worksheets.SelectMany(sheet => sheet.CellsUsed()).ToList();
        Assert.DoesNotContain(cells, cell => cell.HasFormula);

        // Another library reads it, since the one that wrote it would undo its own escapes.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var reader = ExcelDataReader.ExcelReaderFactory.CreateOpenXmlReader(new MemoryStream(Written(Report.Value, "xlsx")));
        var firstColumn = new List<object?>();
        while (reader.Name != "Reserves")
            Assert.True(reader.NextResult());
        while (reader.Read())
            firstColumn.Add(reader.GetValue(0));
        Assert.All(AwkwardNames, name => Assert.Contains(name, firstColumn));
    }

    [Fact]
    public void The_page_stands_alone_and_text_stays_text()
    {
        var page = Page(Report.Value);

        Assert.Equal(5, page.Split("<svg ").Length - 1);
        Assert.Contains("&lt;script&gt;alert(1)&lt;/script&gt;", page);
        Assert.Contains("{0} &amp; &quot;more&quot;", page);
        Assert.Contains(Report.Value.Reserve.Total.Reserve.ToString("N0", CultureInfo.InvariantCulture), page);
        Assert.Contains("Not shown: cape-cod", page);
        Assert.DoesNotMatch(ScriptOrFetchOrNoNumber(), page);
    }

    [Fact]
    public void The_page_is_the_same_in_any_culture()
    {
        var (invariant, own) = (Page(Report.Value), CultureInfo.CurrentCulture);
        var other = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (other.NumberFormat.NumberDecimalSeparator, other.NumberFormat.NumberGroupSeparator, other.NumberFormat.NegativeSign) =
            (",", ".", "−");
        try
        {
            CultureInfo.CurrentCulture = other;
            Assert.Equal(invariant, Page(Report.Value));
        }
        finally
        {
            CultureInfo.CurrentCulture = own;
        }
    }

    [Fact]
    public void A_report_on_a_triangle_or_on_nothing_says_what_it_lacks()
    {
        var triangle = new Triangle(Measure.Paid, ["a", "b"], [12, 24], [[100, 150], [200]]);
        Book[] books = [new GivenTriangles(triangle).ToBook(), Book.Of([], Selection.All, new DateOnly(2024, 12, 31))];

        foreach (var book in books)
        {
            var basis = Basis.Default.With("method", "chain-ladder");
            var report = (ReportResult)new ReportAnalysis(Selection.All).Run(book, basis, TestContext.Current.CancellationToken);

            using var workbook = Workbook(report);
            Assert.Equal(book.Segments.Count * 100, Beside(workbook, "Summary", "Reserve").GetDouble());
            Assert.Contains("nothing to bridge from", Page(report));
            Assert.DoesNotMatch(ScriptOrFetchOrNoNumber(), Page(report));
        }
    }

    [Theory]
    [InlineData(-3, 47, "-10 0 10 20 30 40 50")]
    [InlineData(23_200_000, 24_700_000, "23m 23.5m 24m 24.5m 25m")]
    [InlineData(0, 0, "0 0.2")]
    public void An_axis_has_round_ticks_around_its_values(double least, double most, string ticks)
    {
        var axis = new Axis([least, most], 0, 100);

        Assert.Equal(ticks, string.Join(' ', axis.Ticks.Select(axis.Label)));
    }

    private static byte[] Written(ReportResult report, string format)
    {
        using var stream = new MemoryStream();
        ReportFormat.Named(format).Write(report, stream);
        return stream.ToArray();
    }

    private static string Page(ReportResult report) => Encoding.UTF8.GetString(Written(report, "html"));

    private static XLWorkbook Workbook(ReportResult report) => new(new MemoryStream(Written(report, "xlsx")));

    private static IXLCell Beside(XLWorkbook workbook, string sheet, string label) =>
        workbook.Worksheet(sheet).Column(1).CellsUsed().Single(cell => cell.GetString() == label).CellRight();

    [GeneratedRegex(@"<script|<link|<img|src=|url\(|href=""[^#]|NaN|Infinity")]
    private static partial Regex ScriptOrFetchOrNoNumber();
}
