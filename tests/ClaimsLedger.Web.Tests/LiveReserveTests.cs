using System.Text.Json.Nodes;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using ClaimsLedger.Servers;
using ClaimsLedger.Store;
using ClaimsLedger.Testing;
using Microsoft.Extensions.Time.Testing;

namespace ClaimsLedger.Web.Tests;

public class LiveReserveTests(PostgresServer postgres)
{
    /// <summary>
    /// Today is in mid-month and amid the events, so claims are cut, held, released, and moved between segments and currencies.
    /// </summary>
    [Theory]
    [InlineData(1, "{}")]
    [InlineData(2, """{"pooled": true, "interest": 0.03, "estimateBands": [500]}""")]
    [InlineData(3, """{"durationBands": [3]}""")]
    [InlineData(4, """{"method": "compare", "grain": "quarter", "simulations": 20}""")]
    [InlineData(5, """{"originBasis": "report", "net": true, "retention": 900, "quotaShare": 0.3}""")]
    public async Task Every_view_equals_a_fresh_reserve_whatever_the_order_of_arrival(int seed, string basis)
    {
        var today = new DateOnly(2021, 9, 17);
        await using var node = await Node.StartAsync(postgres, clock: ClockAt(today));
        await node.ChangeBasisAsync(basis);
        var untidy = UntidyClaims.Events(seed, 150, "EUR", "EUR", "EUR", "EUR", "USD");
        List<ClaimEvent> sent = [];
        var figures = 0;

        foreach (var batch in UntidyClaims.ShuffledWithRepeats(untidy, seed).Chunk(untidy.Count / 4))
        {
            sent.AddRange(batch);
            var position = await node.PostAsync(batch);
            var views = new[] { ("EUR", null, false), ("EUR", null, true), ("usd", null, false), ("EUR", "fire", false) };
            foreach (var (currency, segment, bySegment) in views)
            {
                var url = $"/api/v1/reserves?minPosition={position}&currency={currency}"
                    + (segment is null ? "" : "&segment=" + segment)
                    + (bySegment ? "&by=segment" : "");
                var selection = new Selection { Currency = currency, Segment = segment };
                if (TryFresh(() => Samples.FreshReserve(sent, basis, selection, bySegment, today)) is not { } fresh)
                    continue;
                AssertSameDocument(fresh, await node.Admin.JsonAsync(url));
                figures++;
            }
        }

        Assert.InRange(figures, 12, int.MaxValue);
        await node.Admin.AskAsync("/api/v1/reserves").RefusedAsync(400, "several-currencies", "'currency'", "EUR", "USD");
    }

    [Fact]
    public async Task A_copy_of_the_live_sums_has_every_stored_event_and_no_later_one()
    {
        await using var node = await Node.StartAsync(postgres);
        await node.ReserveAfterAsync(Samples.Portfolio);
        var needs = ReserveAnalysis.Instance.Prepare(Basis.Default);

        var copy = node.Live.Book!.Copy(needs)!.Value.Book;
        await node.ReserveAfterAsync(Samples.Claim("later"));
        await node.PostAsync(Samples.Claim("latest"));
        var asked = await node.Admin.JsonAsync("/api/v1/reserves?interest=0.02");

        var earlier = ReserveAnalysis.Reserve(copy.Select(Selection.All), Basis.Default, Cancellation);
        AssertSameDocument(Samples.FreshReserve(Samples.Portfolio), ResultJson.ToObject(earlier));
        AssertSameDocument(
            Samples.FreshReserve([.. Samples.Portfolio, .. Samples.Claim("later"), .. Samples.Claim("latest")], """{"interest": 0.02}"""),
            asked);
    }

