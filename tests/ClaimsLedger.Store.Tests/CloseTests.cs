using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using ClaimsLedger.Servers;
using ClaimsLedger.Testing;
using Npgsql;

namespace ClaimsLedger.Store.Tests;

/// <summary>
/// A monthly chain ladder that can be followed by hand. March is closed on the paid triangle 100 150 165 | 200 300 | 120,
/// whose factors are 1.5 and 1.1. Then a March payment of 60 on B is booked late, C's payment of 20 is retracted, and April comes.
/// </summary>
public class CloseTests(PostgresServer postgres) : LedgerTest(postgres)
{
    private static readonly Basis Ladder = Basis.Parse("""{"method": "chain-ladder", "grain": "month"}""");
    private static readonly CloseRequest March = new(new YearMonth(2020, 3), "reserving") { Basis = Ladder };
    private static readonly CloseRequest April = March with { Month = new YearMonth(2020, 4), Basis = Ladder.With("tail", "1.05") };

    private static readonly ClaimEvent[] Events =
    [
        .. Claim("A", "2020-01", "2020-01-20 paid amount=100", "2020-02-20 paid amount=50", "2020-03-20 paid amount=15"),
        .. Claim("B", "2020-02", "2020-02-20 paid amount=200", "2020-03-20 paid amount=100", "2020-03-31 paid amount=60",
            "2020-04-20 paid amount=18"),
        .. Claim("C", "2020-03", "2020-03-20 paid amount=100", "2020-03-21 paid amount=20", "2020-04-02 retracted retracts=C-4",
            "2020-04-20 paid amount=100"),
        .. Claim("D", "2020-04", "2020-04-20 paid amount=50", "2020-04-21 case-estimate-changed outstanding=70"),
    ];

    private static readonly ClaimEvent[] KnownInMarch = [.. Events.Where(e => e.Date < new DateOnly(2020, 3, 31))];

    [Fact]
    public async Task Late_events_change_the_view_of_a_month_and_leave_its_close_as_it_was()
    {
        var closed = await CloseMarchAndGoOnAsync();

        var (selection, basis) = await Ledger.Closes.CompleteAsync(KnownAt.Parse("2020-03"), Selection.All, Basis.Default, Cancellation);
        var then = await ReserveAsync(selection, basis, KnownAt.Parse("2020-03"));
        var today = await ReserveAsync(selection, basis, knownAt: null);

        Assert.Equal(30 + 120 * 0.65, closed.Total.Reserve, 9);
        Assert.Equal(36 + 100 * 0.87, today.Total.Reserve, 9);
        Assert.Equal(closed.Figures!.ToJsonString(), ResultJson.Serialize(then));
        Assert.Equal(ResultJson.Serialize(closed), ResultJson.Serialize(await Ledger.Closes.GetAsync("2020-03", Cancellation)));
    }

    [Fact]
    public async Task A_close_records_its_position_basis_version_author_and_time()
    {
        var before = DateTimeOffset.UtcNow;

        var close = await CloseMarchAndGoOnAsync();

        Assert.Equal(
            ("2020-03", KnownInMarch.Length, "reserving", "chain-ladder"), (close.Name, close.Position, close.ClosedBy, close.Method));
        Assert.Equal("volume", (string?)close.Basis["average"]);
        Assert.Matches(@"^\d+\.\d+\.\d+", close.Version);
        Assert.InRange(close.ClosedAt, before.AddMinutes(-1), DateTimeOffset.UtcNow.AddMinutes(1));
    }

