namespace ClaimsLedger.Store;

/// <summary>All that a live reserve depends on, apart from the events themselves. It is read for each one, so in one query.</summary>
internal sealed record LedgerLook(long Head, BasisVersion Basis, DateOnly Today)
{
    public int PremiumVersion { get; private init; }
    private const string Select = $"select ({MartenSql.Head}), ({BasisHistory.NewestVersion}), ({LedgerSettings.TimeZoneId}), ({LedgerPremium.NewestVersion})";

    /// <param name="known">A basis that need not be read again if it is still the live one.</param>
    public static async Task<LedgerLook> TakeAsync(Ledger ledger, BasisVersion? known, CancellationToken cancellation)
    {
        (long Head, int Version, string? Zone, int Premium) seen;
        await using (var connection = await ledger.Database.OpenConnectionAsync(cancellation))
        {
            seen = await connection.Sql(Select).RowsAsync(row => (row.GetInt64(0), row.GetInt32(1), row.OrDefault<string>(2), row.GetInt32(3)), cancellation)
                .SingleAsync(cancellation);
        }

        var basis = known?.Version == seen.Version ? known : await new BasisHistory(ledger).CurrentAsync(cancellation);
        return new(seen.Head, basis, ledger.Clock.TodayIn(LedgerSettings.ZoneOf(seen.Zone))) { PremiumVersion = seen.Premium };
    }
}