    [Fact]
    public async Task The_valuation_date_follows_the_newest_event_and_the_calendar()
    {
        var clock = ClockAt(new DateOnly(2025, 2, 10));
        await using var node = await Node.StartAsync(postgres, clock: clock);
        Assert.Equal("no-claims", (string?)(await node.Admin.JsonAsync("/api/v1/reserves"))["notes"]![0]!["code"]);
        var late = ClaimScript.Events(
            "late",
            "2024-12-01 occurred segment=property",
            "2024-12-02 reported",
            "2025-01-09 paid amount=10",
            "2025-01-09 retracted retracts=late-3",
            "2025-02-11 paid amount=20");

        Assert.Equal("2024-12-31", (string?)(await node.ReserveAfterAsync([.. Samples.Portfolio, late[0], late[1]]))["asOf"]);
        Assert.Equal("2025-01-31", (string?)(await node.ReserveAfterAsync([late[2]]))["asOf"]);
        Assert.Equal("2024-12-31", (string?)(await node.ReserveAfterAsync([late[3]]))["asOf"]);
        Assert.Equal("2025-02-10", (string?)(await node.ReserveAfterAsync([late[4]]))["asOf"]);

        await using var stream = await node.Admin.StreamAsync();
        clock.Advance(TimeSpan.FromDays(1));

        var tomorrow = await stream.NextAsync(reserve => (string?)reserve["asOf"] != "2025-02-10");
        AssertSameDocument(Samples.FreshReserve([.. Samples.Portfolio, .. late], today: new DateOnly(2025, 2, 11)), tomorrow);
    }

    [Fact]
    public async Task An_event_refits_only_its_segment_and_reaches_those_who_wait_or_listen()
    {
        await using var node = await Node.StartAsync(postgres);
        var position = (long)(await node.ReserveAfterAsync(Samples.Portfolio))["position"]!;
        var before = node.Live.Current!;
        await using var stream = await node.Admin.StreamAsync("?segment=property");
        var waiting = node.Admin.JsonAsync($"/api/v1/reserves?minPosition={position + 3}");

        await node.Ledger.AppendAsync(Samples.Claim("new"), Cancellation);

        ClaimEvent[] all = [.. Samples.Portfolio, .. Samples.Claim("new")];
        AssertSameDocument(Samples.FreshReserve(all), await waiting);
        var streamed = await stream.NextAsync(reserve => (long)reserve["position"]! == position + 3);
        AssertSameDocument(Samples.FreshReserve(all, selection: new Selection { Segment = "property" }), streamed);
        Assert.Equal($"{position + 3}", stream.Current.EventId);
        Assert.Same(OriginsOf(before, "liability"), OriginsOf(node.Live.Current!, "liability"));
        Assert.NotSame(OriginsOf(before, "property"), OriginsOf(node.Live.Current!, "property"));
    }

    [Fact]
    public async Task An_import_beside_the_server_is_taken_in()
    {
        await using var node = await Node.StartAsync(postgres);
        await node.ReserveAfterAsync(Samples.Portfolio);
        ClaimEvent[] more = [.. Enumerable.Range(0, 1_700).SelectMany(number => Samples.Claim($"bulk-{number}", "marine"))];
        await using var other = await PostgresServer.OpenAsync(node.Database);

        var imported = await other.ImportAsync(more, ImportOptions.Default, Cancellation);

        AssertSameDocument(
            Samples.FreshReserve([.. Samples.Portfolio, .. more]),
            await node.Admin.JsonAsync($"/api/v1/reserves?minPosition={imported.Position}"));
    }

    private static FakeTimeProvider ClockAt(DateOnly day) => new(new DateTimeOffset(day, new TimeOnly(12, 0), TimeSpan.Zero));

    private static IReadOnlyList<ReserveFigures> OriginsOf(LiveReserve reserve, string segment) =>
        ((ReserveResult)reserve.Of(new LiveView(segment)).Result).Origins;

    private static JsonNode? TryFresh(Func<JsonNode> reserve)
    {
        try
        {
            return reserve();
        }
        catch (RefusalException)
        {
            return null;
        }
    }
}
