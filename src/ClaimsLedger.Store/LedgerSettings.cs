using ClaimsLedger.Claims;
using Npgsql;
using TimeZoneConverter;

namespace ClaimsLedger.Store;

/// <summary>Small texts that are kept with a ledger, by name.</summary>
public sealed class LedgerSettings
{
    internal const string TimeZoneId = $"select value from claimsledger.settings where name = '{TimeZone}'";

    private const string TimeZone = "time-zone";

    private readonly NpgsqlDataSource database;

    internal LedgerSettings(NpgsqlDataSource database) => this.database = database;

    public async Task<string?> GetAsync(string name, CancellationToken cancellation)
    {
        await using var connection = await database.OpenConnectionAsync(cancellation);
        return await connection.Sql("select value from claimsledger.settings where name = $1", name).ScalarAsync<string>(cancellation);
    }

    public async Task SetAsync(string name, string value, CancellationToken cancellation)
    {
        await using var connection = await database.OpenConnectionAsync(cancellation);
        await connection
            .Sql("insert into claimsledger.settings values ($1, $2) on conflict (name) do update set value = $2", name, value)
            .RunAsync(cancellation);
    }

    /// <summary>The zone in which the ledger's days begin and end. It is UTC until it is set.</summary>
    public async Task<TimeZoneInfo> GetTimeZoneAsync(CancellationToken cancellation) => ZoneOf(await GetAsync(TimeZone, cancellation));

    /// <param name="id">IANA's name or Windows's. IANA's is stored, which a node on any system can read.</param>
    /// <exception cref="RefusalException">The system knows no such zone.</exception>
    public Task SetTimeZoneAsync(string id, CancellationToken cancellation) => SetAsync(TimeZone, Find(id).Id, cancellation);

    internal static TimeZoneInfo ZoneOf(string? id) => id is null ? TimeZoneInfo.Utc : Find(id);

    /// <summary>Its id is IANA's name, on Windows too.</summary>
    private static TimeZoneInfo Find(string id)
    {
        var name = id != "UTC" && TZConvert.TryWindowsToIana(id, out var iana) ? iana : id;
        if (!TZConvert.TryGetTimeZoneInfo(name, out var zone))
        {
            throw new RefusalException(
                RefusalCode.UnknownTimeZone,
                $"This system knows no time zone {Rejection.Quote(id)}. Zones have names such as Europe/Paris, and come with tzdata.");
        }

        return zone.HasIanaId
            ? zone
            : TimeZoneInfo.CreateCustomTimeZone(
                name, zone.BaseUtcOffset, zone.DisplayName, zone.StandardName, zone.DaylightName, zone.GetAdjustmentRules());
    }
}
