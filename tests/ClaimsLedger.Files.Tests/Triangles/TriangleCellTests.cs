using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using static ClaimsLedger.Files.Tests.TriangleText;

namespace ClaimsLedger.Files.Tests;

public class TriangleCellTests
{
    private static readonly TriangleReading Incremental = new() { Incremental = true };

    [Fact]
    public void Zero_missing_and_future_stay_apart_through_import_and_export()
    {
        var book = Read("origin,12,24,36,48|2016,0,,5,6|2017,NA,0,7,|2018,0,,,|2019,0,,,");
        Assert.Equal("0 _ 5 6|_ 0 7|0 _|0", book.Paid().Cells());

        using var exported = new MemoryStream();
        ExhibitCsv.Write(
            TriangleAnalysis.Instance.Run(book, Basis.Default, TestContext.Current.CancellationToken).Exhibits().First(), exported);
        Assert.Equal("0 _ 5 6|_ 0 7|0 _|0", Read(System.Text.Encoding.UTF8.GetString(exported.ToArray())).Paid().Cells());
    }

    [Theory]
    [InlineData("origin,1,2,3|2017,100,150,180|2018,0,30,|2019,400,,", false)]
    [InlineData("origin,1,2,3|2017,100,50,30|2018,0,30,|2019,400,,", true)]
    [InlineData("origin,1,2,3|2017,100,150,180|2018,0,30,0|2019,400,0,0", false)]
    [InlineData("origin,1,2,3|2017,100,150,180|2018,-,30,-|2019,400,-,-", false)]
    [InlineData("Paid|AY,1,2,3,4,Total|2017,100,150,180,,430|2018,0,30|2019,400|2020,,|Total,500,180,180|Source: the ledger", false)]
    [InlineData("origin;1;2;3|2017;100,00 €;150,00 €;180,00 €|2018;0,00 €;30,00 €|2019;400,00 €", false)]
    [InlineData("Accident Year,Lag,Paid|2019,1,400|2018,2,30|2018,1,0|2017,3,180|2017,2,150|2017,1,100", false)]
    [InlineData("origin,valuation,value|2017,2017,60|2017,2017,40|2017,2018,50|2017,2019,30|2018,2019,30|2019,2019,400", true)]
    public void Each_form_gives_the_same_triangle(string lines, bool incremental)
    {
        var paid = Read(lines, new() { Incremental = incremental }).Paid();

        Assert.Equal(("2017..2019 @12,24,36 2019-12-31", "100 150 180|0 30|400"), (paid.Axes(), paid.Cells()));
    }

    [Fact]
    public void An_origin_and_ages_without_a_row_of_movements_are_there_with_zeros()
    {
        var book = Read("origin,age,paid|2016,12,100|2016,36,50|2018,12,200|2019,12,7", Incremental);

        Assert.Equal("100 100 150 150|0 0 0|200 200|7", book.Paid().Cells());
        Assert.Contains("1 origin(s)", book.NoteOf("absent-origin"), StringComparison.Ordinal);
        Assert.Contains("3 cell(s)", book.NoteOf("absent-increment"), StringComparison.Ordinal);
    }

    [Fact]
    public void A_blank_increment_is_not_guessed()
    {
        const string Lines = "origin,1,2,3|2017,100,,30|2018,5,6,|2019,7,,";

        Assert.Matches("row 2: the increment of origin 2017 at age 24 is blank.*--blank-is-zero", Refusal(Lines, Incremental));
        Assert.Equal("100 100 130|5 11|7", Read(Lines, Incremental with { BlankIsZero = true }).Paid().Cells());
    }