    [Fact]
    public async Task The_bridge_names_each_cause_and_agrees_with_the_hand()
    {
        await CloseMarchAndGoOnAsync();
        await CloseAsync(April);

        var bridge = await BridgeAsync("2020-03", "2020-04");

        // The first factor goes to 1.7 with the late payment, and to 1.775 with April; the second then goes to 543/510.
        (string, decimal, decimal)[] steps =
        [
            ("late-booked-events", 32.40m, 60), ("retracted-events", -17.40m, -20), ("expected-payments", -106, 106),
            ("actual-against-expected", 3, 12), ("new-origin-periods", 44.49m, 50), ("refitting", -7.06m, 0),
            ("change-of-basis", 42.53m, 0),
        ];
        Assert.Equal(steps, bridge.Steps.Select(step => (step.Name, step.Amount, step.Paid)));
        Assert.Equal((108, 99.96m), (bridge.Opening, bridge.Closing));
        Assert.Equal("tail", Assert.Single(bridge.BasisChanges).Name);
        Assert.Equal(("D", 70, "new"), (Assert.Single(bridge.Claims).ClaimId, bridge.Claims[0].Change, bridge.Claims[0].Causes[0]));
    }

    [Fact]
    public async Task A_bridge_to_now_keeps_the_opening_basis()
    {
        await CloseMarchAndGoOnAsync();

        var bridge = await BridgeAsync("2020-03", "now");

        Assert.Equal((57.43m, 0, new DateOnly(2020, 4, 30)), (bridge.Closing, bridge.Steps[^1].Amount, bridge.AsOf));
    }

    [Fact]
    public async Task A_restatement_needs_a_reason_and_keeps_the_first_close()
    {
        await CloseMarchAndGoOnAsync();

        var refusal = await Assert.ThrowsAsync<RefusalException>(() => CloseAsync(March));
        await CloseAsync(March with { Reason = "Booked late'); drop table closes; --" });

        Assert.Equal("already-closed", refusal.Code);
        Assert.Equal(
            [("2020-03", 108, null, "2020-03.r1", null), ("2020-03.r1", 123, "2020-03", null, "Booked late'); drop table closes; --")],
            (await Ledger.Closes.ListAsync(Cancellation))
                .Select(c => (c.Name, Math.Round(c.Total.Reserve), c.Restates, c.RestatedBy, c.Reason)));
        Assert.Equal([32.40m, -17.40m, 0, 0, 0, 0, 0], (await BridgeAsync("2020-03", "2020-03.r1")).Steps.Select(step => step.Amount));
    }

    [Fact]
    public async Task A_restatement_made_after_the_next_close_still_bridges_to_it()
    {
        await AppendAsync(KnownInMarch);
        await CloseAsync(March);
        await CloseAsync(April);
        await AppendAsync(Events);
        await CloseAsync(March with { Reason = "Late" });

        var bridge = await BridgeAsync("2020-03.r1", "2020-04");

        Assert.Equal([-60, 20], bridge.Steps.Take(2).Select(step => step.Paid));
        Assert.Equal((123, 108), (bridge.Opening, bridge.Opening + bridge.Steps[0].Amount + bridge.Steps[1].Amount));
        Assert.Contains(bridge.Notes, note => note.Code == "closed-later");
    }

    [Theory]
    [InlineData("update claimsledger.closes set position = 1")]
    [InlineData("delete from claimsledger.closes")]
    [InlineData("truncate claimsledger.closes")]
    [InlineData("set session_replication_role = replica; delete from claimsledger.closes")]
    public async Task The_database_will_not_change_a_close(string sql)
    {
        await CloseMarchAndGoOnAsync();

        var failure = await Assert.ThrowsAsync<PostgresException>(() => SqlAsync(sql));

        Assert.Contains("A close cannot be changed", failure.MessageText);
    }

    [Fact]
    public async Task Of_several_closes_at_once_one_is_stored()
    {
        await AppendAsync(KnownInMarch);

        var failures = await Task.WhenAll(Enumerable.Range(0, 6).Select(_ => Record.ExceptionAsync(() => CloseAsync(March)).AsTask()));

        Assert.Equal(Enumerable.Repeat("already-closed", 5), failures.OfType<RefusalException>().Select(refusal => refusal.Code));
        Assert.Single(await Ledger.Closes.ListAsync(Cancellation));
    }

