namespace ClaimsLedger.Claims.Tests;

public class PeriodCalendarTests
{
    [Theory]
    [InlineData(Grain.Year, 12, "2019-01", "2019")]
    [InlineData(Grain.Half, 12, "2019-01", "2019-H1")]
    [InlineData(Grain.Quarter, 12, "2019-04", "2019-Q2")]
    [InlineData(Grain.Month, 6, "2019-05", "2019-05")]
    [InlineData(Grain.Year, 6, "2018-07", "2018/2019")]
    [InlineData(Grain.Year, 5, "2018-06", "2018/2019")]
    [InlineData(Grain.Year, 4, "2019-05", "2019/2020")]
    [InlineData(Grain.Half, 9, "2019-04", "2018/2019-H2")]
    [InlineData(Grain.Quarter, 2, "2019-03", "2019/2020-Q1")]
    public void The_period_that_holds_may_2019(Grain grain, int yearEnd, string start, string label)
    {
        var calendar = new PeriodCalendar(grain, yearEnd);
        var may = new YearMonth(2019, 5);

        Assert.Equal((start, label), (calendar.StartOf(may).ToString(), calendar.Label(may)));
    }

    [Theory]
    [InlineData(2020, 2, 28, "2020-01")]
    [InlineData(2020, 2, 29, "2020-02")]
    [InlineData(2019, 12, 31, "2019-12")]
    public void A_month_is_whole_on_its_last_day(int year, int month, int day, string whole) =>
        Assert.Equal(whole, YearMonth.LastWholeBy(new DateOnly(year, month, day)).ToString());
}
