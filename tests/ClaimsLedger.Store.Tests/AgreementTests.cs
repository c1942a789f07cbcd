using System.Text.Json.Nodes;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using ClaimsLedger.Servers;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Store.Tests;

/// <summary>The ledger gives the book that the same events give in memory, however they arrived.</summary>
public class AgreementTests(PostgresServer postgres) : LedgerTest(postgres)
{
    private static readonly StateSpace OtherSpace = StateSpace.From(Basis.Of(new JsonObject { ["amountModel"] = "fixed" }));

    private static readonly ClaimView CededByReport =
        ClaimView.From(Basis.Parse("""{"originBasis": "report", "ceded": true, "retention": 700, "limit": 900, "quotaShare": 0.35}"""));

    private static readonly DataNeeds[] EveryNeed =
    [
        DataNeeds.MovementsOnly, DataNeeds.SumsOf(StateSpace.Default), DataNeeds.SumsOf(OtherSpace), DataNeeds.EveryClaim,
        DataNeeds.SumsOf(StateSpace.Default).In(CededByReport),
    ];

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public async Task Untidy_claims_in_any_order_repetition_and_batching(int seed)
    {
        var events = UntidyClaims.Events(seed, claims: 150, "EUR", "EUR", "EUR", "USD");
        var random = new Random(seed);

        await SendInRandomBatchesAsync(events, seed);

        await AssertAgreesAsync(events, new Selection { Currency = "EUR" });
        await AssertAgreesAsync(events, new Selection { Currency = "USD", Segment = "motor", AsOf = new DateOnly(2021, 6, 30) });
        await AssertAgreesAsync(events, new Selection { Currency = "EUR", Where = ClaimAttributes.Of(KeyValuePair.Create("degree", "0")) });
        for (var i = 0; i < 6; i++)
        {
            var day = UntidyClaims.FirstDay.AddDays(random.Next(100, 1_100));
            await AssertAgreesAsync(events, new Selection { Currency = "EUR", AsOf = i % 2 == 0 ? day : YearMonth.Of(day).LastDay });
        }
    }

    [Fact]
    public async Task A_simulated_portfolio_in_any_order_repetition_and_batching()
    {
        List<ClaimEvent> events = [.. new PortfolioSimulator { Seed = 4, AsOf = new DateOnly(2024, 12, 31) }.Events(2_000)];

        await SendInRandomBatchesAsync(events, seed: 4);

        foreach (var asOf in (string?[])[null, "2014-01-01", "2020-02-29", "2022-07-14", "2030-01-15"])
            await AssertAgreesAsync(events, Selection.Parse(asOf, null, null, []));
    }

    [Fact]
    public async Task Parts_cost_types_and_opening_balances_are_in_the_book_and_in_the_views()
    {
        var start = new DateOnly(2023, 6, 30);
        var claims = ClaimFold.FoldAll(new PortfolioSimulator { From = new(2023, 1, 1), AsOf = new(2024, 12, 31) }.Claims(25));
        var events = SplitClaims.Of(claims, seed: 1).ConvertAll(e => e is Paid && e.Date <= start ? e with { IsOpening = true } : e);
        var fees = DataNeeds.SumsOf(StateSpace.Default).In(ClaimView.From(Basis.Parse("""{"costType": "expense"}""")));

        await SendInRandomBatchesAsync(events, seed: 1);

        await AssertAgreesAsync(events, Selection.All);
        await AssertAgreesAsync(events, new Selection { AsOf = new(2023, 3, 31) });
        var expected = Book.Of(ClaimFold.FoldAll(events), Selection.All, DateOnly.MaxValue).Through(fees.View);
        BookAssert.Same(expected, await Ledger.ReadBookAsync(Selection.All, fees, null, Cancellation), fees);
        Assert.Equal(
            events.OfType<Paid>().Where(e => e is { Part: "A", CostType: "expense" }).Sum(e => e.Amount),
            await SqlAsync("select sum(paid) from claimsledger.claim_parts where part = 'A' and cost_type = 'expense'"));
    }

    [Fact]
    public async Task A_claim_that_is_held_only_from_a_later_date_is_sound_before_it()
    {
        var events = ClaimScript.Events(
            "A", "2020-01-05 occurred currency=EUR", "2020-01-10 reported",
            "2020-02-01 paid amount=70", "2020-06-15 reported currency=USD");
        await AppendAsync(events);

        var before = await Ledger.ReadBookAsync(new Selection { AsOf = new(2020, 6, 14) }, DataNeeds.MovementsOnly, null, Cancellation);
        var after = await Ledger.ReadBookAsync(new Selection { AsOf = new(2020, 6, 15) }, DataNeeds.MovementsOnly, null, Cancellation);

        Assert.Equal((70m, 0), (((Portfolio)before.Pooled()).Movements.Total.Paid, before.Held.Count));
        Assert.Equal((0, 1), (after.Segments.Count, after.Held.Count));
    }

    [Fact]
    public async Task Every_earlier_position_gives_the_book_of_the_events_up_to_it()
    {
        var events = UntidyClaims.ShuffledWithRepeats(UntidyClaims.Events(seed: 5, claims: 60), seed: 5).Distinct().ToList();
        await AppendAsync(events);

        for (var position = 0; position <= events.Count; position += 37)
        {
            await AssertAgreesAsync(events[..position], Selection.All, new KnownAt.Position(position));
            await AssertAgreesAsync(events[..position], new Selection { AsOf = new(2021, 2, 11) }, new KnownAt.Position(position));
        }
    }

