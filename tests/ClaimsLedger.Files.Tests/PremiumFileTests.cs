using System.Text;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files.Tests;

public class PremiumFileTests
{
    [Theory]
    [InlineData("year,quarter,premium|2022,1,5|2022,Q2,6", 12, "2022-01 2022-03 5|2022-04 2022-06 6")]
    [InlineData("Year,Month,Gross earned premium|2022,9,5|2022,10,6", 12, "2022-09 2022-09 5|2022-10 2022-10 6")]
    [InlineData("year,quarter,premium|2022,2022-Q3,5", 12, "2022-07 2022-09 5")]
    [InlineData("year,premium,earned|2022,9,7", 12, "2022-01 2022-12 7")]
    [InlineData("period,premium|2011-12,5|2012-13,6", 6, "2011-07 2012-06 5|2012-07 2013-06 6")]
    [InlineData("period,premium|2011-11,5|2011-12,6", 6, "2011-11 2011-11 5|2011-12 2011-12 6")]
    public void Each_row_has_its_months_and_its_earned_amount(string rows, int yearEnd, string expected)
    {
        var periods = Read(rows, yearEnd).Select(period => FormattableString.Invariant($"{period.From} {period.To} {period.Amount}"));

        Assert.Equal(expected, string.Join('|', periods));
    }

    [Fact]
    public void Financial_years_are_not_taken_for_months()
    {
        var refusal = Assert.Throws<RefusalException>(() => Read("period,premium|2010-11,5|2011-12,6", yearEnd: 12));

        Assert.Contains("looks like a financial year", refusal.Message);
    }

    private static IReadOnlyList<PeriodPremium> Read(string rows, int yearEnd)
    {
        using var content = new MemoryStream(Encoding.UTF8.GetBytes(rows.Replace('|', '\n')));
        using var file = InputFile.From(content, "premium.csv");
        var reading = new TriangleReading { Basis = Basis.Default.With("yearEnd", yearEnd) };
        return PremiumFile.Read(file, reading, new Selection { Segment = "motor" }, []);
    }
}