    [Fact]
    public void A_triangle_that_looks_incremental_is_flagged_and_falling_incurred_is_not()
    {
        const string Increments = "origin,1,2,3,4,5|1,300,700,500,200,50|2,350,800,450,250,|3,280,900,400,,|4,310,750,,,|5,330,,,,";
        const string Falling = "origin,1,2,3,4,5|1,1000,940,900,890,880|2,1080,1030,1020,1010,|3,1100,1000,990,,|4,1200,1100,,,|5,1300,,,,";
        const string Rising = "origin,1,2,3,4,5|1,1,2,3,4,5|2,1,2,3,4,|3,1,2,3,,|4,1,2,,,|5,1,,,,";

        Assert.Contains("give --incremental", Read(Increments).NoteOf("looks-incremental"), StringComparison.Ordinal);
        Assert.Contains("give --incremental", Read(Falling).NoteOf("looks-incremental"), StringComparison.Ordinal);
        using var falling = FileOf(Falling);
        var incurred = TriangleFiles.Read([new(falling, Measure.Incurred)], new(), Selection.All, TestContext.Current.CancellationToken);
        Assert.Contains("leave out --incremental", Read(Rising, Incremental).NoteOf("looks-cumulative"), StringComparison.Ordinal);
        Assert.All(
            [incurred, Read(Rising), Read(Increments, Incremental)],
            book => Assert.Equal("triangle-reading", Assert.Single(book.Notes).Code));
    }

    [Theory]
    [InlineData("", "it is empty")]
    [InlineData("origin,1,2", "no cell with a value")]
    [InlineData("origin,1,2|2018,1,x2|2019,3,", "row 2, column '2': 'x2' is not a number")]
    [InlineData("origin,1,2|2018,1,1e20|2019,3,", "past the limit")]
    [InlineData("origin,1,2|2018,$1,€2|2019,3,", "not in the currency")]
    [InlineData("origin,1,2|2018,1,2|2018,3,", "row 3: origin 2018 at age 12 is given twice, first in row 2")]
    [InlineData("origin,1,2|2018,1,2|,3,4", "row 3, column 'origin': the cell is blank")]
    [InlineData("co,origin,dev,paid|a,2018,1,2|b,2018,1,3", "give --column segment=HEADER")]
    [InlineData("year,period,sum|2018,1,2", "Give --column development=HEADER")]
    [InlineData("origin,dev,gross|2018,1,2", "Give --column paid=HEADER")]
    [InlineData("origin,dev,paid,premium|2018,1,2,50|2018,2,3,60", "another exposure")]
    public void A_file_that_cannot_be_read_is_refused_with_the_place_and_the_cause(string lines, string words) =>
        Assert.Contains(words, Refusal(lines), StringComparison.Ordinal);

    [Fact]
    public void Damaged_files_give_a_triangle_that_can_be_used_or_a_refusal()
    {
        string[] sound =
        [
            "origin,12,24,36|2017,100,150,180|2018,0,30,|2019,400,,", "o,2019Q1,2019Q2|2019-01-01,1,2|2019-04-01,,3",
            "segment,origin,dev,paid,premium|a,2018,2018,1,9|a,2018,2019,2,9|a,2019,2019,3,8|b,2019,2019,4,7", "x,0,1,2|1,5,6,7|2,8,9|3,4",
        ];
        var scraps = ",;|;0;1;9;-;.;Q;2199;1900;1200;2019-06-30;NA;total;\"; ;999999999999999;/".Split(';');
        var (random, read) = (new SeededRandom(1), 0);
        for (var round = 0; round < 1_500; round++)
        {
            var text = sound[round % sound.Length];
            for (var edits = random.Next(1, 4); edits > 0; edits--)
            {
                var at = random.Next(text.Length - 4);
                text = text.Remove(at, random.Next(5)).Insert(at, scraps[random.Next(scraps.Length)]);
            }

            var failure = Record.Exception(() =>
            {
                var book = Read(
                    text, new() { Incremental = round % 3 == 0 }, new() { AsOf = round % 5 == 0 ? new DateOnly(2019, 5, 20) : null });
                read++;
                ResultJson.Serialize(
                    TriangleAnalysis.Instance.Run(
                        book, Basis.Default.With("view", "link-ratios").With("grain", "year"), TestContext.Current.CancellationToken));
                ResultJson.Serialize(
                    ReserveAnalysis.Reserve(book, Basis.Default.With("method", "cape-cod"), TestContext.Current.CancellationToken));
            });
            Assert.True(failure is null or RefusalException, $"{text}: {failure}");
        }

        Assert.InRange(read, 150, 1_350);
    }
}
