using System.Data;
using ClaimsLedger.Claims;
using Npgsql;
using static System.FormattableString;

namespace ClaimsLedger.Store;

/// <summary>Turns a point on the ledger's own clock into a position and a day, and always into the same ones.</summary>
public sealed class LedgerClock
{
    // A caller's "now" may be this far ahead of the database's, and is then waited for.
    private static readonly TimeSpan ClockSkew = TimeSpan.FromSeconds(3);

    private readonly Ledger ledger;

    internal LedgerClock(Ledger ledger) => this.ledger = ledger;

    /// <summary>The day that it is in the ledger's time zone.</summary>
    public async Task<DateOnly> TodayAsync(CancellationToken cancellation) => TodayIn(await ledger.Settings.GetTimeZoneAsync(cancellation));

    /// <summary>The position and the day of <paramref name="knownAt"/>, or of now if that is null.</summary>
    /// <exception cref="RefusalException">It lies in the future, where its figures could still change, or names no close.</exception>
    public async Task<LedgerMoment> ResolveAsync(KnownAt? knownAt, CancellationToken cancellation)
    {
        var zone = await ledger.Settings.GetTimeZoneAsync(cancellation);
        return knownAt switch
        {
            KnownAt.Position position =>
                await WithPremiumAsync(await AtPositionAsync(position.Value, zone, cancellation), position.PremiumVersion, cancellation),
            KnownAt.Instant instant =>
                await WithPremiumAsync(await AtTimeAsync(instant.Value, zone, cancellation), instant.Value, cancellation),
            KnownAt.LocalTime local => await ResolveAsync(new KnownAt.Instant(InstantOf(local.Value, zone)), cancellation),
            KnownAt.Close close => await ledger.Closes.MomentAsync(close.Name, cancellation) ?? throw Invalid(
                $"is {Rejection.Quote(close.Name)}, which is not a position, a timestamp such as 2024-03-08T17:00:00Z, "
                + "or the name of a close"),
            _ => await WithPremiumAsync(new(await ledger.Events.HeadAsync(cancellation), TodayIn(zone)), time: null, cancellation),
        };
    }

    internal DateOnly TodayIn(TimeZoneInfo zone) => DayOf(ledger.Time.GetUtcNow(), zone);

    private async Task<LedgerMoment> WithPremiumAsync(LedgerMoment moment, DateTimeOffset? time, CancellationToken cancellation) =>
        moment with { PremiumVersion = await ledger.Premium.VersionAsync(moment.Position, time, cancellation) };

    // More premium may yet be imported at the newest position, so a position has only what came before its event.
    private async Task<LedgerMoment> WithPremiumAsync(LedgerMoment moment, int? version, CancellationToken cancellation)
    {
        var newest = await ledger.Premium.VersionAsync(version is null ? moment.Position - 1 : long.MaxValue, time: null, cancellation);
        return version > newest
            ? throw Invalid(Invariant($"names version {version} of the premium, but the ledger has only reached {newest}"))
            : moment with { PremiumVersion = version ?? newest };
    }

    private async Task<LedgerMoment> AtPositionAsync(long position, TimeZoneInfo zone, CancellationToken cancellation)
    {
        var head = await ledger.Events.HeadAsync(cancellation);
        if (position < 0 || position > head)
            throw Invalid(Invariant($"is position {position}, but the ledger has only reached {head}"));
        await using var connection = await ledger.Database.OpenConnectionAsync(cancellation);
        var recordedAt = await RecordedAtAsync(connection, Math.Max(1, position), cancellation);
        return new LedgerMoment(position, DayOf(recordedAt ?? ledger.Time.GetUtcNow(), zone));
    }

    private async Task<LedgerMoment> AtTimeAsync(DateTimeOffset time, TimeZoneInfo zone, CancellationToken cancellation)
    {
        await using var connection = await ledger.Database.OpenConnectionAsync(cancellation);
        var ahead = time - await connection.Sql("select clock_timestamp()").ScalarAsync<DateTimeOffset>(cancellation);
        if (ahead > ClockSkew)
            throw Invalid(Invariant($"is {time.UtcDateTime:s}Z, which has not come yet. Leave it out to use every event so far"));
        if (ahead > TimeSpan.Zero)
            await Task.Delay(ahead + TimeSpan.FromMilliseconds(1), cancellation);

        // An append that was stamped by then may still be on its way to the disk. Every later one gets a later stamp.
        await using (await connection.BeginTransactionAsync(IsolationLevel.ReadCommitted, cancellation))
            await connection.Sql($"select pg_advisory_xact_lock_shared({Locks.Append})").RunAsync(cancellation);

        // Stamps rise with positions, so a binary search spares the events an index.
        var (low, high) = (0L, await connection.Sql(MartenSql.Head).ScalarAsync<long>(cancellation));
        while (low < high)
        {
            var middle = (low + high + 1) / 2;
            (low, high) = await RecordedAtAsync(connection, middle, cancellation) <= time ? (middle, high) : (low, middle - 1);
        }

        return new LedgerMoment(low, DayOf(time, zone));
    }

    private static Task<DateTimeOffset?> RecordedAtAsync(NpgsqlConnection connection, long position, CancellationToken cancellation) =>
        connection.Sql(MartenSql.TimeOfEvent, position)
            .ScalarAsync<DateTimeOffset?>(cancellation);

    private static DateTimeOffset InstantOf(DateTime local, TimeZoneInfo zone) =>
        local.Year is > 1 and < 9999 ? new(local, zone.GetUtcOffset(local)) : new(local, TimeSpan.Zero);

    private static DateOnly DayOf(DateTimeOffset time, TimeZoneInfo zone)
    {
        var day = DateOnly.FromDateTime(TimeZoneInfo.ConvertTime(time, zone).DateTime);
        return day < EventLimits.EarliestDate ? EventLimits.EarliestDate : day;
    }

    private static RefusalException Invalid(string fault) => new(RefusalCode.InvalidKnownAt, $"[[knownAt]] {fault}.");
}
