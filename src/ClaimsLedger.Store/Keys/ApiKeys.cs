using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using Npgsql;

namespace ClaimsLedger.Store;

/// <summary>A ledger's API keys. A revoked key stays in the list, and frees its name.</summary>
public sealed class ApiKeys(Ledger ledger)
{
    /// <summary>Makes a key, and returns its secret, which can never be read again.</summary>
    /// <exception cref="RefusalException">The name is not valid, or a key in use has it.</exception>
    public async Task<string> AddAsync(string name, Role role, CancellationToken cancellation)
    {
        if (string.IsNullOrWhiteSpace(name) || name.Length > EventLimits.NameLength || name.Any(char.IsControl))
        {
            throw new RefusalException(
                RefusalCode.InvalidKeyName, $"A key's name must be one line of 1 to {EventLimits.NameLength} characters.");
        }

        var secret = KeySecret.Create();
        var added = await ExecuteAsync(
            """
            insert into claimsledger.api_keys (name, role, secret_sha256, created_at) values ($1, $2, $3, $4)
            on conflict (name) where revoked_at is null do nothing
            """,
            [name, role.Name(), KeySecret.Hash(secret), ledger.Time.GetUtcNow()],
            cancellation);
        return added
            ? secret
            : throw new RefusalException(
                RefusalCode.KeyExists, $"There is already a key {Rejection.Quote(name)}. Revoke it, or choose another name.");
    }

    /// <summary>Returns when no server that can reach the ledger will take the key.</summary>
    /// <exception cref="RefusalException">No key in use has this name.</exception>
    public async Task RevokeAsync(string name, CancellationToken cancellation)
    {
        const string Revoke = "update claimsledger.api_keys set revoked_at = $2 where name = $1 and revoked_at is null";
        if (!await ExecuteAsync(Revoke, [name, ledger.Time.GetUtcNow()], cancellation))
        {
            throw new RefusalException(
                RefusalCode.UnknownKey, $"No key in use is named {Rejection.Quote(name)}. See 'claimsledger keys list'.");
        }

        // A timer may fire a tick early.
        await Task.Delay(KeyRing.Lease * 1.1, cancellation);
    }

    /// <summary>Oldest first.</summary>
    public async Task<IReadOnlyList<ApiKey>> ListAsync(CancellationToken cancellation) =>
        [.. (await ByHashAsync(cancellation)).Values.OrderBy(key => key.Id)];

    internal async Task<Dictionary<string, ApiKey>> ByHashAsync(CancellationToken cancellation)
    {
        await using var connection = await ledger.Database.OpenConnectionAsync(cancellation);
        return await connection.Sql("select id, name, role, created_at, revoked_at, secret_sha256 from claimsledger.api_keys")
            .RowsAsync(row => KeyValuePair.Create(row.GetString(5), Read(row)), cancellation)
            .ToDictionaryAsync(StringComparer.Ordinal, cancellation);
    }

    private static ApiKey Read(NpgsqlDataReader row) => new(
        row.GetInt64(0),
        row.GetString(1),
        Enum.Parse<Role>(row.GetString(2), ignoreCase: true),
        row.GetFieldValue<DateTimeOffset>(3),
        row.OrDefault<DateTimeOffset?>(4));

    private async Task<bool> ExecuteAsync(string sql, object[] values, CancellationToken cancellation)
    {
        await using var connection = await ledger.Database.OpenConnectionAsync(cancellation);
        await using var transaction = await connection.BeginDurableAsync(cancellation);
        var changed = await connection.Sql(sql, values).RunAsync(cancellation) > 0;
        await transaction.CommitDurablyAsync();
        return changed;
    }
}