    [Fact]
    public async Task Segments_and_currencies_close_apart()
    {
        await AppendAsync(
        [
            .. KnownInMarch, .. ClaimScript.Events(
                "U", "2020-01-05 occurred segment=fire currency=USD", "2020-01-06 reported", "2020-02-01 paid amount=9"),
        ]);

        var refusal = await Assert.ThrowsAsync<RefusalException>(() => CloseAsync(March));
        MonthClose[] closes = [await CloseAsync(March with { Currency = "usd" }), await CloseAsync(March with { Segment = "default" })];

        Assert.Equal("several-currencies", refusal.Code);
        Assert.Equal([("2020-03:USD", 9), ("2020-03:default", 585)], closes.Select(close => (close.Name, close.Total.Paid)));
        Assert.Equal(108, (await BridgeAsync("2020-03:default", "now")).Closing);
        await Assert.ThrowsAsync<RefusalException>(() => BridgeAsync("2020-03:USD", "2020-03:default"));
    }

    [Fact]
    public async Task What_cannot_be_closed_or_bridged_is_refused_and_nothing_is_stored()
    {
        await CloseMarchAndGoOnAsync();
        await CloseAsync(April);
        (Func<Task> Act, string Words)[] cases =
        [
            (() => CloseAsync(March with { Month = YearMonth.Of(DateOnly.FromDateTime(DateTime.UtcNow)) + 2 }), "before its last day"),
            (() => CloseAsync(March with { Month = new YearMonth(2019, 12) }), "nothing to close"),
            (() => CloseAsync(March with { Reason = " " }), "'reason'"),
            (() => CloseAsync(March with { Reason = "a\0b" }), "'reason'"),
            (() => CloseAsync(March with { Reason = "Counts", Basis = Ladder.With("measure", "reported") }), "numbers of claims"),
            (() => BridgeAsync("2020-04", "2020-03"), "runs forward"),
            (() => BridgeAsync("2020-02", "now"), "The newest are '2020-03', '2020-04'"),
            (() => Ledger.ReadBridgeAsync("2020-03", "2020-04", Selection.All, Ladder, Cancellation), "its own date and basis"),
        ];

        foreach (var (act, words) in cases)
            Assert.Contains(words, (await Assert.ThrowsAsync<RefusalException>(act)).Message);
        Assert.Equal(2, (await Ledger.Closes.ListAsync(Cancellation)).Count);
    }

    [Fact]
    public async Task The_report_of_a_close_has_its_figures_and_the_bridge_from_the_one_before()
    {
        await CloseMarchAndGoOnAsync();
        await CloseAsync(April);
        await AppendAsync(Claim("E", "2020-02", "2020-03-20 paid amount=5000"));

        var read = await Ledger.ReadReportAsync(
            Selection.All, Basis.Default.With("methods", "mack"), KnownAt.Parse("2020-04"), null, Cancellation);
        var report = (ReportResult)read.Run(bySegment: false, Cancellation);

        Assert.Equal(("2020-04", "2020-03", 99.96m), (report.Close?.Name, report.Bridge?.From, report.Bridge?.Closing));
        Assert.Equal(99.96, report.Reserve.Total.Reserve, 2);
        Assert.Equal(99.96, report.Runoff!.Months[^1].Reserve, 2);
    }

    private static IReadOnlyList<ClaimEvent> Claim(string id, string month, params string[] lines) =>
        ClaimScript.Events(id, [$"{month}-05 occurred", $"{month}-05 reported", .. lines]);

    private async Task<MonthClose> CloseAsync(CloseRequest request) => (await Ledger.Closes.CloseAsync(request, Cancellation)).Close;

    private async Task<MonthClose> CloseMarchAndGoOnAsync()
    {
        await AppendAsync(KnownInMarch);
        var close = await CloseAsync(March);
        await AppendAsync(Events);
        return close;
    }

    private async Task<ReserveResult> ReserveAsync(Selection selection, Basis basis, KnownAt? knownAt) =>
        ReserveAnalysis.Reserve(await Ledger.ReadBookAsync(selection, DataNeeds.MovementsOnly, knownAt, Cancellation), basis, Cancellation);

    private async Task<BridgeResult> BridgeAsync(string from, string to) =>
        (BridgeResult)(await Ledger.ReadBridgeAsync(from, to, Selection.All, Basis.Default, Cancellation))
            .Run(bySegment: false, Cancellation);
}
