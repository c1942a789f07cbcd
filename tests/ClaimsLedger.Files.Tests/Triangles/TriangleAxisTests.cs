using System.Globalization;
using ClaimsLedger.Reserving;
using static ClaimsLedger.Files.Tests.TriangleText;

namespace ClaimsLedger.Files.Tests;

public class TriangleAxisTests
{
    [Theory]
    [InlineData("12,24,36", "given as months")]
    [InlineData("12m,24m,36 months", "given as months")]
    [InlineData("1.2E+01,2.4E+01,3.6E+01", "given as months")]
    [InlineData("0,12,24", "given as months after the first valuation")]
    [InlineData("0,1,2", "periods counted from 0")]
    [InlineData("1,2,3", "periods counted from 1")]
    [InlineData("Dev 1,Dev 2,Dev 3", "periods counted from 1")]
    [InlineData("X1,X2,X3", "periods counted from 1")]
    [InlineData("1.0,2.0,3.0", "periods counted from 1")]
    public void Ages_are_read_as_numbers_and_the_reading_is_stated(string ages, string reading)
    {
        var book = Read($"origin,{ages}|2017,1,2,3|2018,4,5,|2019,6,,");

        Assert.Equal(("2017..2019 @12,24,36 2019-12-31", "1 2 3|4 5|6"), (book.Paid().Axes(), book.Paid().Cells()));
        Assert.Contains(reading, book.NoteOf("triangle-reading"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("2017,2018,2019")]
    [InlineData("2017-12-31,2018-12-31,2019-12-31")]
    [InlineData("31/12/2017,31/12/2018,31/12/2019")]
    [InlineData("Dec 2017,Dec 2018,Dec 2019")]
    [InlineData("2017-01-01,2018-01-01,2019-01-01")]
    [InlineData("2018-01-01,2019-01-01,2020-01-01")]
    public void Calendar_years_and_dates_are_valuations(string valuations)
    {
        var paid = Read($"origin,{valuations}|2017,1,2,3|2018,,4,5|2019,,,6").Paid();

        Assert.Equal(("2017..2019 @12,24,36 2019-12-31", "1 2 3|4 5|6"), (paid.Axes(), paid.Cells()));
    }

    [Fact]
    public void More_than_nine_origins_and_ages_are_ordered_as_numbers_and_not_as_text()
    {
        var rows = Enumerable.Range(1, 12).SelectMany(origin => Enumerable.Range(1, 13 - origin)
            .Select(age => string.Create(CultureInfo.InvariantCulture, $"{origin},{age},{100 * origin + age}")));

        var paid = Read("origin,dev,value|" + string.Join('|', rows.Order(StringComparer.Ordinal))).Paid();

        Assert.StartsWith("101 102 103 104 105 106 107 108 109 110 111 112|201 ", paid.Cells(), StringComparison.Ordinal);
        Assert.EndsWith("|1001 1002 1003|1101 1102|1201", paid.Cells(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("AY 2018", "AY2019", "2018..2019 @12,24 2019-12-31")]
    [InlineData("\"2,018\"", "2 019", "2018..2019 @12,24 2019-12-31")]
    [InlineData("1.000", "2.000", "1..2 @12,24 undated")]
    [InlineData("2018-01-01", "2019-01-01", "2018..2019 @12,24 2019-12-31")]
    [InlineData("2018-12-31", "2019-12-31", "2018..2019 @12,24 2019-12-31")]
    [InlineData("2018-07-01", "2019-07-01", "2018/2019..2019/2020 @12,24 2020-06-30")]
    [InlineData("2019H1", "2019-H2", "2019-H1..2019-H2 @6,12 2019-12-31")]
    [InlineData("2019Q4", "Q1 2020", "2019-Q4..2020-Q1 @3,6 2020-03-31")]
    [InlineData("01/01/2019", "01/04/2019", "2019-Q1..2019-Q2 @3,6 2019-06-30")]
    [InlineData("2019-03", "2019-06", "2019-Q1..2019-Q2 @3,6 2019-06-30")]
    [InlineData("201911", "201912", "2019-11..2019-12 @1,2 2019-12-31")]
    [InlineData("2010/11", "2011/12", "2010/11..2011/12 @12,24 undated")]
    [InlineData("0", "1", "0..1 @12,24 undated")]
    [InlineData("old", "new", "old..new @12,24 undated")]
    public void Origins_are_periods_numbers_or_names_in_either_order(string first, string second, string axes)
    {
        foreach (var rows in new[] { $"{first},1,2|{second},3,", $"{second},3,|{first},1,2" })
        {
            var paid = Read($",1,2|{rows}").Paid();
            Assert.Equal((axes, "1 2|3"), (paid.Axes(), paid.Cells()));
        }
    }

    [Fact]
    public void The_basis_says_what_bare_years_and_numbered_periods_stand_for()
    {
        TriangleReading With(string name, string value) => new() { Basis = Basis.Default.With(name, value) };

        Assert.Equal("2017/2018..2018/2019 @12,24 2019-06-30", Read("origin,1,2|2018,1,2|2019,3,", With("yearEnd", "june")).Paid().Axes());
        Assert.Equal(
            "2017/2018..2018/2019 @12,24 2019-06-30", Read("origin,1,2|2017/18,1,2|2018/19,3,", With("yearEnd", "6")).Paid().Axes());
        Assert.Equal("1..2 @3,6 undated", Read("origin,1,2|1,1,2|2,3,", With("grain", "quarter")).Paid().Axes());
    }

    [Theory]
    [InlineData("6,12,18,24,30")]
    [InlineData("1,2,3,4,5")]
    public void Yearly_origins_may_develop_by_half_years(string ages)
    {
        var book = Read($"origin,{ages}|2017,1,2,3,4,5|2018,6,7,8,,|2019,9,,,,");

        Assert.Equal(("2017..2019 @6,12,18,24,30 2019-06-30", "1 2 3 4 5|6 7 8|9"), (book.Paid().Axes(), book.Paid().Cells()));
        var yearly = book.Pooled().GetTriangle(Measure.Paid, Basis.Default.With("grain", "year"));
        Assert.Equal(("2017..2019 @6,18,30 2019-06-30", "1 3 5|6 8|9"), (yearly.Axes(), yearly.Cells()));
    }

    [Theory]
    [InlineData("origin,12,24,36,42|2017,1,2,3,4", "column '42': '42' is not a whole number of periods from '36'")]
    [InlineData("origin,1,2|2017,1,2|2018,3,|2104,4,", "row 4, column 'origin': '2104' is too far from '2018'")]
    [InlineData("origin,1,2|2017,1,2|2018,3,4|Latest,1.4,", "row 4, column 'origin': 'Latest' is not a year")]
    [InlineData("origin,12,24|2019Q1,1,2|2019Q2,3,", "no more than an origin's 3 months")]
    [InlineData("origin,development,paid|12,2017,1|12,2018,3|24,2017,2", "Origins go down the side")]
    [InlineData("origin,2017,2018|2017,1,2|2018,7,3", "origin 2018 has a value at '2017', before it began")]
    [InlineData("origin,4,8,12|2017,1,2,3", "ages 4 months apart")]
    [InlineData("origin,#REF!,24,36|2017,1,2,3", "row 1, column '#REF!': the header is not an age")]
    [InlineData("origin,12,about 24,36|2017,1,2,3", "column 'about 24': the header is not an age")]
    [InlineData("origin,12,24,３６|2017,1,2,3", "'３６' is not an age")]
    [InlineData("origin,0.5,1.5|2017,1,2", "'0.5' is not an age")]
    public void Axes_that_cannot_be_read_are_refused_with_the_place(string lines, string words) =>
        Assert.Contains(words, Refusal(lines), StringComparison.Ordinal);
}
