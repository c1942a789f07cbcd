using ClaimsLedger.Servers;
using Npgsql;

namespace ClaimsLedger.Store.Tests;

public class ServerSettingTests(PostgresServer postgres) : LedgerTest(postgres)
{
    [Fact]
    public async Task An_import_outlasts_the_servers_statement_timeout()
    {
        await SqlAsync($"alter database {new NpgsqlConnectionStringBuilder(Address).Database} set statement_timeout = '1s'");
        Ledger.Database.Clear();

        var result = await Ledger.ImportAsync(SlowlyAsync(), ImportOptions.Default, Cancellation);

        Assert.Equal(3, result.Accepted);

        static async IAsyncEnumerable<ImportRow> SlowlyAsync()
        {
            await Task.Delay(1_300, Cancellation);
            foreach (var e in Claim("A", 1))
                yield return new ImportRow(e, 0);
        }
    }

    [Fact]
    public async Task An_import_that_waits_too_long_for_another_names_it()
    {
        await using var holder = await Ledger.Database.OpenConnectionAsync(Cancellation);
        await using var waiter = await Ledger.Database.OpenConnectionAsync(Cancellation);
        await using var holding = await holder.BeginTransactionAsync(Cancellation);
        await using var waiting = await waiter.BeginTransactionAsync(Cancellation);
        await ImportTurn.TakeAsync(holder, ImportTurn.Patience, Cancellation);

        var failure = await Assert.ThrowsAsync<LedgerException>(
            () => ImportTurn.TakeAsync(waiter, TimeSpan.FromMilliseconds(20), Cancellation));

        Assert.Contains(FormattableString.Invariant($"process {holder.ProcessID}."), failure.Message, StringComparison.Ordinal);
    }
}
