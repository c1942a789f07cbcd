using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using static ClaimsLedger.Files.Tests.TriangleText;

namespace ClaimsLedger.Files.Tests;

/// <summary>Triangles as people lay them out.</summary>
public class TriangleSheetTests
{
    private const string Paid = "110 150 180|120 170|140";
    private const string Incurred = "190 200 205|210 230|250";
    private const string Rows = "2017,110,150,180|2018,120,170,|2019,140,,";
    private const string IncurredRows = "2017,190,200,205|2018,210,230,|2019,250,,";
    private const string Table = "AY,12,24,36|" + Rows;

    [Theory]
    [InlineData(Table + "|Volume weighted,1.39,1.2,|3-yr avg,1.4,1.2,|Selected 2019,1.4,1.2,1.05|% developed,55%,79%,95%")]
    [InlineData(Table + "||Chosen,1.4,1.2,|,1.68,1.2,1")]
    [InlineData(Table + "|,370,320,180")]
    [InlineData(Table + "|2020,370,320,180")]
    [InlineData("item,AY,12,24,36|Paid,2017,110,150,180|,2018,120,170,|,2019,140,,|IBNR,2017,90,50,20|,2018,80,30,|,2019,60,,")]
    [InlineData(Table + "||Link ratios|AY,12-24,24-36|2017,1.364,1.2|2018,1.417,|Average,1.39,1.2")]
    [InlineData(Table + "||Age-to-age factors|AY,12,24|2017,1.364,1.2|2018,1.417,")]
    [InlineData("AY,12,24,36,,AY,12-24,24-36|2017,110,150,180,,2017,1.364,1.2|2018,120,170,,,2018,1.417,|2019,140,,,,,,")]
    [InlineData("Incremental paid|AY,12,24,36|2017,110,40,30|2018,120,50|2019,140||Cumulative paid|" + Table)]
    [InlineData("AY,12,24,36|2017,110,150,180|2018,120,170,||AY,12,24,36|2019,140,,")]
    [InlineData("AY,0-12,13-24,25-36|" + Rows)]
    [InlineData("AY,0-12,12-24,24-36|" + Rows)]
    [InlineData("AY,12,24,36 & over|" + Rows)]
    [InlineData("AY,12,24*,36+|2017 and prior,110,150*,180|2018 (a),120,170 (b),x|2019¹,140†,XXX,XXX")]
    [InlineData("AY,12,24,36|Prior,110,150,180|2018,120,170,|2019,140,,")]
    [InlineData("AY,2017,2018,2019|Prior,000,35,50|2017,110,150,180|2018,XXX,120,170|2019,XXX,XXX,140")]
    [InlineData("Age,2017,2018,2019|12,110,120,140|24,150,170,|36,180,,")]
    [InlineData("Year,2017,2018,2019|2017,110,,|2018,150,120,|2019,180,170,140")]
    [InlineData("Accident year,2017,2018,2019,Total|Estimate:|At end of accident year,110,120,140|- one year later,150,170|"
        + "2 years later,180|Current estimate,180,170,140,490")]
    [InlineData(Rows)]
    [InlineData("12,24,36|110,150,180|120,170,|140,,")]
    [InlineData("110,150,180|120,170,0|140,0,0")]
    [InlineData("Accident year,Development year,,|,1,2,3|" + Rows)]
    [InlineData(",,,,|,Motor,,,|,Year,12,24,36|,2017,110,150,180|,2018,120,170,|,2019,140,,")]
    [InlineData("origin,dev,paid|2017,12,110|,24,150|,36,180|2017 Total,,440|2018,12,120|,24,170|2019,12,140")]
    [InlineData("origin,dev,paid|2017,12,110|2017,24,150|2017,36,180|2018,12,120|2018,24,170|2019,12,140|All,12,370|All,24,320|All,36,180")]
    [InlineData("year,12,24,36|old,110,150,180|middle,120,170,|new,140,,|everything,370,320,180")]
    [InlineData("AY,12 mos.,24 mos.,36+ months|" + Rows)]
    [InlineData("AY,12,24,>24|" + Rows)]
    [InlineData("AY,0-12,13-24,25+|" + Rows)]
    [InlineData("AY,1st year,2nd year,3rd year|" + Rows)]
    [InlineData("AY,At end of year,One year later,After two years|" + Rows)]
    [InlineData("AY,12,24,36|2017 (and prior)*,110,150 (note 1),180|2018,120,170,..|2019#,140,*,None")]
    [InlineData("AY,12,24,36|2012-2017,110,150,180|2018,120,170,0|2019,140,0,0")]
    [InlineData("AQ,3,6,9|Prior,110,150,180|2019Q1,120,170,|2019Q2,140,,")]
    [InlineData("origin,dev,paid|Prior,12,110|Prior,24,150|Prior,36,180|2018/19,12,120|2018/19,24,170|2019/20,12,140")]
    [InlineData("Year,Prior,2018,2019|,£m,£m,£m|First estimate,110,120,140|One year later:,150,170|Two years later:,180")]
    [InlineData("AY,12,24,36|2017,110,150,180|,,1.36,1.2|2018,120,170,|,,1.42,|2019,140,,|Industry,1.4")]
    [InlineData(Table + "||Development|2017,1.364,1.2|2018,1.417")]
    [InlineData(Table + "||AY,12,24|2017,1.364,1.2|2018,1.417,")]
    [InlineData(Table + "||Origin,Latest,Ultimate,IBNR|2017,180,180,0|2018,170,204,34")]
    [InlineData(Table + "|Source: finance,2019|(1) Restated,see note 4")]
    [InlineData("year,12,24,36|old,110,150,180|middle,120,170,|new,140,,|mine,1.4,1.2,")]
    [InlineData("AY,12,24,36|2017,110,150,180|2018,120,170,0|2019,140,0,0|2020,0,0,0")]
    [InlineData("AY,12,24,36|2017,110,150,180|2018,120,170,170|2019,140,140,140")]
    [InlineData("Year,Quarter,3,6,9|2018,Q4,110,150,180|2019,Q1,120,170,|,Q2,140,,")]
    [InlineData("class,AY,12,24,36|All,2017,110,150,180|,2018,120,170|,2019,140|Motor,2017,110,150,180|,2018,120,170|,2019,140")]
    [InlineData("Row Labels,12,24,36|A,300,260,150|2017,100,130,150|2018,100,130|2019,100|B,70,60,30|2017,10,20,30|2018,20,40|2019,40")]
    [InlineData("class,AY,12,24,36|A|,2017,100,130,150|,2018,100,130|,2019,100|B,,70,60,30|,2017,10,20,30|,2018,20,40|,2019,40")]
    [InlineData("AY,class,12,24,36|2017,A,100,130,150|,B,10,20,30|2018,A,100,130|,B,20,40|2019,A,100|,B,40")]
    [InlineData("type,origin,dev,paid|Incurred,2017,12,9|Paid,2017,12,110|Paid,2017,24,150|Paid,2017,36,180|Paid,2018,12,120|"
        + "Paid,2018,24,170|Paid,2019,12,140")]
    [InlineData("Paid|" + Table + "||,,,Factors|,,AY,12-24,24-36|,,2017,1.36,1.2|,,2018,1.42")]
    public void Each_layout_gives_the_same_triangle(string lines) => Assert.Equal(Paid, Read(lines).Paid().Cells());