    [Fact]
    public async Task An_earlier_position_knows_nothing_of_a_later_segment_or_opening_balance()
    {
        var first = ClaimScript.Events("A", "2020-01-05 occurred segment=motor", "2020-01-10 reported", "2020-02-01 paid amount=70");
        var later = ClaimScript.Events("B", "2019-01-05 occurred segment=motor", "2019-01-10 reported", "2020-01-31 paid amount=5");
        var held = ClaimScript.Events("C", "2020-01-20 reported segment=marine");
        await AppendAsync([.. first, .. later.Select(e => e is Paid ? e with { IsOpening = true } : e), .. held]);

        var book = await Ledger.ReadBookAsync(Selection.All, DataNeeds.MovementsOnly, new KnownAt.Position(3), Cancellation);

        var motor = (Portfolio)Assert.Single(book.Segments);
        Assert.Equal((70m, null), (motor.Movements.Total.Paid, motor.RecordedStart));
        Assert.Equal(["motor"], book.SourceSegments);
        Assert.Empty(book.Held);
    }

    [Theory]
    [InlineData("""{"method": "multi-state"}""", null)]
    [InlineData("""{"method": "multi-state", "pooled": true, "amountModel": "fixed"}""", null)]
    [InlineData("""{"method": "chain-ladder", "grain": "quarter"}""", "motor")]
    [InlineData("""{"method": "multi-state", "originBasis": "report", "net": true, "retention": 900, "quotaShare": 0.3}""", null)]
    public async Task Earlier_month_ends_come_from_the_sums_and_the_claims_that_moved_since(string settings, string? segment)
    {
        var events = UntidyClaims.Events(seed: 7, claims: 300, "EUR", "EUR", "EUR", "USD");
        var early = events.Where((_, index) => index % 9 != 4).ToList();
        await ImportAsync(early);
        await ImportAsync(events);
        var (selection, basis) = (Selection.Parse("2021-09-17", segment, "EUR", []), Basis.Parse(settings));

        foreach (var known in (List<ClaimEvent>[])[events, early])
        {
            var whole = Book.Of(ClaimFold.FoldAll(known), selection, selection.AsOf!.Value) with { Position = known.Count };
            foreach (var analysis in (Analysis[])[new RunoffAnalysis(selection), new BacktestAnalysis(selection, [new(2021, 3, 31)])])
            {
                var needs = analysis.Prepare(basis);
                var read = await Ledger.ReadBookAsync(selection, needs, new KnownAt.Position(known.Count), Cancellation);

                var mayReadEveryClaim = known == early && (!needs.View.Equals(ClaimView.AsBooked) || basis.Names.Contains("amountModel"));
                if (!mayReadEveryClaim)
                    Assert.Throws<InvalidOperationException>(() => ((Portfolio)read.Segments[0]).Claims);
                Assert.Equal(
                    ResultJson.Serialize(analysis.Run(whole, basis, Cancellation)),
                    ResultJson.Serialize(analysis.Run(read, basis, Cancellation)));
            }
        }
    }

    [Fact]
    public async Task The_sums_can_be_kept_in_another_state_space()
    {
        var events = UntidyClaims.Events(seed: 6, claims: 100);
        await ImportAsync(events[..300]);

        await Ledger.Projection.RebuildAsync(OtherSpace, progress: null, Cancellation);
        await AppendAsync(events[300..]);

        await AssertAgreesAsync(events, new Selection { AsOf = new DateOnly(2021, 3, 9) });
        await using var snapshot = await Ledger.Projection.SnapshotAsync(Cancellation);
        Assert.Equal(OtherSpace, snapshot.Space);
    }

    private async Task SendInRandomBatchesAsync(List<ClaimEvent> events, int seed)
    {
        var (sent, random) = (UntidyClaims.ShuffledWithRepeats(events, seed), new Random(seed));
        long accepted = 0, duplicates = 0;
        for (int done = 0, size; done < sent.Count; done += size)
        {
            size = Math.Min(sent.Count - done, random.Next(1, random.Next(2) == 0 ? Append.BulkEvents : 300));
            if (random.Next(4) == 0)
            {
                var imported = await ImportAsync(sent.Slice(done, size));
                (accepted, duplicates) = (accepted + imported.Accepted, duplicates + imported.Duplicates);
                continue;
            }

            var appended = await AppendAsync(sent.Slice(done, size));
            (accepted, duplicates) = (accepted + appended.Accepted, duplicates + appended.Duplicates);
            if (random.Next(2) == 0)
                await Ledger.Projection.CatchUpAsync(appended.Position, Cancellation);
        }

        Assert.Equal((events.Count, sent.Count - events.Count), (accepted, duplicates));
        await AssertSoundAsync(events.Count);
    }

    private async Task AssertAgreesAsync(List<ClaimEvent> events, Selection selection, KnownAt? knownAt = null)
    {
        var expected = Book.Of(ClaimFold.FoldAll(events), selection, (await Ledger.ResolveAsync(knownAt, Cancellation)).Today);
        foreach (var needs in EveryNeed)
        {
            var actual = await Ledger.ReadBookAsync(selection, needs, knownAt, Cancellation);
            BookAssert.Same(expected.Through(needs.View), actual.Through(needs.View), needs);
            Assert.Equal(events.Count, actual.Position);
        }
    }
}
