using static ClaimsLedger.Claims.AnomalyKind;
using static ClaimsLedger.Claims.ClaimStatus;
using static ClaimsLedger.Testing.ClaimScript;

namespace ClaimsLedger.Claims.Tests;

public class LifeCycleTests
{
    private const string Estimate = "case-estimate-changed";

    [Theory]
    [InlineData("", Open, 0, 0, 0, null)]
    [InlineData($"{Estimate} outstanding=100", Open, 0, 100, 0, null)]
    [InlineData($"paid amount=30; {Estimate} incurred=100", Open, 30, 70, 0, null)]
    [InlineData($"{Estimate} outstanding=100; {Estimate} change=-40", Open, 0, 60, 0, null)]
    [InlineData($"{Estimate} outstanding=100; {Estimate} change=-140", Open, 0, 0, 0, EstimateBelowZero)]
    [InlineData($"paid amount=130; {Estimate} incurred=100", Open, 130, 0, 0, EstimateBelowZero)]
    [InlineData($"{Estimate} outstanding=100; paid amount=30", Open, 30, 70, 0, null)]
    [InlineData($"{Estimate} outstanding=100; paid amount=130", Open, 130, 0, 0, null)]
    [InlineData($"{Estimate} outstanding=100; paid amount=30 erodes=false", Open, 30, 100, 0, null)]
    [InlineData($"{Estimate} outstanding=100; paid amount=-30", Open, -30, 100, 0, null)]
    [InlineData($"{Estimate} outstanding=100; settled amount=80", ClaimStatus.Settled, 80, 0, 0, null)]
    [InlineData($"{Estimate} outstanding=100; paid amount=30; voided", ClaimStatus.Voided, 30, 0, 0, null)]
    [InlineData("settled; reopened outstanding=50", Open, 0, 50, 1, null)]
    [InlineData("voided; reopened; settled; reopened", Open, 0, 0, 2, null)]
    [InlineData("settled; paid amount=30", ClaimStatus.Settled, 30, 0, 0, PaymentOnClosedClaim)]
    [InlineData($"settled; {Estimate} outstanding=50", Open, 0, 50, 1, EstimateOnClosedClaim)]
    [InlineData($"settled amount=50; {Estimate} incurred=50", ClaimStatus.Settled, 50, 0, 0, null)]
    [InlineData("settled; voided", ClaimStatus.Voided, 0, 0, 0, ClosedTwice)]
    [InlineData("voided; settled amount=10", ClaimStatus.Settled, 10, 0, 0, ClosedTwice)]
    [InlineData("reopened outstanding=50", Open, 0, 50, 0, ReopenedWhileOpen)]
    [InlineData("paid amount=30; retracted retracts=C-3", Open, 0, 0, 0, null)]
    [InlineData("retracted retracts=C-4; settled amount=30", Open, 0, 0, 0, null)]
    [InlineData("paid amount=30; retracted retracts=C-3 source=other", Open, 30, 0, 0, RetractsUnknownEvent)]
    [InlineData("paid amount=30; retracted retracts=C-3; retracted retracts=C-4", Open, 0, 0, 0, RetractsRetraction)]
    [InlineData("reported", Open, 0, 0, 0, ReportedTwice)]
    [InlineData("occurred", Open, 0, 0, 0, OccurredTwice)]
    public void After_the_report(string script, ClaimStatus status, int paid, int outstanding, int reopenings, AnomalyKind? anomaly)
    {
        var later = script.Split("; ", StringSplitOptions.RemoveEmptyEntries).Select((line, i) => $"2020-03-1{i} {line}");
        var history = History("C", ["2020-01-15 occurred", "2020-02-01 reported", .. later]);

        Assert.Equal(new ClaimState(history.Latest.Date, status, paid, outstanding, reopenings), history.Latest);
        Assert.Equal(anomaly is { } kind ? [kind] : [], history.Anomalies.Select(flagged => flagged.Kind));
        Assert.Equal((Day("2020-01-15"), Day("2020-02-01"), null), (history.LossDate, history.ReportDate, history.Hold));
    }