    [Theory]
    [InlineData("Claims at 2019||Incurred|AY,12,24,36|" + IncurredRows + "||Paid|" + Table)]
    [InlineData(Table + "|Reported claims|AY,12,24,36|" + IncurredRows)]
    [InlineData("Paid|,AY,12,24,36|,2017,110,150,180|,2018,120,170|,2019,140|Incurred|,AY,12,24,36|"
        + ",2017,190,200,205|,2018,210,230|,2019,250")]
    [InlineData("Paid,12,24,36|" + Rows + "|Incurred,12,24,36|" + IncurredRows)]
    [InlineData("Paid,,,,,Incurred,,,|AY,12,24,36,,AY,12,24,36|2017,110,150,180,,2017,190,200,205|"
        + "2018,120,170,,,2018,210,230,|2019,140,,,,2019,250,,")]
    [InlineData("Paid,,,,Incurred,,,|AY,12,24,36,AY,12,24,36|2017,110,150,180,2017,190,200,205|"
        + "2018,120,170,,2018,210,230,|2019,140,,,2019,250,,")]
    [InlineData(",Paid,,,Incurred,,|AY,12,24,36,12,24,36|2017,110,150,180,190,200,205|2018,120,170,,210,230,|2019,140,,,250,,")]
    [InlineData("Type,AY,12,24,36|Paid,2017,110,150,180|,2018,120,170,|,2019,140,,|Incurred,2017,190,200,205|,2018,210,230,|,2019,250,,")]
    [InlineData("AY,12,24,36|Incurred|" + IncurredRows + "|Paid|" + Rows)]
    [InlineData("Year,2017,2018,2019|Incurred|12,190,210,250|24,200,230|36,205|Paid|12,110,120,140|24,150,170|36,180")]
    [InlineData("Incurred (paid + case)|AY,12,24,36|" + IncurredRows + "||Paid|" + Table)]
    [InlineData("class,AY,12,24,36|Paid,2017,110,150,180|,2018,120,170,|,2019,140,,|INC,2017,190,200,205|,2018,210,230,|,2019,250,,")]
    public void Paid_and_incurred_on_one_sheet_are_told_apart_by_their_titles(string lines)
    {
        var data = Read(lines).Pooled();

        Assert.Equal(Paid, data.GetTriangle(Measure.Paid, Basis.Default).Cells());
        Assert.Equal(Incurred, data.GetTriangle(Measure.Incurred, Basis.Default).Cells());
    }

