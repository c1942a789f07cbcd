using System.Text;
using ClaimsLedger.Testing;
using ClosedXML.Excel;
using static ClaimsLedger.Files.Tests.Sample;

namespace ClaimsLedger.Files.Tests;

public sealed class FileFormTests
{
    private const string Header = "claimId,type,date,amount,segment\n";
    private const string Rows =
        "007,occurred,2024-01-01,,Véhicule\n007,reported,2024-01-20,,\n007,paid,2024-02-01,1250.5,\n007,paid,2024-03-01,10,\n";
    private const string Clean = Header + Rows;

    static FileFormTests() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static TheoryData<string, string> Forms => new()
    {
        { "clean", Clean },
        { "Windows line ends", Clean.Replace("\n", "\r\n") },
        { "old Mac line ends", Clean.Replace("\n", "\r") },
        { "no last line end", Clean.TrimEnd() },
        { "semicolons and decimal commas", Clean.Replace(',', ';').Replace('.', ',') },
        { "tabs", Clean.Replace(',', '\t') },
        { "bars", Clean.Replace(',', '|') },
        { "Excel's sep line", "sep=;\n" + Clean.Replace(',', ';') },
        { "padded cells", Clean.Replace(",", " , ") },
        { "all quoted", "\"" + Clean.TrimEnd().Replace(",", "\",\"").Replace("\n", "\"\n\"") + "\"\n" },
        { "synonyms in any case", "CLAIM NO.,Transaction_Type, Booking Date ,Amount (EUR),Line of Business\n" + Rows },
        { "types in any case", Clean.Replace("paid", "Payment").Replace("reported", "REPORTED") },
        { "title rows", "Claims, motor, 2024\nRun on:,2024-04-01\n\n" + Clean },
        { "blank rows and rules", Header + "-------,----,----,------,---\n\n" + Rows.Replace("\n", "\n,,,,\n") + "\n\n" },
        { "a row of units", Header + ",,,(EUR),-\n" + Rows },
        { "quotes after a space", Clean.Replace(",Véhicule", ", \"Véhicule\"") },
        { "a repeated header", Header + Rows.Replace("007,paid,2024-02", Header + "007,paid,2024-02") },
        { "total rows", Clean + "007 Total,,,1260.5,\nGrand total,,,\"1,260.50\",\n" },
        { "a total with no label", Clean + ",,,1260.5,\n" },
        { "closing remarks", Clean + "\n(4 rows affected)\nSource: claims system\n" },
        { "NA, NULL and a dash", Clean.Replace("01,,V", "01,NA,V").Replace("20,,", "20,NULL,-") },
        { "zeros as filling", Clean.Replace(",,", ",0.00,") },
        { "the segment on every row", Clean.Replace(",\n", ",Véhicule\n") },
        { "the segment on payments only", Clean.Replace("Véhicule", "").Replace("10,\n", "10,Véhicule\n") },
        { "short rows", Clean.Replace(",,\n", "\n").Replace(",\n", "\n") },
        { "a delimiter after every row", Header + Rows.Replace("\n", ",\n") },
        { "ids kept from Excel", Clean.Replace("007", "=\"007\"") },
        { "a row index", "," + Header + string.Concat(Rows.TrimEnd().Split('\n').Select(row => $"1,{row}\n")) },
        { "newest first", Header + string.Join('\n', Rows.TrimEnd().Split('\n').Reverse()) + "\n" },
    };

    [Theory]
    [MemberData(nameof(Forms))]
    public void Each_form_gives_the_clean_result(string form, string text)
    {
        TestContext.Current.TestOutputHelper!.WriteLine(form);
        AssertClean(Bytes(text));
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("windows-1252", false)]
    public void Each_encoding_gives_the_clean_result(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        AssertClean([.. marked ? encoding.Preamble : [], .. encoding.GetBytes(Clean)]);
    }

    [Fact]
    public void Windows_1252_is_assumed_aloud_and_another_code_page_must_be_named()
    {
        Fold(Encoding.GetEncoding(1252).GetBytes(Clean)).Notes.Says("assumed-encoding", "'Véhicule'", "--encoding");
        var russian = Encoding.GetEncoding(1251).GetBytes(Clean.Replace("Véhicule", "Каско"));
        Refused(() => Fold(russian), "line 2", "--encoding");
        Assert.Equal("Каско", Fold(russian, Map("{'reading':{'encoding':'cp1251'}}")).Histories[0].Segment);
        Refused(() => Fold(russian, Map("{'reading':{'encoding':'utf-8'}}")), "not utf-8");
    }

