using System.Text;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using ClaimsLedger.Testing;
using ClosedXML.Excel;

namespace ClaimsLedger.Files.Tests;

public sealed class ExcelSafeOutputTests
{
    private static readonly string[] Formulas = ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", " =1", "=HYPERLINK(\"x\",\"y\")", "＝1"];

    private static readonly string[] Awkward =
    [
        .. Formulas, "'=1", "''=1", "'", "'plain", "NA", "'NA", "NULL", "-", "---", " padded ", "end ", "007", "=\"007\"", "1.2E+11", "a,b",
        "a;=b",
        "say \"no\"", "two\nlines", "two\r\nlines", "cr\ronly", "Total", "#1", "é😀", "\u00A0x", "\uFEFFx", "source", "\uFFFF\uFFFF",
    ];

    [Theory]
    [InlineData(EventFileFormat.Csv)]
    [InlineData(EventFileFormat.JsonLines)]
    public void An_export_imports_to_exactly_the_same_events(EventFileFormat format)
    {
        var (day, random) = (new DateOnly(2024, 1, 1), new Random(1));
        ClaimEvent[] events =
        [
            .. UntidyClaims.Events(seed: 5, claims: 200, "EUR", "USD").Select(e => e with { RowOrder = random.Next(3) }),
            .. Awkward.SelectMany(text => new ClaimEvent[]
            {
                new Occurred
                {
                    Source = text, EventId = text, ClaimId = text, Date = day, Segment = text, Currency = text.ToUpperInvariant(),
                    Attributes = ClaimAttributes.Of(KeyValuePair.Create(text, text), KeyValuePair.Create("empty", "")),
                },
                new Retracted(text) { EventId = text + "r", ClaimId = text, Date = day, Sequence = -long.MaxValue },
                new Paid(1.250m) { EventId = text + "p", ClaimId = text, Date = day },
                new Settled(0) { EventId = text + "s", ClaimId = text, Date = day },
                new CaseEstimateChanged(EstimateForm.Change, 0) { EventId = text + "c", ClaimId = text, Date = day },
            }),
        ];
        random.Shuffle(events);

        var ledger = new ListLedger();
        ledger.Import([("export", Export(events, format))]);
        Assert.Equal(ById(events), ById(ledger.Events));
        static List<string> ById(IEnumerable<ClaimEvent> all) => [.. all.Select(EventJson.ToJson).Order(StringComparer.Ordinal)];
    }

    [Fact]
    public void No_cell_of_a_CSV_file_starts_as_a_formula_does_and_numbers_stay_numbers()
    {
        var exhibit = new MemoryStream();
        ExhibitCsv.Write(
            Exhibit.Of("t", Formulas, ("=name", CellKind.Text, text => text), ("amount", CellKind.Money, _ => -1.50m)), exhibit);
        Assert.Equal([["'=name", "amount"], .. Formulas.Select(text => new[] { "'" + text, "-1.5" })], Cells(exhibit.ToArray()));

        var events = Formulas.Select(
            text => new Reported { Source = text, EventId = text, ClaimId = text, Segment = text, Date = new DateOnly(2024, 1, 1) });
        Assert.DoesNotContain(Cells(Export(events, EventFileFormat.Csv)).SelectMany(row => row), Formulas.Contains);
    }

    [Theory]
    [InlineData("motor", false)]
    [InlineData("Véhicule", true)]
    public void A_CSV_file_has_a_byte_order_mark_only_if_Excel_needs_one(string text, bool isMarked)
    {
        var csv = new MemoryStream();
        ExhibitCsv.Write(Exhibit.Of("t", [text], ("segment", CellKind.Text, name => name)), csv);
        Assert.Equal((isMarked ? "\uFEFF" : "") + $"segment\n{text}\n", Encoding.UTF8.GetString(csv.ToArray()));
    }

    [Fact]
    public void A_workbook_keeps_text_as_text_and_numbers_and_dates_as_such()
    {
        string[] texts = [.. Formulas, "007", "'quoted", "bell\u0007"];
        var package = new MemoryStream();
        ExhibitWorkbook.Write(
            [Exhibit.Of("=A/B", texts, ("name", CellKind.Text, text => text), ("paid", CellKind.Money, _ => 1.5m),
                ("on", CellKind.Text, _ => new DateOnly(2024, 3, 8)))],
            package);

        using var workbook = new XLWorkbook(package);
        var sheet = workbook.Worksheet(1);
        Assert.DoesNotContain(sheet.CellsUsed(), cell => cell.HasFormula);
        Assert.Equal(texts, texts.Select((_, i) => sheet.Cell(4 + i, 1).GetText()));
        Assert.Equal((1.5, new DateTime(2024, 3, 8)), (sheet.Cell("B4").GetDouble(), sheet.Cell("C4").GetDateTime()));
    }

    [Fact]
    public void Text_that_is_too_long_for_a_cell_is_cut_and_marked()
    {
        var package = new MemoryStream();
        ExhibitWorkbook.Write([Exhibit.Of("t", [new string('x', 40_000)], ("note", CellKind.Text, text => text))], package);

        using var workbook = new XLWorkbook(package);
        Assert.EndsWith("x…", workbook.Worksheet(1).Cell("A4").GetText(), StringComparison.Ordinal);
    }

    private static byte[] Export(IEnumerable<ClaimEvent> events, EventFileFormat format)
    {
        var file = new MemoryStream();
        using (var writer = EventWriter.Create(file, format, recorded: true))
        {
            foreach (var (i, e) in events.Index())
                writer.Write(new RecordedEvent(e, i + 1, DateTimeOffset.UnixEpoch));
        }

        return file.ToArray();
    }

    // A reader that is not the product's.
    private static List<string[]> Cells(byte[] csv)
    {
        using var parser =
            new Microsoft.VisualBasic.FileIO.TextFieldParser(new MemoryStream(csv)) { Delimiters = [","], TrimWhiteSpace = false };
        List<string[]> rows = [];
        while (parser.ReadFields() is { } row)
            rows.Add(row);
        return rows;
    }
}
