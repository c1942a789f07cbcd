using ClaimsLedger.Claims;
using ClaimsLedger.Testing;
using static ClaimsLedger.Reserving.Tests.Departments;

namespace ClaimsLedger.Reserving.Tests;

public class DiagnoseTests
{
    private static readonly DateOnly January = new(2024, 1, 1);

    [Fact]
    public void A_steady_book_has_no_finding_and_its_months_are_those_of_its_claims()
    {
        var diagnosis = Diagnose(Steady, End);

        var june = diagnosis.Months.Single(month => month.Month == new YearMonth(2023, 6));
        var reported = Steady.Where(claim => YearMonth.Of(claim.ReportDate) == june.Month).ToList();
        var dormant =
            Steady.Count(claim => claim.StateAt(june.Month.LastDay) is { Status: ClaimStatus.Open } s && s.Date < new DateOnly(2022, 7, 1));
        Assert.Equal(["no-findings"], diagnosis.Codes());
        Assert.Equal(reported.Average(claim => claim.ReportDate.DayNumber - claim.LossDate.DayNumber), june.ReportingDelay);
        Assert.Equal(Steady.Count(claim => YearMonth.Of(claim.LossDate) == june.Month), june.Frequency!.Value, 2.0);
        Assert.Equal((1, dormant), (june.CaseAdequacy, june.DormantClaims));
    }

    [Fact]
    public void Strengthening_leads_and_explains_the_incurred_ladder_but_not_before_it_happened()
    {
        var claims = MarkedUp(new(2024, 7, 2), 1.5m);

        var findings = Diagnose(claims, End).Findings;

        Assert.Equal(("case-adequacy", new DateOnly(2024, 7, 1)), (findings[0].Code, findings[0].From));
        Assert.Contains("The incurred ladder takes", findings.Single(f => f.Code == "methods-differ").Message, StringComparison.Ordinal);
        Assert.DoesNotContain(findings, finding => finding.Code == "severity");
        Assert.Equal(Diagnose(Steady, new(2024, 6, 30)).Months, Diagnose(claims, new(2024, 6, 30)).Months);
    }

    [Theory]
    [InlineData("frequency", -0.5)]
    [InlineData("severity", 1)]
    [InlineData("reporting-delay", -0.6)]
    [InlineData("settlement-speed", 1)]
    public void A_change_is_found_with_its_date_and_direction(string code, double size)
    {
        var claims = code switch
        {
            "frequency" => Steady.Where((claim, i) => claim.LossDate < January || i % 2 == 0),
            "severity" => Steady.Select(claim => claim.ReportDate < January ? claim : Doubled(claim)),
            "reporting-delay" => Steady.Select(claim => claim.ReportDate < January ? claim : Shortened(claim)),
            _ => Steady.Select(Hastened),
        };

        var finding = Diagnose(claims, End).Findings.Single(each => each.Code == code);

        Assert.InRange(finding.From, January.AddMonths(-3), January.AddMonths(2));
        Assert.InRange(finding.Size / size, 0.5, 1.5);
        Assert.NotNull(finding.Effect);
    }

    [Fact]
    public void Untidy_and_tiny_books_give_finite_figures()
    {
        foreach (var count in (int[])[1, 5, 150])
        {
            var claims = ClaimFold.FoldAll(UntidyClaims.Events(count, count, "EUR"));
            var diagnosis = Diagnose(claims, UntidyClaims.FirstDay.AddDays(900));

            Assert.Contains("\"months\"", ResultJson.Serialize(diagnosis), StringComparison.Ordinal);
            Assert.All(diagnosis.Reserves, reserves => Assert.True(double.IsFinite(reserves.MultiState)));
        }
    }

    private static ClaimHistory Doubled(ClaimHistory claim) =>
        claim with { States = [.. claim.States.Select(s => s with { Paid = 2 * s.Paid, Outstanding = 2 * s.Outstanding })] };

    private static ClaimHistory Shortened(ClaimHistory claim) =>
        claim with { LossDate = claim.ReportDate.AddDays((claim.LossDate.DayNumber - claim.ReportDate.DayNumber) / 4) };

    private static ClaimHistory Hastened(ClaimHistory claim)
    {
        var start = Math.Max(January.DayNumber, claim.ReportDate.DayNumber);
        DateOnly Sooner(DateOnly date) => date.DayNumber <= start ? date : DateOnly.FromDayNumber(start + (date.DayNumber - start) / 2);
        return claim with { States = [.. claim.States.Select(state => state with { Date = Sooner(state.Date) })] };
    }

    private static DiagnosisResult Diagnose(IEnumerable<ClaimHistory> claims, DateOnly asOf) =>
        (DiagnosisResult)DiagnoseAnalysis.Instance.Run(Ledgers.BookOf(claims, asOf), Basis.Default, MonthEnd.Cancellation);
}