    [Fact]
    public void A_file_that_is_partly_UTF_8_is_refused() =>
        Refused(() => Fold([.. Bytes(Clean), .. "8,occurred,2024-01-01,,V"u8, 0xE9, 10]), "--encoding");

    [Theory]
    [InlineData("007,paid,2024-04-01,1,250.50,\n", "row 6: the row has 6 cells")]
    [InlineData("007,paid,2024-04-01,12", "row 6: the file ends in the middle")]
    [InlineData("007,paid,2024-04-01,\"12,\n007,paid,2024-04-02,5,\n", "row 6: a quote is not closed")]
    [InlineData("008\n007,paid,2024-04-01,12,\n", "row 6, column 'type'")]
    [InlineData(",,,99,\n", "row 6, column 'claimId'")]
    [InlineData("Total,paid,2024-04-01,x,\n", "row 6, column 'amount'")]
    [InlineData("1.23457E+11,paid,2024-04-01,5,\n", "a spreadsheet has rounded")]
    [InlineData("007,refund,2024-04-01,5,\n", "not a known type: 'refund'")]
    public void A_row_that_could_be_misread_is_refused(string row, string cause) =>
        Refused(() => Fold(Bytes(Clean + row)), "claims.csv", cause);

    [Fact]
    public void Stray_quotes_in_text_do_not_join_rows() => Assert.Equal(
        ["2024-01-01 open 5/0", "2024-01-02 open 12/0"],
        Days("claimId,type,date,amount,note\nA,paid,2024-01-01,5,a 5\" pipe\nA,paid,2024-01-02,7,a 7\" pipe"));

    [Theory]
    [InlineData("", "\n")]
    [InlineData("\"two\nlines\"", "\r\n")]
    [InlineData("\"\nB,paid,2024-01-01,5,\n\"", "\n")]
    public void A_file_of_many_blocks_keeps_its_rows_their_order_and_their_numbers(string note, string lineEnd)
    {
        const int Claims = 4_000;
        var rows = Enumerable.Range(0, 10 * Claims).Select(row => FormattableString.Invariant(
            $"claim-with-a-long-id-{row % Claims},case-estimate-changed,2024-01-01,{row},{note}"));
        var text = string.Join(lineEnd, ["claimId,type,date,outstanding,note", "", .. rows]);
        Assert.Equal(Enumerable.Range(9 * Claims, Claims), Fold(text).Histories.Select(claim => (int)claim.Latest.Outstanding));
        Refused(() => Fold($"{text}{lineEnd}A,paid,2024-01-01,,"), "row 40003, column 'amount'");
    }

    [Fact]
    public void Parquet_from_another_writer_is_read()
    {
        // Written by DuckDB with zstd: decimals, floats, timestamps of three precisions, and list and struct columns to pass over.
        var claim = Fold(File.ReadAllBytes(Path.Combine(Checkout.Root, "tests/ClaimsLedger.Files.Tests/Tables/transactions.parquet")))
            .Histories[0];
        Assert.Equal(("007", "Véhicule", new DateOnly(2024, 1, 3)), (claim.ClaimId, claim.Segment, claim.LossDate));
        Assert.Equal(
            ["2024-01-20 open 0/15000.5", "2024-02-01 open 1250.75/13000",
                "2024-03-14 open 1050.75/13000", "2024-04-25 settled 13050.75/0"],
            claim.Days());
    }

    [Fact]
    public void A_title_and_segments_that_differ_only_in_spelling_are_pointed_out()
    {
        var notes = Fold("Amounts in thousands\n" + Clean + "8,occurred,2024-01-01,,VEHICULE").Notes;
        notes.Says("title-rows", "'Amounts in thousands'");
        notes.Says("similar-segments", "'VEHICULE' and 'Véhicule'");
    }

    [Fact]
    public void A_claim_that_is_called_Total_is_kept() => Assert.Equal("Total", Fold(Clean.Replace("007", "Total")).Histories[0].ClaimId);

    [Fact]
    public void A_total_row_that_disagrees_is_refused() => Refused(() => Fold(Clean + "Total,,,1300,"), "row 6", "1,300.00", "1,260.50");

