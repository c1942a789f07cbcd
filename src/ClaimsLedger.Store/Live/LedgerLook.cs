using Npgsql;

namespace ClaimsLedger.Store;

/// <summary>All that a live reserve depends on, apart from the events themselves. It is read for each one, so in one query.</summary>
/// <param name="Basis">The same object for as long as it is the live one.</param>
internal sealed record LedgerLook(LedgerMark Head, BasisVersion Basis, DateOnly Today, (int Version, DateTimeOffset? ImportedAt) Premium)
{
    private const string Select = $"""
        select coalesce(seq_id, 0), timestamp, coalesce(version, 0), changed_at, ({LedgerSettings.TimeZoneId}),
               ({LedgerPremium.NewestVersion}), (select max(imported_at) from claimsledger.premium_imports)
        from ({MartenSql.Newest}) as head full join ({BasisHistory.Newest}) as basis on true right join (select) as always on true
        """;

    /// <param name="known">A basis that need not be read again if it is still the live one.</param>
    public static async Task<LedgerLook> TakeAsync(Ledger ledger, BasisVersion? known, CancellationToken cancellation)
    {
        Seen seen;
        await using (var connection = await ledger.Database.OpenConnectionAsync(cancellation))
            seen = await connection.Sql(Select).RowsAsync(Seen.In, cancellation).SingleAsync(cancellation);

        // A version's number, like a position, is used again if a failover has lost it.
        var isKnown = known is not null && (known.Version, known.ChangedAt) == (seen.Version, seen.ChangedAt);
        var basis = isKnown ? known! : await new BasisHistory(ledger).CurrentAsync(cancellation);
        return new(seen.Head, basis, ledger.Clock.TodayIn(LedgerSettings.ZoneOf(seen.Zone)), seen.Premium);
    }

    private sealed record Seen(LedgerMark Head, int Version, DateTimeOffset? ChangedAt, string? Zone, (int, DateTimeOffset?) Premium)
    {
        public static Seen In(NpgsqlDataReader row) => new(
            new LedgerMark(row.GetInt64(0), row.OrDefault<DateTimeOffset?>(1)),
            row.GetInt32(2),
            row.OrDefault<DateTimeOffset?>(3),
            row.OrDefault<string>(4),
            (row.GetInt32(5), row.OrDefault<DateTimeOffset?>(6)));
    }
}
