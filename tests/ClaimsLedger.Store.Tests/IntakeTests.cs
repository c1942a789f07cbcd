using ClaimsLedger.Claims;
using ClaimsLedger.Servers;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Store.Tests;

public class IntakeTests(PostgresServer postgres) : LedgerTest(postgres)
{
    /// <summary>Enough other events to send a batch down the bulk path, or none.</summary>
    public static TheoryData<int> Fillers => [0, Append.BulkEvents];

    [Fact]
    public async Task Each_event_is_accepted_or_a_duplicate_or_rejected_and_none_harms_the_others()
    {
        var (a, b) = (Claim("A", 100), Claim("B", 7));
        await AppendAsync(a);

        var result = await AppendAsync(
        [
            (Paid)a[2] with { Amount = 100.00m, RowOrder = 9 },
            (Paid)a[2] with { Amount = 101 },
            .. b,
            b[2],
            b[2] with { ClaimId = "C" },
            b[2] with { Source = "other" },
            b[2] with { EventId = "nul\0" },
        ]);

        Assert.Equal((4, 2, 7L), (result.Accepted, result.Duplicates, result.Position));
        Assert.Equal(
            [(1L, "conflict", "amount"), (6L, "conflict", "claimId"), (8L, "invalid-value", "eventId")],
            result.Rejections.Select(refused => (refused.Tag, refused.Rejection.Code, refused.Rejection.Field!)));
        Assert.Equal(114, await PaidAsync());
    }

    [Theory]
    [MemberData(nameof(Fillers))]
    public async Task Events_come_back_as_they_were_given_also_through_marten(int filler)
    {
        const string Id = "O'Brien\"; drop table x; -- \\ é 漢 😀";
        var attributes = ClaimAttributes.Of(KeyValuePair.Create("a\nb", "=1+1\t\u0001"), KeyValuePair.Create("z", ""));
        ClaimEvent[] events =
        [
            new Occurred { EventId = Id, ClaimId = Id, Date = new(1900, 1, 1), Segment = Id, Attributes = attributes, RowOrder = -3 },
            new Reported { EventId = "r", ClaimId = Id, Date = new(2020, 1, 1), Sequence = long.MaxValue },
            new Paid(-9_999_999_999_999.123456789012300m, Erodes: false) { EventId = "p", ClaimId = Id, Date = new(2020, 1, 2) },
        ];

        await AppendAsync([.. events, .. Claim("filler", new int[filler])]);

        var ours = await Ledger.Events.OfClaimAsync(Id, null, Cancellation);
        await using var session = Ledger.Marten.QuerySession();
        var martens = await session.Events.FetchStreamAsync(Id, token: Cancellation);
        Assert.Equal(events.Select(EventJson.ToJson), ours.Select(recorded => EventJson.ToJson(recorded.Event)));
        Assert.Equal(ours, martens.Select(e => new RecordedEvent((ClaimEvent)e.Data, e.Sequence, e.Timestamp)));
        Assert.Equal([1, 2, 3], martens.Select(e => e.Version));
        Assert.Equal(3, (await session.Events.FetchStreamStateAsync(Id, Cancellation))!.Version);
        await AssertSoundAsync(5 + filler);
    }

    [Fact]
    public async Task Writers_that_race_for_the_same_ids_and_streams_store_each_event_once()
    {
        var events = UntidyClaims.Events(seed: 7, claims: 40);
        var writers = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => PostgresServer.OpenAsync(Address)));

        var results = await Task.WhenAll(writers.Select((writer, seed) => Task.Run(async () =>
        {
            await using (writer)
            {
                var accepted = 0L;
                foreach (var batch in UntidyClaims.ShuffledWithRepeats(events, seed).Chunk(seed % 2 == 0 ? 9 : 60))
                {
                    accepted += seed == 3
                        ? (await writer.ImportAsync(batch, ImportOptions.Default, Cancellation)).Accepted
                        : (await writer.AppendAsync(batch, Cancellation)).Accepted;
                }

                return accepted;
            }
        })));

        Assert.Equal(events.Count, results.Sum());
        await AssertSoundAsync(events.Count);
        var stamps = await Ledger.Events.AllAsync(null, Cancellation).Select(recorded => recorded.RecordedAt).ToListAsync(Cancellation);
        Assert.Equal(stamps.Order(), stamps);
    }

    [Fact]
    public async Task Of_many_callers_with_one_id_and_different_content_exactly_one_wins()
    {
        await AppendAsync(Claim("A"));

        var results = await Task.WhenAll(Enumerable.Range(1, 50).Select(amount => Task.Run(() => AppendAsync(Claim("A", amount)[2]))));

        Assert.Equal((1, 49), (results.Sum(result => result.Accepted), results.Sum(result => result.Rejections.Count)));
        Assert.Equal(1 + Array.FindIndex(results, result => result.Accepted == 1), await PaidAsync());
    }

    [Theory]
    [MemberData(nameof(Fillers))]
    public async Task An_append_that_fails_half_way_leaves_no_event_and_no_gap(int filler)
    {
        await SqlAsync("alter table claimsledger.mt_events add constraint trap check (stream_id <> 'Z')");

        await Assert.ThrowsAnyAsync<Exception>(() => AppendAsync([.. Claim("A", new int[filler]), .. Claim("Z")]));

        Assert.Equal(3, (await AppendAsync(Claim("B", 5))).Position);
        await AssertSoundAsync(3);
    }

    [Fact]
    public async Task A_commit_whose_answer_is_lost_is_counted_as_accepted_and_stored_once()
    {
        await using var proxy = new CommitCutter(Address);
        await using var ledger = await PostgresServer.OpenAsync(proxy.Address);
        var events = Claim("A", 10, 20);

        proxy.CutNextCommit();
        var result = await ledger.AppendAsync([.. events, events[3]], Cancellation);

        Assert.Equal((1, 4, 1), (proxy.Cuts, result.Accepted, result.Duplicates));
        await AssertSoundAsync(4);
    }

    [Fact]
    public async Task A_lasting_outage_is_named_as_one_and_the_ledger_recovers_from_it()
    {
        await using var proxy = new CommitCutter(Address);
        await using var ledger = await PostgresServer.OpenAsync(proxy.Address);

        proxy.IsDown = true;
        var failure = await Assert.ThrowsAsync<LedgerException>(() => ledger.AppendAsync(Claim("A"), Cancellation));
        proxy.IsDown = false;

        Assert.True(LedgerException.IsOutage(failure));
        Assert.Equal(2, (await ledger.AppendAsync(Claim("A"), Cancellation)).Accepted);
    }

    [Fact]
    public async Task A_claim_takes_no_more_than_the_limit_by_either_door()
    {
        var events = Claim("A", new int[EventLimits.EventsOfOneClaim]);
        List<long> refused = [];
        await AppendAsync(events.Take(5));

        var imported = await ImportAsync(
            [.. events, .. Claim("B")], new() { SkipRejected = true, OnRejected = row => refused.Add(row.Tag) });
        var appended = await AppendAsync([events[^1], events[0], .. Claim("C")]);

        Assert.Equal((EventLimits.EventsOfOneClaim - 5 + 2, 5), (imported.Accepted, imported.Duplicates));
        Assert.Equal([EventLimits.EventsOfOneClaim, EventLimits.EventsOfOneClaim + 1], refused);
        Assert.Equal((2, 1, "limit-exceeded"), (appended.Accepted, appended.Duplicates, Assert.Single(appended.Rejections).Rejection.Code));
    }
}