    [Fact]
    public void Tables_that_titles_do_not_settle_are_listed_with_their_ranges()
    {
        const string Sheet = "Gross paid|AY,12,24,36|" + IncurredRows + "||Net paid|" + Table;

        Assert.Contains("--range: A2:D5 'Gross paid', A8:D11 'Net paid'", Refusal(Sheet), StringComparison.Ordinal);
        Assert.Equal(Paid, Read(Sheet, new() { Ranges = ["A8:D11"] }).Paid().Cells());
        Assert.Equal(Paid, Read(Sheet, new() { Ranges = ["b9:d11"] }).Paid().Cells());
    }

    [Theory]
    [InlineData("D5:A1", "top left to bottom right")]
    [InlineData("nowhere", "top left to bottom right")]
    [InlineData("K20:L30", "empty")]
    [InlineData("incurred=A1:D4", "Give --incurred FILE")]
    public void A_range_that_cannot_be_read_is_refused(string range, string words) =>
        Assert.Contains(words, Refusal(Table, new() { Ranges = [range] }), StringComparison.Ordinal);

    [Theory]
    [InlineData("AY,12-24,24-36|2017,1.36,1.2|2018,1.41,", "heads link ratios")]
    [InlineData("AY,12,24,36|2017,110,150,180|2018,120,170,|Current,140,,", "'Current' is not a year")]
    [InlineData("AY,12,24,36|2017,110,150,180|twenty,120,170,|2019,140,,", "'twenty' is not a year")]
    [InlineData("class,AY,12,24|A,2018,1,2|A,2019,3,|,2018,5,6|,2019,7,", "row 4, column 'class': the cell is blank")]
    [InlineData("basis,origin,dev,paid|Gross,2018,1,2|Net,2018,1,3", "differ in 'basis' ('Gross', 'Net')")]
    [InlineData("kind,AY,12,24|Gross paid,2018,1,2|Net paid,2018,1,2|Incurred,2018,3,4", "several are paid")]
    [InlineData("AY,12,24,Later|" + Rows, "column 'Later': the header is not an age")]
    [InlineData("AY,Current,1,2|" + Rows, "column 'Current': the header is not an age")]
    [InlineData("Age,2017,2018,2019|12,110,120,140|24,150,170,|Later,180,,", "column 'Later': the header is not an age")]
    [InlineData("Incremental paid|" + Table, "give --incremental")]
    [InlineData("AY,2017/18,2018/19|2017/18,5,9|2018/19,,7", "--year-end")]
    public void What_could_be_misread_is_refused(string lines, string words) =>
        Assert.Contains(words, Refusal(lines), StringComparison.Ordinal);

    [Theory]
    [InlineData("origin", "1Q24", "2Q24")]
    [InlineData("origin", "Q1 '24", "Q2 '24")]
    [InlineData("origin", "24Q1", "24-Q2")]
    [InlineData("Accident quarter", "2024-1", "2024-2")]
    [InlineData("Accident quarter", "20241", "20242")]
    [InlineData("Accident quarter", "202401", "202402")]
    [InlineData("Accident quarter", "1/2024", "2/2024")]
    [InlineData("origin", "2024 Qtr 1", "2024-2Q")]
    [InlineData("origin", "1st Qtr 2024", "Q2.2024")]
    [InlineData("origin", "Jan-Mar 2024", "Apr-Jun 24")]
    public void Quarters_are_dated_however_they_are_written(string header, string first, string second) =>
        Assert.Equal("2024-Q1..2024-Q2 @3,6 2024-06-30", Read($"{header},1,2|{first},5,9|{second},7,").Paid().Axes());

