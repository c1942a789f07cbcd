using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using ClaimsLedger.Servers;
using ClaimsLedger.Store;
using ClaimsLedger.Testing;
using Microsoft.Extensions.Time.Testing;

namespace ClaimsLedger.Web.Tests;

public class KeptFitTests(PostgresServer postgres)
{
    private static readonly DateOnly Today = new(2024, 12, 20);

    [Fact]
    public async Task Events_of_the_running_month_keep_the_fit_and_still_give_a_fresh_calculations_figure()
    {
        var clock = new FakeTimeProvider(new DateTimeOffset(Today, TimeOnly.MinValue, TimeSpan.Zero));
        await using var node = await Node.StartAsync(postgres, clock: clock);
        List<ClaimEvent> stored = [.. Samples.Portfolio.Where(e => e.Date < Today.AddDays(-15))];
        await node.ReserveAfterAsync(stored);
        async Task<MultiStateFit> FitAfterAsync(IEnumerable<ClaimEvent> events)
        {
            stored.AddRange(events);
            AssertSameDocument(Samples.FreshReserve(stored, today: Today), await node.ReserveAfterAsync(events));
            var property = node.Live.Book!.Share().Portfolios.Single(portfolio => portfolio.Segment == "property");
            return MultiStateModel.Fit(property, node.Live.Current!.Basis).Fitted;
        }

        var first = await FitAfterAsync(
            ClaimScript.Events("old", "2024-10-02 occurred segment=property", "2024-10-03 reported", "2024-10-04 paid amount=10"));
        var running = Samples.Portfolio.Where(e => e.Date >= Today.AddDays(-15) && e.Date <= Today).OrderBy(e => e.Date).ToList();
        foreach (var some in running.Chunk(1 + (running.Count / 4)))
            Assert.Same(first, await FitAfterAsync(some));
        Assert.Same(first, await FitAfterAsync([new Paid(5) { EventId = "today", ClaimId = "old", Date = Today }]));

        var backDated = await FitAfterAsync([new Paid(5) { EventId = "late", ClaimId = "old", Date = new DateOnly(2024, 11, 30) }]);
        Assert.NotSame(first, backDated);

        // This is dated today, but what it takes back is not.
        var retraction = EventJson.Parse("""{"eventId":"r","claimId":"old","type":"retracted","date":"2024-12-20","retracts":"late"}"""u8);
        Assert.NotSame(backDated, await FitAfterAsync([retraction.Event!]));
    }

    [Fact]
    public async Task A_bridge_from_the_live_sums_is_that_from_every_claim()
    {
        await using var node = await Node.StartAsync(postgres);
        var known = Samples.Portfolio.ToLookup(e => e.Date <= new DateOnly(2024, 10, 20));
        await node.ReserveAfterAsync([.. known[true]]);
        await using var ledger = await PostgresServer.OpenAsync(node.Database);
        await ledger.Closes.CloseAsync(new CloseRequest(CloseRequest.ParseMonth("2024-10"), "someone"), Cancellation);
        await node.ReserveAfterAsync([.. known[false]]);
        var books = new LiveBooks(ledger, node.Live);

        var ofSums = await books.ReadBridgeAsync("2024-10", "now", Selection.All, Basis.Default, byCostType: false, Cancellation);
        var ofClaims = await books.ReadBridgeAsync("2024-10", "now", Selection.All, Basis.Default, byCostType: true, Cancellation);

        var bridge = (BridgeResult)ofSums.Run(bySegment: false, Cancellation);
        Assert.Equal(ResultJson.Serialize(ofClaims.Run(bySegment: false, Cancellation)), ResultJson.Serialize(bridge));
        Assert.NotEqual(0, bridge.Steps.Single(step => step.Name == "late-booked-events").Amount);
        Assert.InRange(
            ofSums.Book.Recent!.Value.Claims.Count, 1, ofClaims.Book.Segments.Cast<Portfolio>().Sum(one => one.Claims.Count) / 2);
    }

    [Fact]
    public async Task A_close_on_another_node_raises_the_signal()
    {
        await using var node = await Node.StartAsync(postgres);
        await node.ReserveAfterAsync(Samples.Claim("A"));
        const string Listening = "select count(*) from pg_stat_activity where datname = current_database() and query like 'listen%'";
        await Eventually.TrueAsync(async () => await PostgresServer.ExecuteAsync(node.Database, Listening) is 1L);
        await using var other = await PostgresServer.OpenAsync(node.Database);
        var next = node.Live.Closes.Next;
        Assert.False(next.IsCompleted);

        await other.Closes.CloseAsync(new CloseRequest(CloseRequest.ParseMonth("2024-12"), "someone"), Cancellation);

        await next.WaitAsync(TimeSpan.FromMinutes(1), Cancellation);
    }
}
