using ClaimsLedger.Servers;

namespace ClaimsLedger.Store.Tests;

public class FrozenWriterTests(PostgresServer postgres) : LedgerTest(postgres)
{
    [Fact]
    public async Task A_writer_that_stops_in_the_middle_of_its_copy_is_ended_once_it_has_had_its_time()
    {
        await using var frozen = await Ledger.Database.OpenConnectionAsync(Cancellation);
        await frozen.BeginTransactionAsync(Cancellation);
        await frozen.Sql($"select pg_advisory_xact_lock({Locks.Append})").RunAsync(Cancellation);
        await frozen.BeginBinaryImportAsync("copy claimsledger.settings from stdin (format binary)", Cancellation);
        var waiting = AppendAsync(Claim("A", 5));

        Assert.False(await FrozenWriters.EndAsync(Ledger.Database, FrozenWriters.Patience, Cancellation));
        Assert.False(waiting.IsCompleted);
        await Eventually.TrueAsync(() => FrozenWriters.EndAsync(Ledger.Database, TimeSpan.Zero, Cancellation));

        Assert.Equal(3, (await waiting).Accepted);
        await AssertSoundAsync(3);
    }
}