    [Theory]
    [InlineData("", "", 100)]
    [InlineData("sequence=1", "sequence=2", 70)]
    [InlineData("sequence=-1", "", 70)]
    [InlineData("rowOrder=1", "rowOrder=2", 70)]
    [InlineData("sequence=2 rowOrder=1", "sequence=1 rowOrder=2", 100)]
    public void Within_a_day_the_sequence_decides_and_then_the_kind(string onEstimate, string onPayment, int outstanding)
    {
        var history = History(
            "C", "2020-01-01 occurred", "2020-01-01 reported",
            $"2020-02-01 {Estimate} outstanding=100 {onEstimate}", $"2020-02-01 paid amount=30 {onPayment}");

        Assert.Equal(outstanding, history.Latest.Outstanding);
    }

    [Fact]
    public void Money_dated_before_the_report_counts_from_the_report()
    {
        var history = History("C", "2020-01-01 occurred", "2020-01-10 paid amount=30", "2020-03-01 reported");

        Assert.Null(history.AsOf(Day("2020-02-29")));
        Assert.Equal([new ClaimState(Day("2020-03-01"), Open, 30, 0, 0)], history.States);
        Assert.Equal(DatedBeforeReport, Assert.Single(history.Anomalies).Kind);
    }

    [Fact]
    public void The_first_segment_counts()
    {
        var history = History("C", "2020-01-01 occurred segment=motor", "2020-03-01 reported segment=fire");

        Assert.Equal("motor", history.Segment);
        Assert.Equal(TwoSegments, Assert.Single(history.Anomalies).Kind);
    }

    [Theory]
    [InlineData("2020-02-01 reported", HoldReason.NoOccurred)]
    [InlineData("2020-01-01 occurred; 2020-02-01 paid amount=5", HoldReason.NoReported)]
    [InlineData("2020-02-01 occurred; 2020-01-01 reported", HoldReason.ReportedBeforeOccurred)]
    [InlineData("2020-01-01 occurred currency=EUR; 2020-02-01 reported currency=USD", HoldReason.TwoCurrencies)]
    [InlineData("2020-01-01 occurred currency=EUR; 2020-02-01 reported currency=eur", null)]
    [InlineData("2020-01-01 occurred; 2020-02-01 reported; 2020-03-01 retracted retracts=C-1", HoldReason.NoOccurred)]
    [InlineData("2020-03-01 occurred; 2020-02-01 reported; 2020-04-01 retracted retracts=C-1; 2020-01-01 occurred", null)]
    public void An_incomplete_history_is_held(string script, HoldReason? reason) =>
        Assert.Equal(reason, History("C", script.Split("; ")).Hold?.Reason);

    [Fact]
    public void A_later_second_currency_does_not_hold_the_claim_at_earlier_dates()
    {
        var history = History("C", "2020-01-01 occurred currency=EUR", "2020-02-01 reported", "2020-06-01 reported currency=USD");

        Assert.Null(history.AsOf(Day("2020-05-31"))!.Hold);
        Assert.Equal(HoldReason.TwoCurrencies, history.AsOf(Day("2020-06-01"))!.Hold?.Reason);
    }

    [Fact]
    public void Attributes_hold_from_their_date_on()
    {
        var history = History(
            "C", "2020-01-01 occurred @region=north", "2020-02-01 reported @degree=50", "2020-05-01 attributes-changed @degree=100");

        Assert.Equal("degree=50, region=north", history.AttributesAt(Day("2020-04-30")).ToString());
        Assert.Equal("degree=100, region=north", history.AttributesAt(Day("2020-05-01")).ToString());
    }

    [Fact]
    public void A_claim_whose_events_are_all_retracted_does_not_exist() =>
        Assert.Null(ClaimFold.Fold(Events("C", "2020-01-01 occurred", "2020-01-02 retracted retracts=C-1")));
}
