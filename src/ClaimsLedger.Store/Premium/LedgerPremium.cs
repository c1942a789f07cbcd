using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using Npgsql;

namespace ClaimsLedger.Store;

/// <summary>A ledger's premium. A later import of a period supersedes the earlier, which is kept for what was known then.</summary>
public sealed class LedgerPremium(Ledger ledger)
{
    internal const string NewestVersion = "select coalesce(max(version), 0) from claimsledger.premium_imports";

    private const string Select = """
        select segment, currency, first_month, last_month, amount, version, imported_by, imported_at
        from claimsledger.premium join claimsledger.premium_imports using (version)
        where version <= $1
        order by version, segment collate "C", currency, first_month
        """;

    private const string InsertImport = $"""
        insert into claimsledger.premium_imports (version, position, source, reason, imported_by)
        values ($1, ({MartenSql.Head}), $2, $3, $4)
        """;

    private const string InsertPeriods = "insert into claimsledger.premium select $1, * from unnest($2, $3, $4, $5, $6)";

    /// <param name="withSuperseded">Also the periods whose place later imports have taken.</param>
    public async Task<PremiumList> ListAsync(Selection selection, KnownAt? knownAt, bool withSuperseded, CancellationToken cancellation)
    {
        var version = (await ledger.ResolveAsync(knownAt, cancellation)).PremiumVersion;
        var entries = (await ReadAsync(version, cancellation)).Where(entry => selection.Includes(entry.Segment, entry.Currency));
        var marked = entries.GroupBy(entry => (entry.Segment, entry.Currency)).SelectMany(own =>
        {
            var periods = own.Select(entry => entry.ToPremium()).ToList();
            var monthly = new MonthlyPremium(periods);
            return own.Zip(periods, (entry, period) => entry with { Superseded = !monthly.Uses(period) });
        });
        var inOrder = marked.OrderBy(entry => entry.Segment, StringComparer.Ordinal)
            .ThenBy(entry => entry.Currency, StringComparer.Ordinal).ThenBy(entry => entry.From);
        return new(version, [.. inOrder.Where(entry => withSuperseded || !entry.Superseded)]);
    }

    /// <summary>The segment of premium that names none. Null if the ledger has several.</summary>
    public async Task<string?> OnlySegmentAsync(CancellationToken cancellation) =>
        await new ClaimSearch(ledger)
            .SegmentsAsync(cancellation) switch
        { [] => ClaimHistory.DefaultSegment, [var only] => only, _ => null };

    /// <summary>Stores the periods that differ from what stands, all or none.</summary>
    /// <exception cref="RefusalException">Periods overlap, or a segment or a currency does not suit the claims.</exception>
    public async Task<PremiumImport> ImportAsync(PremiumRequest request, CancellationToken cancellation)
    {
        RecordedText.RequireName("[[importedBy]]", request.ImportedBy, RefusalCode.InvalidPremium);
        RecordedText.RequireReason(request.Reason, RefusalCode.InvalidReason);
        var claims = (await ledger.ReadLiveBookAsync(DataNeeds.MovementsOnly, cancellation)).Share();

        await using var connection = await ledger.Database.OpenConnectionAsync(cancellation);
        await using var transaction = await connection.BeginDurableAsync(cancellation);
        await connection.Sql("lock table claimsledger.premium_imports in share row exclusive mode").RunAsync(cancellation);
        var stored = await connection.Sql(Select, int.MaxValue).RowsAsync(Read, cancellation).ToListAsync(cancellation);
        var change = new PremiumChange(request.Periods, [.. stored.Select(entry => entry.ToPremium())], claims);
        var version = stored.LastOrDefault()?.Version ?? 0;
        if (!request.DryRun && change.ToStore is [_, ..] periods)
        {
            version++;
            var source = string.Concat(request.Source.Where(c => !char.IsControl(c)));
            // It takes a turn among the appends, so that no position or time is read as past while this may still come before it.
            await connection.Sql($"select pg_advisory_xact_lock({Locks.Append})").RunAsync(cancellation);
            await connection.Sql(InsertImport, version, source, request.Reason, request.ImportedBy).RunAsync(cancellation);
            await connection.Sql(
                InsertPeriods, version, periods.Column(p => p.Segment), periods.Column(p => p.Currency),
                periods.Column(p => p.From.FirstDay), periods.Column(p => p.To.FirstDay),
                periods.Column(p => p.Amount)).RunAsync(cancellation);
            await connection.Sql($"notify {LedgerSignals.BasisChannel}").RunAsync(cancellation);
            await transaction.CommitDurablyAsync();
        }

        return new(
            change.ToStore.Count - change.Restated, change.Restated, request.Periods.Count - change.ToStore.Count,
            request.Periods.Sum(period => period.Amount), version, request.DryRun, [.. request.Notes, .. change.Notes]);
    }

    /// <summary>As a book carries it.</summary>
    internal async Task<IReadOnlyList<PeriodPremium>> AtAsync(int version, CancellationToken cancellation) =>
        [.. (await ReadAsync(version, cancellation)).Select(entry => entry.ToPremium())];


    /// <summary>The last import that was made before the events went past a position, and by a time.</summary>
    internal async Task<int> VersionAsync(long position, DateTimeOffset? time, CancellationToken cancellation)
    {
        await using var connection = await ledger.Database.OpenConnectionAsync(cancellation);
        const string Known = $"{NewestVersion} where position <= $1 and imported_at <= $2";
        return await connection.Sql(Known, position, time?.ToUniversalTime() ?? DateTimeOffset.MaxValue).ScalarAsync<int>(cancellation);
    }

    /// <summary>Says so if premium was imported at a position, which is then in the figures that were given there.</summary>
    internal async Task<Note[]> ImportedSinceAsync(LedgerMoment moment, CancellationToken cancellation)
    {
        var version = await VersionAsync(moment.Position, time: null, cancellation);
        var withIt = new KnownAt.Position(moment.Position) { PremiumVersion = version }.ToText();
        return version == moment.PremiumVersion
            ? []
            : [new(NoteCode.LaterPremium, $"Premium that was imported after this event is left out. [[knownAt]] {withIt} has it.")];
    }

    private static PremiumEntry Read(NpgsqlDataReader row)
    {
        var (from, to) = (YearMonth.Of(row.GetFieldValue<DateOnly>(2)), YearMonth.Of(row.GetFieldValue<DateOnly>(3)));
        var premium = new PeriodPremium(row.GetString(0), row.OrDefault<string>(1), from, to, row.GetDecimal(4));
        return new(
            premium.Segment, premium.Currency, premium.Period, from, to, premium.Amount,
            row.GetInt32(5), row.GetString(6), row.GetFieldValue<DateTimeOffset>(7));
    }

    private async Task<List<PremiumEntry>> ReadAsync(int version, CancellationToken cancellation)
    {
        if (version == 0)
            return [];

        await using var connection = await ledger.Database.OpenConnectionAsync(cancellation);
        return await connection.Sql(Select, version).RowsAsync(Read, cancellation).ToListAsync(cancellation);
    }
}