    [Fact]
    public void A_heading_among_the_rows_is_passed_over_aloud() =>
        Fold(Clean + "Motor claims\n007,paid,2024-04-01,12,").Notes.Says("group-headings", "row 6");

    [Fact]
    public void A_gzip_file_that_is_cut_short_is_refused()
    {
        var packed = Sheet.Gzip(Bytes(Clean));
        AssertClean(packed);
        Refused(() => Fold(packed[..^12]), "cut short");
    }

    [Fact]
    public void A_workbook_gives_its_one_table_or_the_sheet_that_is_asked_for()
    {
        static void Add(XLWorkbook workbook, string name, string id) =>
            new Sheet(["claimId", "type", "date"], [[id, "reported", new DateOnly(2024, 1, 1)]]).Fill(workbook.AddWorksheet(name));

        var withNotes = Sheet.Workbook(workbook =>
        {
            new Sheet(["Prepared by", "Finance"], []).Fill(workbook.AddWorksheet("Cover"));
            Add(workbook, "Motor", "M");
        });
        Fold(withNotes).Notes.Says("assumed-sheet", "'Motor'");

        var two = Sheet.Workbook(workbook => Array.ForEach(["Motor", "Fire"], name => Add(workbook, name, name)));
        Refused(() => Fold(two), "--sheet: 'Motor', 'Fire'");
        Assert.Equal("Fire", Fold(two, Map("{'reading':{'sheet':'fire'}}")).Histories[0].ClaimId);
        Assert.Equal("Fire", Fold(two, Map("{'reading':{'sheet':'2'}}")).Histories[0].ClaimId);
        Refused(() => Fold(two, Map("{'reading':{'sheet':'Marine'}}")), "no sheet 'Marine'");
    }

    [Fact]
    public void A_workbook_keeps_the_zeros_that_an_id_is_shown_with_and_drops_binary_dust()
    {
        var claim = Fold(Settlement(sheet =>
        {
            sheet.Cell("A2").SetValue(7).Style.NumberFormat.Format = "00000";
            sheet.Cell("D2").Value = 0.1 + 0.2;
        })).Histories[0];
        Assert.Equal(("00007", 0.3m), (claim.ClaimId, claim.Latest.Paid));
    }

    [Fact]
    public void An_error_or_an_uncalculated_formula_is_not_taken_for_no_amount()
    {
        Refused(() => Fold(Settlement(sheet => sheet.Cell("D2").Value = XLError.CellReference)), "row 2, column 'amount'", "#REF!");
        Refused(() => Fold(Settlement(sheet => sheet.Cell("D2").FormulaA1 = "1+1")), "row 2, column 'amount'", "no saved value");
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("a,b\n1,2\n", "--column FIELD=HEADER")]
    [InlineData("claim,type,date,Amount,AMOUNT\n", "both 'Amount' and 'AMOUNT'")]
    [InlineData("Claim No,Claim Ref,type,date\n", "--column claimId=HEADER")]
    [InlineData("claim,occurred,reported,Claim amount\nA,2024-01-05,2024-01-06,250.50\n", "--column 'paid=Claim amount'")]
    [InlineData("claim,occurred,reported,Paid (000s)\nA,2024-01-05,2024-01-06,250.50\n", "--column 'paid=Paid (000s)'")]
    [InlineData("[{\"claimId\":\"A\"},{\"claimId\":", "cut short")]
    public void A_file_whose_meaning_is_not_clear_is_refused(string text, string cause) =>
        Refused(() => Fold(Bytes(text)), "claims.csv", cause);

    private static byte[] Settlement(Action<IXLWorksheet> change) => Sheet.Workbook(workbook =>
    {
        new Sheet(["claimId", "type", "date", "amount"], [["A", "settled", new DateOnly(2024, 1, 1), null]]).Fill(workbook.AddWorksheet());
        change(workbook.Worksheet(1));
    });

    private static void AssertClean(byte[] content)
    {
        var claim = Assert.Single(Fold(content).Histories);
        Assert.Equal(("007", "Véhicule", new DateOnly(2024, 1, 1)), (claim.ClaimId, claim.Segment, claim.LossDate));
        Assert.Equal(["2024-01-20 open 0/0", "2024-02-01 open 1250.5/0", "2024-03-01 open 1260.5/0"], claim.Days());
    }
}
