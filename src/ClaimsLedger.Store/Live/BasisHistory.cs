using System.Text.Json.Nodes;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using Npgsql;

namespace ClaimsLedger.Store;

/// <summary>The live basis as someone set it. Version 0 is the default basis, which nobody set.</summary>
/// <param name="Basis">The assumptions that are set, as a basis file holds them.</param>
public sealed record BasisVersion(int Version, JsonObject Basis, string? ChangedBy, DateTimeOffset? ChangedAt, string? Reason)
{
    public Basis ToBasis() => Reserving.Basis.Of(Basis);
}

/// <summary>The basis of the live reserves, which all nodes share, and every change to it.</summary>
public sealed class BasisHistory(Ledger ledger)
{
    public const int ReasonLength = 2_000;

    internal const string Newest = "select version, changed_at from claimsledger.basis_versions order by version desc limit 1";

    private const string NewestVersion = "select coalesce(max(version), 0) from claimsledger.basis_versions";

    private const string Columns = "version, basis::text, changed_by, changed_at, reason";

    public async Task<BasisVersion> CurrentAsync(CancellationToken cancellation) =>
        await ListAsync(before: null, limit: 1, cancellation) is [var newest] ? newest : new BasisVersion(0, [], null, null, null);

    /// <summary>Newest first.</summary>
    public async Task<IReadOnlyList<BasisVersion>> ListAsync(int? before, int limit, CancellationToken cancellation)
    {
        const string Select = $"select {Columns} from claimsledger.basis_versions where version < $1 order by version desc limit $2";
        await using var connection = await ledger.Database.OpenConnectionAsync(cancellation);
        return await connection.Sql(Select, before ?? int.MaxValue, limit).RowsAsync(Read, cancellation).ToListAsync(cancellation);
    }

    /// <summary>Makes <paramref name="basis"/> the live one on every node.</summary>
    /// <param name="replaces">The version that the change was made from.</param>
    /// <exception cref="RefusalException">The basis is not valid, or someone else has replaced that version.</exception>
    public async Task<BasisVersion> ChangeAsync(Basis basis, int replaces, string changedBy, string? reason, CancellationToken cancellation)
    {
        RecordedText.RequireName("[[changedBy]]", changedBy, RefusalCode.InvalidReason);
        var dated = await CheckAsync(basis, reason, cancellation);
        await using var connection = await ledger.Database.OpenConnectionAsync(cancellation);
        await using var transaction = await connection.BeginDurableAsync(cancellation);
        var changed = await AddAsync(connection, dated, replaces, changedBy, reason, cancellation);
        await transaction.CommitDurablyAsync();
        return changed;
    }

    /// <returns>The basis, with the month of its judgements, from which they are carried as the live valuation moves on.</returns>
    internal async Task<Basis> CheckAsync(Basis basis, string? reason, CancellationToken cancellation)
    {
        var view = ReserveAnalysis.Instance.Prepare(basis).View;
        TriangleShape.From(basis);
        Discounting.From(basis);
        // Reading the names waits for the projection, which a basis that names no segment need not do.
        if (BookChecks.NamesSegments(basis))
            BookChecks.RequireKnown(basis, await new ClaimSearch(ledger).SegmentsAsync(cancellation));
        if (reason is { Length: > ReasonLength } || reason?.Contains('\0') == true)
            throw new RefusalException(RefusalCode.InvalidReason, $"A reason must be text of at most {ReasonLength} characters.");

        if (!SelectionChecks.NamesOrigins(basis) && !CarriedBasis.HasJudgements(basis))
            return basis;

        var claims = (await ledger.ReadLiveBookAsync(DataNeeds.MovementsOnly.In(view), cancellation)).Share();
        if (!basis.Get(CommonAssumptions.Pooled))
            SelectionChecks.Require([.. claims.Portfolios.Select(portfolio => portfolio.Through(view))], basis, isPartOfSource: false);
        return claims.Portfolios.Count == 0 ? basis : CarriedBasis.Dated(basis, YearMonth.Of(claims.AsOf));
    }

    internal async Task<BasisVersion> AddAsync(
        NpgsqlConnection connection, Basis basis, int replaces, string changedBy, string? reason, CancellationToken cancellation)
    {
        const string Insert = $"""
            insert into claimsledger.basis_versions (version, basis, changed_by, changed_at, reason)
            select $1 + 1, $2::json, $3, $4, $5::text where $1 = ({NewestVersion})
            on conflict do nothing
            returning {Columns}, pg_notify('{LedgerSignals.BasisChannel}', '')
            """;
        return await connection.Sql(Insert, replaces, basis.ToString(), changedBy, ledger.Time.GetUtcNow(), reason)
            .RowsAsync(Read, cancellation).SingleOrDefaultAsync(cancellation)
            ?? throw new RefusalException(RefusalCode.BasisChanged, "Someone else has changed the basis since it was read. Read it again.");
    }

    private static BasisVersion Read(NpgsqlDataReader row) => new(
        row.GetInt32(0),
        JsonNode.Parse(row.GetString(1))!.AsObject(),
        row.GetString(2),
        row.GetFieldValue<DateTimeOffset>(3),
        row.OrDefault<string>(4));
}
