using System.Data;
using ClaimsLedger.Claims;
using Npgsql;

namespace ClaimsLedger.Store;

/// <param name="Name">That of its file in <c>migrations/</c>.</param>
/// <param name="IsNew">It was applied as this process opened the ledger.</param>
public sealed record AppliedMigration(string Name, DateTimeOffset AppliedAt, bool IsNew);

/// <summary>Applies the embedded SQL files that a ledger's journal lacks, in the order of their numbers and in one transaction.</summary>
internal static class Migrator
{
    private const string Prefix = "migrations/";

    private const string CreateJournal = """
        create table if not exists claimsledger.migrations (name text primary key, applied_at timestamptz not null default now())
        """;

    public static IReadOnlyList<string> Known { get; } =
    [
        .. typeof(Migrator).Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
            .Select(name => name[Prefix.Length..])
            .Order(StringComparer.Ordinal),
    ];

    /// <exception cref="RefusalException">A newer version has migrated the ledger, or the database cannot hold one.</exception>
    public static async Task<IReadOnlyList<AppliedMigration>> MigrateAsync(
        NpgsqlConnection connection, LedgerAddress address, CancellationToken cancellation)
    {
        var journal = await ReadJournalAsync(connection, address, cancellation);
        if (journal.Count == Known.Count)
            return journal;

        if (connection.PostgresParameters["server_encoding"] is not "UTF8" and var encoding)
            throw new RefusalException(RefusalCode.InvalidLedger, $"The database of {address} is in {encoding}, but a ledger needs UTF8.");

        await using var transaction = await connection.BeginTransactionAsync(IsolationLevel.ReadCommitted, cancellation);
        await connection.Sql($"select {LocalSettings.NoTimeLimits}; select pg_advisory_xact_lock({Locks.Migration})")
            .RunAsync(cancellation);
        var missing = Known.Except((await ReadJournalAsync(connection, address, cancellation)).Select(applied => applied.Name)).ToList();

        // 'if not exists' would still need the right to create a schema, which an administrator who made it may withhold.
        if (await connection.Sql("select count(*) = 0 from pg_namespace where nspname = 'claimsledger'").ScalarAsync<bool>(cancellation))
            await connection.Sql("create schema claimsledger").RunAsync(cancellation);
        await connection.Sql(CreateJournal).RunAsync(cancellation);
        foreach (var name in missing)
        {
            using var script = new StreamReader(typeof(Migrator).Assembly.GetManifestResourceStream(Prefix + name)!);
            await connection.Sql(await script.ReadToEndAsync(cancellation)).RunAsync(cancellation);
            await connection.Sql("insert into claimsledger.migrations (name) values ($1)", name).RunAsync(cancellation);
        }

        journal = await ReadJournalAsync(connection, address, cancellation);
        await transaction.CommitAsync(cancellation);
        return journal.ConvertAll(applied => applied with { IsNew = missing.Contains(applied.Name) });
    }

    public static Task<bool> HasJournalAsync(NpgsqlConnection connection, CancellationToken cancellation) =>
        connection.Sql("select exists (select from pg_tables where schemaname = 'claimsledger' and tablename = 'migrations')")
            .ScalarAsync<bool>(cancellation);

    private static async Task<List<AppliedMigration>> ReadJournalAsync(
        NpgsqlConnection connection, LedgerAddress address, CancellationToken cancellation)
    {
        if (!await HasJournalAsync(connection, cancellation))
            return [];

        var journal = await connection.Sql("select name, applied_at from claimsledger.migrations order by name")
            .RowsAsync(row => new AppliedMigration(row.GetString(0), row.GetFieldValue<DateTimeOffset>(1), IsNew: false), cancellation)
            .ToListAsync(cancellation);
        return journal.Find(applied => !Known.Contains(applied.Name)) is not { } unknown ? journal : throw new RefusalException(
            RefusalCode.NewerLedger,
            $"The ledger at {address} was written by a newer version of ClaimsLedger, with the migration "
            + $"{Rejection.Quote(unknown.Name)}. It has not been touched. Upgrade ClaimsLedger to use it.");
    }
}
