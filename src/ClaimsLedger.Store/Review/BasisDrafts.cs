using System.Text.Json.Nodes;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using Npgsql;

namespace ClaimsLedger.Store;

/// <summary>The draft after one edit. Version 0 is that of a ledger which has never had one.</summary>
/// <param name="Basis">Null where no draft is open.</param>
/// <param name="LiveVersion">The live basis that the draft was started from.</param>
/// <param name="Change">What the edit did, in words.</param>
public sealed record DraftVersion(int Version, JsonObject? Basis, int LiveVersion, string Change, string? ChangedBy);

/// <summary>The next live basis, which all reviewers share. Each edit names the version that it saw, so none is lost unseen.</summary>
public sealed class BasisDrafts(Ledger ledger)
{
    private const string Columns = "version, basis::text, live_version, change, changed_by";

    private const string Insert = $"""
        insert into claimsledger.basis_drafts (version, basis, live_version, change, reason, changed_by)
        select $1 + 1, $2::text::json, $3, $4, $5::text, $6 where $1 = (select coalesce(max(version), 0) from claimsledger.basis_drafts)
        on conflict do nothing
        returning {Columns}
        """;

    public async Task<DraftVersion> CurrentAsync(CancellationToken cancellation)
    {
        await using var connection = await ledger.Database.OpenConnectionAsync(cancellation);
        return await NewestAsync(connection, cancellation);
    }

    /// <param name="edited">The draft that was seen, with what is to be stored in place of its own.</param>
    /// <exception cref="RefusalException">Someone else has edited the draft since.</exception>
    public async Task<DraftVersion> SaveAsync(DraftVersion edited, string? reason, CancellationToken cancellation)
    {
        RecordedText.RequireName("A name", edited.ChangedBy ?? "", RefusalCode.InvalidReason);
        RecordedText.RequireReason(reason, RefusalCode.InvalidReason);
        await using var connection = await ledger.Database.OpenConnectionAsync(cancellation);
        await using var transaction = await connection.BeginDurableAsync(cancellation);
        var saved = await AddAsync(connection, edited, reason, cancellation);
        await transaction.CommitDurablyAsync();
        return saved;
    }

    /// <summary>Makes the draft the live basis and ends it, or does neither.</summary>
    /// <exception cref="RefusalException">It is not valid, or someone else has since changed it or the live basis.</exception>
    public async Task<BasisVersion> MakeLiveAsync(DraftVersion seen, string changedBy, string? reason, CancellationToken cancellation)
    {
        var basis = await new BasisHistory(ledger).CheckAsync(Basis.Of(seen.Basis ?? []), reason, cancellation);
        await using var connection = await ledger.Database.OpenConnectionAsync(cancellation);
        await using var transaction = await connection.BeginDurableAsync(cancellation);
        await AddAsync(connection, seen with { Basis = null, Change = "Made the draft live", ChangedBy = changedBy }, reason, cancellation);
        var live = await new BasisHistory(ledger).AddAsync(connection, basis, seen.LiveVersion, changedBy, reason, cancellation);
        await transaction.CommitDurablyAsync();
        return live;
    }

    private static async Task<DraftVersion> AddAsync(
        NpgsqlConnection connection, DraftVersion edited, string? reason, CancellationToken cancellation)
    {
        var insert = connection.Sql(
            Insert,
            edited.Version,
            edited.Basis?.ToJsonString(),
            edited.LiveVersion,
            edited.Change.Replace('\0', ' '),
            reason,
            edited.ChangedBy);
        if (await insert.RowsAsync(Read, cancellation).SingleOrDefaultAsync(cancellation) is { } saved)
            return saved;

        var newest = await NewestAsync(connection, cancellation);
        throw new RefusalException(
            RefusalCode.DraftChanged,
            $"This was not saved, because {newest.ChangedBy} has changed the draft since you saw it: {newest.Change}.");
    }

    private static async Task<DraftVersion> NewestAsync(NpgsqlConnection connection, CancellationToken cancellation) =>
        await connection.Sql($"select {Columns} from claimsledger.basis_drafts order by version desc limit 1")
            .RowsAsync(Read, cancellation).SingleOrDefaultAsync(cancellation)
        ?? new DraftVersion(0, null, 0, "", null);

    private static DraftVersion Read(NpgsqlDataReader row) => new(
        row.GetInt32(0), row.OrDefault<string>(1) is { } json ? JsonNode.Parse(json)!.AsObject() : null,
        row.GetInt32(2), row.GetString(3), row.GetString(4));
}
