using System.Globalization;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using ClaimsLedger.Servers;
using ClaimsLedger.Testing;
using Microsoft.Extensions.Time.Testing;

namespace ClaimsLedger.Store.Tests;

public class KnownAtTests(PostgresServer postgres) : LedgerTest(postgres)
{
    [Fact]
    public async Task A_past_figure_stays_after_a_back_dated_payment_and_a_retraction()
    {
        var events = ClaimScript.Events(
            "A", "2020-01-05 occurred", "2020-01-10 reported", "2020-02-01 paid amount=100",
            "2020-01-20 paid amount=30", "2020-03-01 retracted retracts=A-3");
        await AppendAsync(events.Take(3));
        await AppendAsync(events[3]);
        await AppendAsync(events[4]);
        var stamps = (await Ledger.Events.OfClaimAsync("A", null, Cancellation)).Select(recorded => recorded.RecordedAt).ToList();

        Assert.Equal(30, await PaidAsync());
        Assert.Equal(100, await PaidAsync(new KnownAt.Position(3)));
        Assert.Equal(130, await PaidAsync(KnownAt.Parse(stamps[3].ToString("O", CultureInfo.InvariantCulture))));
        Assert.Equal(100, await PaidAsync(new KnownAt.Instant(stamps[3].AddMicroseconds(-1))));
        Assert.Equal(0, await PaidAsync(new KnownAt.Instant(stamps[0].AddMicroseconds(-1))));
    }

    [Fact]
    public async Task A_timestamp_waits_for_an_append_that_was_stamped_before_it()
    {
        await using var blocker = await Ledger.Database.OpenConnectionAsync(Cancellation);
        await using var transaction = await blocker.BeginTransactionAsync(Cancellation);
        await blocker.Sql("lock claimsledger.mt_streams in share mode").RunAsync(Cancellation);
        var appending = AppendAsync(Claim("A", 5));
        await WaitersAsync(1);

        var resolving = Ledger.ResolveAsync(new KnownAt.Instant((DateTime)(await SqlAsync("select clock_timestamp()"))!), Cancellation);
        await WaitersAsync(2);
        await transaction.RollbackAsync(Cancellation);

        Assert.Equal((3, 3), ((await appending).Position, (await resolving).Position));
    }

    [Fact]
    public async Task What_could_still_change_is_refused()
    {
        await AppendAsync(Claim("A"));

        (string, string)[] cases = [("3", "only reached 2"), ("9999-12-31", "not come yet"), ("yesterday", "yesterday")];
        foreach (var (text, words) in cases)
        {
            var refusal = await Assert.ThrowsAsync<RefusalException>(() => Ledger.ResolveAsync(KnownAt.Parse(text), Cancellation));
            Assert.Contains(words, refusal.Message, StringComparison.Ordinal);
        }
    }

    [Fact]
    public async Task Today_is_the_day_in_the_ledgers_zone_and_under_known_at_the_day_that_it_then_was()
    {
        await using var ledger = await PostgresServer.OpenAsync(Address, new FakeTimeProvider(new(2020, 2, 10, 20, 0, 0, TimeSpan.Zero)));
        await AppendAsync(Claim("A", 5));
        await SqlAsync("update claimsledger.mt_events set timestamp = '2020-02-03 13:30Z'");
        async Task<(int Day, long Position)> ReadAsync(string? knownAt)
        {
            var book = await ledger.ReadBookAsync(
                Selection.All, DataNeeds.MovementsOnly, knownAt is null ? null : KnownAt.Parse(knownAt), Cancellation);
            return (book.AsOf!.Value.Day, book.Position!.Value);
        }

        Assert.Equal([(10, 3), (3, 3), (3, 3)], [await ReadAsync(null), await ReadAsync("3"), await ReadAsync("2020-02-03")]);
        await ledger.Settings.SetTimeZoneAsync("Australia/Sydney", Cancellation);
        Assert.Equal([(11, 3), (4, 3), (3, 0)], [await ReadAsync(null), await ReadAsync("3"), await ReadAsync("2020-02-03")]);
        await Assert.ThrowsAsync<RefusalException>(() => ledger.Settings.SetTimeZoneAsync("Mars/Olympus", Cancellation));

        await ledger.Settings.SetTimeZoneAsync("W. Europe Standard Time", Cancellation);
        Assert.Equal("Europe/Berlin", await ledger.Settings.GetAsync("time-zone", Cancellation));
    }

    private Task WaitersAsync(long count) => Eventually.TrueAsync(async () =>
        count.Equals(
            await SqlAsync("select count(*) from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'")));
}
