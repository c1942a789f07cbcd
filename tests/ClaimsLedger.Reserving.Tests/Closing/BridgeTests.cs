using ClaimsLedger.Claims;
using ClaimsLedger.Testing;
using static ClaimsLedger.Reserving.Tests.Ladder;
using static ClaimsLedger.Reserving.Tests.MonthEnd;

namespace ClaimsLedger.Reserving.Tests;

public class BridgeTests
{
    private const double Cent = 0.011;

    private static readonly DateOnly November = new(2021, 11, 30);

    [Theory]
    [MemberData(nameof(EveryMethod), MemberType = typeof(MonthEnd))]
    public void Each_step_leads_to_a_valuation_that_can_be_made_apart(string settings)
    {
        var late = Simulated.Where(e => e is Paid && e.Date.Year == 2021 && e.Date.Month == 11).Take(5).ToList();
        List<ClaimEvent> known = [.. UntidyClaims.CutAt(Simulated, November).Except(late)];
        var wrong = known.OfType<Paid>().Last(e => e.Amount > 0);
        ClaimEvent undo =
            new Retracted(wrong.EventId) { Source = wrong.Source, EventId = "undo", ClaimId = wrong.ClaimId, Date = new(2022, 1, 9) };
        var since = Simulated.Except(known).ToList();
        ReserveFigures Value(IEnumerable<ClaimEvent> events, string date) =>
            ReserveAnalysis.Reserve(Book(events, At(date)), Basis(settings), Cancellation).Total;

        var bridge = Bridge(known, [.. since, undo], settings, "2022-02-28");

        Assert.Equal(bridge.Closing, bridge.Opening + bridge.Steps.Sum(step => step.Amount));
        Assert.All(bridge.Steps, step => Assert.Equal(decimal.Round(step.Amount, 2), step.Amount));
        Assert.Equal(Value(known, "2021-11-30").Reserve, (double)bridge.Opening, Cent);
        Assert.Equal(Value(Simulated, "2021-11-30").Reserve, After(bridge, "late-booked-events"), Cent);
        Assert.Equal(Value([.. Simulated, undo], "2021-11-30").Reserve, After(bridge, "retracted-events"), Cent);
        Assert.Equal(Value([.. Simulated, undo], "2022-02-28").Reserve, (double)bridge.Closing, Cent);
        Assert.Equal(late.Cast<Paid>().Sum(e => e.Amount), Step(bridge, "late-booked-events").Paid);
        Assert.Equal(-wrong.Amount, Step(bridge, "retracted-events").Paid);
        Assert.True(Step(bridge, "expected-payments") is { Amount: < 0, Ultimate: >= -0.01m and <= 0.01m });
    }

    [Fact]
    public void On_claims_the_steps_between_the_dates_are_the_two_fits_applied_to_each_claim()
    {
        var (basis, end) = (Basis("multi-state pooled=true"), new DateOnly(2022, 2, 17));
        var known = UntidyClaims.CutAt(Simulated, November);
        var (then, now) =
            ((Portfolio)Book(known, new() { AsOf = November }).Pooled(), (Portfolio)Book(Simulated, new() { AsOf = end }).Pooled());
        var (old, refitted) = (MultiStateModel.Fit(then, basis), MultiStateModel.Fit(now, basis));
        double EarlierLosses(IClaimModel fit) =>
            now.Claims.Where(claim => claim.LossDate <= November).Sum(claim => fit.Reported(claim, end))
                + fit.Unreported(new(2021, 11), end);
        var flows = ReserveAnalysis.Reserve(Book(known, new() { AsOf = November }), basis, Cancellation).CashFlows;

        var bridge = Bridge(known, [.. Simulated.Except(known)], "multi-state pooled=true", "2022-02-17");

        Assert.Equal(
            -(flows[0].Amount + flows[1].Amount + flows[2].Amount * 17 / 28), (double)Step(bridge, "expected-payments").Amount, Cent);
        Assert.Equal(EarlierLosses(old), After(bridge, "actual-against-expected"), Cent);
        Assert.Equal(EarlierLosses(refitted) - EarlierLosses(old), (double)Step(bridge, "refitting").Amount, Cent);
        Assert.Equal(
            now.Claims.Where(claim => claim.LossDate > November).Sum(claim => claim.Latest.Paid), Step(bridge, "new-origin-periods").Paid);
        var moves =
            now.Claims.Select(claim => (claim.ClaimId, Size: Math.Abs(refitted.Reported(claim, end) - old.Reported(claim, November))));
        Assert.Equal(
            moves.OrderByDescending(move => move.Size).Take(10).Select(move => move.ClaimId), bridge.Claims.Select(move => move.ClaimId));
    }

    [Fact]
    public void An_event_that_is_booked_and_retracted_since_the_close_is_in_no_step()
    {
        var known = UntidyClaims.CutAt(Simulated, November);
        var slip = new Paid(1_000_000) { EventId = "slip", ClaimId = known[0].ClaimId, Date = November };
        var undo = new Retracted("slip") { EventId = "undo", ClaimId = slip.ClaimId, Date = November };

        var bridge = Bridge(known, [slip, undo], "chain-ladder", "2021-11-30");

        Assert.All(bridge.Steps, step => Assert.Equal((0, 0), (step.Amount, step.Paid)));
        Assert.Empty(bridge.Claims);
    }

    [Fact]
    public void A_close_that_this_version_would_value_otherwise_keeps_its_figure_and_gets_a_step()
    {
        var known = UntidyClaims.CutAt(Simulated, November);

        var bridge = Bridge(known, [], "chain-ladder", "2021-11-30", total => total with { Reserve = total.Reserve + 500 });

        var step = Assert.Single(bridge.Steps, step => step.Amount != 0);
        Assert.Equal(("opening-version", -500), (step.Name, step.Amount));
    }

    private static BridgeStep Step(BridgeResult bridge, string name) => bridge.Steps.Single(step => step.Name == name);

    private static double After(BridgeResult bridge, string name) =>
        (double)(bridge.Opening + bridge.Steps.Reverse().SkipWhile(step => step.Name != name).Sum(step => step.Amount));

    /// <summary>Closes November on the events that are known, and bridges to a date with those recorded since.</summary>
    private static BridgeResult Bridge(
        List<ClaimEvent> known, ClaimEvent[] since, string settings, string date, Func<ReserveFigures, ReserveFigures>? stored = null)
    {
        var reserve = ReserveAnalysis.Reserve(Book(known, new() { AsOf = November }), Basis(settings), Cancellation);
        var close = new MonthClose
        {
            Name = "2021-11",
            Month = YearMonth.Of(November),
            Position = known.Count,
            Basis = reserve.Basis,
            Total = stored?.Invoke(reserve.Total) ?? reserve.Total,
            Version = "0.0.1",
            ClosedBy = "test",
            ClosedAt = default,
        };
        var recorded = known.Concat(since).Select((e, i) => new RecordedEvent(e, i + 1, default)).ToList();
        var book = Book(known.Concat(since), At(date)) with { Position = recorded.Count };
        var analysis = new BridgeAnalysis(close, to: null, new LateEvents(close, recorded.Count, recorded));
        return (BridgeResult)analysis.Run(book, close.Complete(Reserving.Basis.Default), Cancellation);
    }
}
