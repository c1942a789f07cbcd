using System.Text;
using ClaimsLedger.Claims;
using Npgsql;

namespace ClaimsLedger.Store;

/// <param name="Code">One of <see cref="RejectionCodes"/>.</param>
/// <param name="Size">The bytes in the whole message.</param>
/// <param name="Body">The message as text, up to <see cref="RejectedMessages.ListedBytes"/> of it.</param>
public sealed record RejectedMessage(long Id, DateTimeOffset ReceivedAt, string Code, string? Field, string Message, int Size, string Body);

/// <summary>
/// The messages from the bus that gave no event. Each is kept whole, with its reason, until it is resubmitted or discarded.
/// </summary>
public sealed class RejectedMessages
{
    public const int ListedBytes = 16_384;

    private const string Table = "claimsledger.rejected_messages";

    // $5 says that the message may have been listed already. If it does not, it may still have been, by a node to which the broker
    // gave it again while this one was cut off.
    private const string Insert = $"""
        with overtaken as (
            update {Table} set awaits_first_delivery = false
            where not $5 and id = (select min(id) from {Table} where digest = sha256($4) and awaits_first_delivery)
            returning id)
        insert into {Table} (code, field, message, body, awaits_first_delivery) select $1, $2, $3, $4, $6
        where not exists (select from overtaken) and not ($5 and exists (select from {Table} where digest = sha256($4)))
        """;

    private const string Write = "pg_logical_emit_message(true, 'claimsledger', '')";

    private readonly Ledger ledger;

    internal RejectedMessages(Ledger ledger) => this.ledger = ledger;

    public async Task<long> CountAsync(CancellationToken cancellation)
    {
        await using var connection = await ledger.Database.OpenConnectionAsync(cancellation);
        return await connection.Sql($"select count(*) from {Table}").ScalarAsync<long>(cancellation);
    }

    /// <summary>The oldest ones whose id is above <paramref name="after"/>.</summary>
    public async Task<IReadOnlyList<RejectedMessage>> ListAsync(long? after, int limit, CancellationToken cancellation)
    {
        const string Select = $"""
            select id, received_at, code, field, message, length(body), substr(body, 1, $3)
            from {Table} where id > $1 order by id limit $2
            """;
        await using var connection = await ledger.Database.OpenConnectionAsync(cancellation);
        return await connection.Sql(Select, after ?? 0, limit, ListedBytes).RowsAsync(Read, cancellation).ToListAsync(cancellation);
    }

    /// <summary>The message, byte for byte as it came.</summary>
    /// <exception cref="RefusalException">There is none with this id.</exception>
    public async Task<byte[]> BodyAsync(long id, CancellationToken cancellation)
    {
        await using var connection = await ledger.Database.OpenConnectionAsync(cancellation);
        return await connection.Sql($"select body from {Table} where id = $1", id).ScalarAsync<byte[]>(cancellation) ?? throw Unknown(id);
    }

    /// <summary>Offers a message to the ledger again. It leaves the list once its own event, or a new correction, is stored.</summary>
    /// <param name="corrected">What to offer in its place, or null for the message as it came.</param>
    /// <exception cref="RefusalException">There is none with this id.</exception>
    public async Task<Resubmission> ResubmitAsync(long id, byte[]? corrected, CancellationToken cancellation)
    {
        var original = await BodyAsync(id, cancellation);
        var parsed = new IncomingMessage(corrected ?? original, redelivered: false).Parsed;
        if (!parsed.IsValid)
            return new Resubmission(id, IntakeOutcome.Rejected, parsed.Rejection);

        var result = await ledger.AppendAsync([parsed.Event], cancellation);
        if (result.Rejections is [var refused])
            return new Resubmission(id, IntakeOutcome.Rejected, refused.Rejection);

        // Otherwise any stored event, given as a correction, would discard a message. That is for an admin to do.
        if (result.Accepted == 1 || corrected is null)
            await DeleteAsync(id, cancellation);
        return new Resubmission(id, result.Accepted == 1 ? IntakeOutcome.Accepted : IntakeOutcome.Duplicate, Rejection: null);
    }

    /// <exception cref="RefusalException">There is none with this id.</exception>
    public async Task DiscardAsync(long id, CancellationToken cancellation)
    {
        if (!await DeleteAsync(id, cancellation))
            throw Unknown(id);
    }

    /// <param name="isRetry">
    /// An earlier try may have stored them. As with a redelivery, a message that is listed is then not added again.
    /// </param>
    internal async Task KeepAsync(
        List<(IncomingMessage Message, Rejection Rejection)> rejected, bool isRetry, CancellationToken cancellation)
    {
        if (rejected.Count == 0)
            return;
        await using var connection = await ledger.Database.OpenConnectionAsync(cancellation);
        await using var transaction = await connection.BeginDurableAsync(cancellation);
        // The write makes the commit wait for a standby even if all are listed, as they may be by a commit that none has yet.
        await connection.Sql($"select {LocalSettings.UnlessFrozen}, pg_advisory_xact_lock({Locks.Rejections}), {Write}")
            .RunAsync(cancellation);
        foreach (var (message, (code, field, reason)) in rejected)
        {
            var mayBeListed = isRetry || message.Redelivered;
            await connection.Sql(Insert, code, Storable(field), Storable(reason), message.Body, mayBeListed, message.Redelivered)
                .RunAsync(cancellation);
        }

        await transaction.CommitDurablyAsync();
    }

    private async Task<bool> DeleteAsync(long id, CancellationToken cancellation)
    {
        await using var connection = await ledger.Database.OpenConnectionAsync(cancellation);
        return await connection.Sql($"delete from {Table} where id = $1", id).RunAsync(cancellation) > 0;
    }

    // A reason may quote the message. One that PostgreSQL refused would hold up the queue for ever.
    private static NpgsqlParameter<string?> Storable(string? text) =>
        new() { TypedValue = text is null ? null : Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text)).Replace('\0', '\uFFFD') };

    private static RejectedMessage Read(NpgsqlDataReader row) => new(
        row.GetInt64(0),
        row.GetFieldValue<DateTimeOffset>(1),
        row.GetString(2),
        row.OrDefault<string>(3),
        row.GetString(4),
        row.GetInt32(5),
        Encoding.UTF8.GetString(row.GetFieldValue<byte[]>(6)));

    private static RefusalException Unknown(long id) =>
        new(RefusalCode.UnknownMessage, FormattableString.Invariant($"No rejected message has the id {id}."));
}
