using ClaimsLedger.Claims;
using ClaimsLedger.Servers;
using Marten;

namespace ClaimsLedger.Store.Tests;

public class MigrationTests(PostgresServer postgres) : LedgerTest(postgres)
{
    [Fact]
    public async Task The_migrations_give_the_schema_that_marten_is_configured_for()
    {
        await using var store = DocumentStore.For(options => ProjectionDaemon.Configure(options, Ledger));

        await store.Storage.Database.AssertDatabaseMatchesConfigurationAsync(Cancellation);

        await SqlAsync("drop index claimsledger.idx_mt_events_event_id");
        await Assert.ThrowsAnyAsync<Exception>(() => store.Storage.Database.AssertDatabaseMatchesConfigurationAsync(Cancellation));
    }

    [Fact]
    public void Every_file_is_embedded_under_a_number_of_its_own()
    {
        var files = Directory.GetFiles(Path.Combine(Testing.Checkout.Root, "migrations")).Select(Path.GetFileNameWithoutExtension);

        Assert.Equal(files.Order(StringComparer.Ordinal), Migrator.Known);
        Assert.All(Migrator.Known, name => Assert.Matches("^[0-9]{4}_[a-z_]+$", name));
        Assert.Distinct(Migrator.Known.Select(name => name[..4]));
    }

    [Fact]
    public async Task Many_first_uses_at_once_apply_each_migration_once()
    {
        var address = await Postgres.NewDatabaseAsync();

        var ledgers = await Task.WhenAll(Enumerable.Range(0, 6).Select(_ => Task.Run(() => PostgresServer.OpenAsync(address))));

        Assert.Equal(
            Migrator.Known,
            ledgers.SelectMany(ledger => ledger.Migrations).Where(applied => applied.IsNew).Select(applied => applied.Name));
        foreach (var ledger in ledgers)
            await ledger.DisposeAsync();
    }

    [Fact]
    public async Task An_older_ledger_gets_the_migrations_that_it_lacks_and_keeps_its_events()
    {
        await AppendAsync(Claim("A", 100));
        await ForgetTheViewsAsync();

        await using var reopened = await PostgresServer.OpenAsync(Address);

        Assert.EndsWith("_views", Assert.Single(reopened.Migrations, applied => applied.IsNew).Name, StringComparison.Ordinal);
        Assert.Equal(3L, await SqlAsync("select count(*) from claimsledger.events"));
    }

    [Fact]
    public async Task A_newer_ledger_is_refused_untouched()
    {
        await ForgetTheViewsAsync();
        await SqlAsync("insert into claimsledger.migrations (name) values ('9999_from_the_future')");

        var refusal = await Assert.ThrowsAsync<RefusalException>(() => PostgresServer.OpenAsync(Address));

        Assert.Equal("newer-ledger", refusal.Code);
        Assert.Contains("9999_from_the_future", refusal.Message, StringComparison.Ordinal);
        Assert.Equal(true, await SqlAsync("select to_regclass('claimsledger.events') is null"));
    }

    [Theory]
    [InlineData("LATIN1")]
    [InlineData("SQL_ASCII")]
    public async Task A_database_that_cannot_hold_every_text_is_refused(string encoding)
    {
        var address = await Postgres.NewDatabaseAsync($"encoding {encoding} locale 'C'");

        var refusal = await Assert.ThrowsAsync<RefusalException>(() => PostgresServer.OpenAsync(address));

        Assert.Contains("UTF8", refusal.Message, StringComparison.Ordinal);
    }

    private Task<object?> ForgetTheViewsAsync() => SqlAsync("""
        drop view claimsledger.events, claimsledger.claims, claimsledger.balances, claimsledger.movements, claimsledger.status;
        delete from claimsledger.migrations where name like '%\_views'
        """);
}
