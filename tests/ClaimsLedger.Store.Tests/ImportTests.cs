using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using ClaimsLedger.Servers;
using Microsoft.Extensions.Logging.Abstractions;

namespace ClaimsLedger.Store.Tests;

public class ImportTests(PostgresServer postgres) : LedgerTest(postgres)
{
    // More than two batches, in the order of a real extract: by date, and not by claim.
    private static readonly List<ClaimEvent> Extract = [.. new PortfolioSimulator().Events(11_000).OrderBy(e => e.Date)];

    [Fact]
    public async Task It_returns_when_its_events_are_projected_and_a_second_one_adds_nothing()
    {
        var first = await ImportAsync(Extract);
        var status = await Ledger.Projection.StatusAsync(Cancellation);
        var second = await ImportAsync(Extract);

        Assert.Equal(new ImportResult(Extract.Count, 0, 0, Extract.Count, Stored: true), first);
        Assert.Equal(new ProjectionStatus(Extract.Count, Extract.Count, TimeSpan.Zero), status);
        Assert.Equal(new ImportResult(0, Extract.Count, 0, Extract.Count, Stored: true), second);
    }

    [Theory]
    [InlineData(false, false, 3)]
    [InlineData(true, true, 3)]
    [InlineData(true, false, 6)]
    public async Task A_conflict_stops_all_of_it_unless_rejections_are_skipped(bool skip, bool dryRun, long position)
    {
        await AppendAsync(Claim("A", 1));
        List<(long, string?)> refused = [];

        var result = await ImportAsync(
            [.. Claim("B", 10), .. Claim("A", 2), Claim("B", 10)[2], Claim("B", 20)[2], Claim("B")[0] with { ClaimId = "0" }],
            new ImportOptions { SkipRejected = skip, DryRun = dryRun, OnRejected = row => refused.Add((row.Tag, row.Rejection.Field)) });

        Assert.Equal(new ImportResult(3, 3, 3, position, Stored: position > 3), result);
        Assert.Equal([(5, "amount"), (7, "amount"), (8, "claimId")], refused);
        Assert.Equal(position > 3 ? 11 : 1, await PaidAsync());
    }

    [Fact]
    public async Task A_reader_that_fails_at_the_last_row_stores_nothing_and_frees_the_ledger()
    {
        static IEnumerable<ClaimEvent> Failing()
        {
            foreach (var e in Extract)
                yield return e;
            throw new RefusalException("bad-row", "The last row is bad.");
        }

        await Assert.ThrowsAsync<RefusalException>(() => ImportAsync(Failing()));

        Assert.Equal(2, (await ImportAsync(Claim("A"))).Position);
    }

    [Fact]
    public async Task One_that_is_cut_short_leaves_whole_claims_and_the_next_completes_it()
    {
        var last = Extract.Select(e => e.ClaimId).Max(StringComparer.Ordinal);
        await SqlAsync($"alter table claimsledger.mt_events add constraint trap check (stream_id <> '{last}')");

        var failure = await Assert.ThrowsAsync<LedgerException>(() => ImportAsync(Extract));

        var stored = await Ledger.Events.AllAsync(null, Cancellation).Select(recorded => recorded.Event).ToListAsync(Cancellation);
        var claims = stored.Select(e => e.ClaimId).ToHashSet();
        Assert.Contains(FormattableString.Invariant($"after {stored.Count} of {Extract.Count}"), failure.Message, StringComparison.Ordinal);
        Assert.InRange(stored.Count, 1, Extract.Count - 1);
        Assert.Equal(Extract.Count(e => claims.Contains(e.ClaimId)), stored.Count);

        await SqlAsync("alter table claimsledger.mt_events drop constraint trap");
        Assert.Equal(Extract.Count - stored.Count, (await ImportAsync(Extract)).Accepted);
    }

    [Fact]
    public async Task A_live_writer_that_gets_in_between_its_batches_is_not_counted_twice()
    {
        var (early, late) =
            (Extract.MinBy(e => e.ClaimId, StringComparer.Ordinal)!, Extract.MaxBy(e => e.ClaimId, StringComparer.Ordinal)!);
        var live = new AfterFirstBatch(() => AppendAsync(early, late).GetAwaiter().GetResult());

        var result = await ImportAsync(Extract, new ImportOptions { Progress = live });

        Assert.Equal((1, 1), (live.Result!.Accepted, live.Result.Duplicates));
        Assert.Equal((Extract.Count - 1, 1), (result.Accepted, result.Duplicates));
        await AssertSoundAsync(Extract.Count);
    }

    [Fact]
    public async Task An_import_and_rebuilds_beside_live_traffic_and_the_daemon_lose_nothing()
    {
        await using var daemon = await Ledger.StartProjectingAsync(NullLoggerFactory.Instance, Cancellation);
        var importing = Task.Run(() => ImportAsync(Extract), Cancellation);
        var rebuilding = Task.Run(
            async () =>
            {
                do
                    await Ledger.Projection.RebuildAsync(space: null, progress: null, Cancellation);
                while (!importing.IsCompleted);
            },
            Cancellation);

        var (live, projected) = (0, 0L);
        for (; !rebuilding.IsCompleted; live++)
        {
            await AppendAsync(
                new Paid(1) { Source = "live", EventId = $"{live}", ClaimId = Extract[live % 500].ClaimId, Date = new(2024, 1, 1) });
            var position = (await Ledger.Projection.StatusAsync(Cancellation)).Position;
            Assert.True(position >= projected, "The projection went back.");
            projected = position;
        }

        await Task.WhenAll(importing, rebuilding);
        await AssertSoundAsync(Extract.Count + live);
    }

    private sealed class AfterFirstBatch(Func<IntakeResult> act) : IProgress<double>
    {
        public IntakeResult? Result { get; private set; }

        public void Report(double value) => Result ??= value > 0 ? act() : null;
    }
}