    [Theory]
    [InlineData("AY,0-11,12-23|2023,5,9|2024,7,", "2023..2024 @12,24 2024-12-31")]
    [InlineData("origin,1,2|2023.4,5,9|2024.1,7,", "2023-Q4..2024-Q1 @3,6 2024-03-31")]
    [InlineData("origin,1,2|2024M11,5,9|2024M12,7,", "2024-11..2024-12 @1,2 2024-12-31")]
    [InlineData("Accident quarter,1,2|202401,5,9|202404,7,", "2024-Q1..2024-Q2 @3,6 2024-06-30")]
    [InlineData("AY,As at 31/12/2023,As at 31/12/2024|2023,5,9|2024,,7", "2023..2024 @12,24 2024-12-31")]
    [InlineData("Incurred|AY,15,27,39|" + IncurredRows + "||Paid|AY,15,27,39|" + Rows, "2017..2019 @3,15,27,39 2020-03-31")]
    public void Labels_give_the_valuation_date(string lines, string axes) => Assert.Equal(axes, Read(lines).Paid().Axes());

    [Fact]
    public void Sheets_that_are_named_for_their_measures_need_no_choosing()
    {
        var bytes = Sheet.Workbook(workbook =>
        {
            foreach (var (name, lines) in new[] { ("Incurred", "AY,12,24,36|" + IncurredRows), ("Paid claims", Table) })
                workbook.AddWorksheet(name).Cell(1, 1).InsertData(lines.Split('|').Select(line => line.Split(',')));
        });
        using var file = InputFile.From(new MemoryStream(bytes), "t.xlsx");

        var data = TriangleFiles.Read([new(file)], new(), Selection.All, TestContext.Current.CancellationToken).Pooled();

        Assert.Equal(Paid, data.GetTriangle(Measure.Paid, Basis.Default).Cells());
        Assert.Equal(Incurred, data.GetTriangle(Measure.Incurred, Basis.Default).Cells());
    }

    [Fact]
    public void A_title_with_an_earlier_date_than_the_ages_is_questioned() => Assert.Contains(
        "--last-diagonal 2019-06-30", Read("Paid as at 30 June 2019|" + Table).NoteOf("title-differs"), StringComparison.Ordinal);

    [Fact]
    public void A_pivot_tables_keys_carry_down_and_choose_rows()
    {
        const string Pivot = "Company,LOB,AY,12,24|North,Motor,2018,10,25|,,2019,31,|,Home,2018,4,7|,,2019,9,|North Total,,,54,32|"
            + "South,Home,2018,100,130|,,2019,170,";
        var reading = new TriangleReading { Columns = new Dictionary<string, string> { ["segment"] = "Company+LOB" } };

        Assert.Equal(["North / Home", "North / Motor", "South / Home"], Read(Pivot, reading).Segments.Select(segment => segment.Segment));
        Assert.Equal("14 32|40", Read(Pivot, selection: Where("Company", "North")).Paid().Cells());
        Assert.Contains("The nearest is 'North'", Refusal(Pivot, selection: Where("Company", "Nort")), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("origin,2017-12,2018-12,2019-06|2017,100,200,250|2018,,120,180|2019,,,40", null)]
    [InlineData("origin,age,paid|2017,12,100|2017,24,200|2017,30,250|2018,12,120|2018,18,180|2019,6,40", null)]
    [InlineData("origin,6,12,18,24,30|2017,,100,,200,250|2018,,120,180,,|2019,40,,,,", null)]
    [InlineData("origin,12,24,36|2017,100,200,250|2018,120,180,|2019,40,,", "2019-06-30")]
    public void A_last_diagonal_that_is_a_part_period_is_kept_and_the_rest_brought_to_its_ages(string lines, string? date)
    {
        var book = Read(lines, new() { LastDiagonal = date is null ? null : Selection.ParseDate(date) });
        var paid = book.Paid();

        Assert.Equal("2017..2019 @6,18,30 2019-06-30", paid.Axes());
        Assert.Equal([250, 180, 40], paid.Values.Select(row => row[^1]));

        // The first origin pays evenly, and a first factor of 2 makes the first cells grow by the power 1 + log 2 / log 3.
        Assert.Equal(150, (double)paid.Values[0][1]!, tolerance: 1e-9);
        Assert.Equal(120 * Math.Pow(0.5, 1.6309297536), (double)paid.Values[1][0]!, tolerance: 1e-6);
        Assert.Contains("6 month(s) short", book.NoteOf("part-diagonal"), StringComparison.Ordinal);
    }

    private static Selection Where(string header, string value) => new() { Where = ClaimAttributes.Of([new(header, value)]) };
}
