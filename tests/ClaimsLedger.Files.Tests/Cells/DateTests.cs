using ClaimsLedger.Claims;
using static ClaimsLedger.Files.Tests.Sample;

namespace ClaimsLedger.Files.Tests;

public sealed class DateTests
{
    // The serials are Excel's: =DATE(2024,3,8) is 45359.
    [Theory]
    [InlineData("2024-03-08|2024/3/28")]
    [InlineData("08/03/2024|28/03/2024")]
    [InlineData("8.3.2024|28.3.2024")]
    [InlineData("03/08/2024|3/28/2024")]
    [InlineData("08/03/24|28/03/24")]
    [InlineData("3/8/24|3/28/24")]
    [InlineData("8 Mar 2024|28 March 2024")]
    [InlineData("08-Mar-24|28-MAR-24")]
    [InlineData("March 8, 2024|Thu, Mar 28th, 2024")]
    [InlineData("08MAR2024:00:00:00|28MAR2024")]
    [InlineData("8. März 2024|28 mars 2024")]
    [InlineData("2024-03-08 23:59:59|2024-03-28T00:00:00.000Z")]
    [InlineData("2024-03-08T23:30:00-05:00|2024-03-28T00:15+0900")]
    [InlineData("3/8/2024 11:05 PM|3/28/2024 12:00:00 AM")]
    [InlineData("20240308|20240328120000")]
    [InlineData("08032024|28032024")]
    [InlineData("45359|45379.75")]
    [InlineData("2024-03-08|28/03/2024")]
    public void A_column_is_read_in_its_own_form(string cells) => Assert.Equal(["2024-03-08", "2024-03-28"], Dates(cells));

    [Theory]
    [InlineData("2024-02-30")]
    [InlineData("31/04/2024")]
    [InlineData("2024")]
    [InlineData("45359")]
    [InlineData("2024-03-08 25:00")]
    [InlineData("8 Marchish 2024")]
    [InlineData("0201-03-08")]
    [InlineData("2204-03-08")]
    [InlineData("2024-03-08x")]
    public void What_is_not_a_date_of_the_column_is_a_bad_row(string cell) =>
        Refused(() => Dates($"2024-01-01|2024-01-02|{cell}"), "claims.csv, row 4, column 'date'", cell);

    [Theory]
    [InlineData("01/02/2024", "dmy", "2024-02-01")]
    [InlineData("01/02/2024", "mdy", "2024-01-02")]
    [InlineData("24/03/08|24/03/28|24/03/15", "ymd", "2024-03-08")]
    [InlineData("01/01/24|02/02/23", "dmy", "2024-01-01", false)]
    public void Dates_that_can_be_read_in_two_ways_need_the_option(string cells, string order, string first, bool isRefused = true)
    {
        if (isRefused)
            Refused(() => Dates(cells), "row 2, column 'date'", "--date-order");
        Assert.Equal(first, Dates(cells, Map($"{{'reading':{{'dateOrder':'{order}'}}}}"))[0]);
    }

    [Fact]
    public void The_last_row_of_a_long_file_can_decide_the_first() =>
        Assert.Equal("2024-01-02", Dates(string.Join('|', [.. Enumerable.Repeat("01/02/2024", 3_000), "01/13/2024"]))[0]);

    [Fact]
    public void A_column_with_both_orders_is_refused() =>
        Refused(() => Dates("28/03/2024|03/28/2024|01/02/2024"), "'03/28/2024' is month first", "'28/03/2024' in row 2");

    [Fact]
    public void Another_column_settles_one_that_does_not_tell() => Assert.Equal(
        new DateOnly(2024, 2, 1), Fold("claim,loss date,reported,settled,paid\nA,01/02/2024,03/02/2024,28/02/2024,5")
            .Histories[0].LossDate);

    [Fact]
    public void A_two_digit_year_is_from_1950_and_the_result_says_so()
    {
        Assert.Equal(["1950-03-28", "2049-03-27"], Dates("28/03/50|27/03/49"));
        Fold(File("28/03/50")).Notes.Says("assumed-dates", "'28/03/50' was read as 1950-03-28");
    }

    [Fact]
    public void A_month_is_its_first_day_for_a_loss_and_its_last_for_the_rest()
    {
        var claim = Fold("claim,occurred,reported,settled,paid\nA,2024-02,Feb 2024,202403,5").Histories[0];
        Assert.Equal(new DateOnly(2024, 2, 1), claim.LossDate);
        Assert.Equal(["2024-02-29 open 0/0", "2024-03-31 settled 5/0"], claim.Days());
    }

    [Theory]
    [InlineData("9999-12-31")]
    [InlineData("1900-01-01")]
    [InlineData("0000-00-00")]
    [InlineData("0")]
    [InlineData("NULL")]
    [InlineData("-")]
    public void A_placeholder_for_a_settlement_date_leaves_the_claim_open(string placeholder) =>
        Assert.Equal(["2024-01-02 open 0/0"], Days($"claim,occurred,reported,settled,paid\nA,2024-01-01,2024-01-02,{placeholder},0"));

    [Fact]
    public void A_workbook_whose_dates_Excel_has_half_converted_is_refused()
    {
        var sheet = new Sheet(["claimId", "type", "date"], [["A", "reported", new DateOnly(2024, 8, 3)], ["B", "reported", "28/03/2024"]]);
        Refused(() => Fold(sheet.As("xlsx")), "row 3", "swapped their day and month");
    }

    private static string File(string cells) =>
        "claimId;type;date\n"
            + string.Join('\n', cells.Split('|').Select((cell, i) => FormattableString.Invariant($"C{i};reported;{cell}")));

    private static string[] Dates(string cells, FileMap? map = null) =>
        [.. Fold(File(cells), map).Histories.Select(claim => claim.ReportDate.ToIso())];
}
