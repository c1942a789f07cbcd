using System.Runtime.CompilerServices;
using Npgsql;

namespace ClaimsLedger.Store;

/// <summary>Short forms for one statement with positional parameters. Each way of running a command also disposes of it.</summary>
internal static class SqlCommands
{
    /// <summary>
    /// For transactions that look rows up by key. A new ledger outgrows its statistics within seconds, and a plan made
    /// while a table was small would go on scanning all of it.
    /// </summary>
    public const string UseIndexes = "set local enable_seqscan = off; set local jit = off";

    /// <summary>For transactions whose commit is a promise to a sender, on a server that is set not to wait for the disk.</summary>
    public const string CommitToDisk =
        "select set_config('synchronous_commit', 'on', true) where current_setting('synchronous_commit') = 'off'";

    public static NpgsqlCommand Sql(this NpgsqlConnection connection, string text, params ReadOnlySpan<object?> values)
    {
        var command = new NpgsqlCommand(text, connection);
        foreach (var value in values)
            command.Parameters.Add(value as NpgsqlParameter ?? new NpgsqlParameter { Value = value ?? DBNull.Value });
        return command;
    }

    /// <summary>One value of each row, as an array for <c>unnest</c> or <c>any</c>.</summary>
    public static NpgsqlParameter Column<TRow, T>(this IEnumerable<TRow> rows, Func<TRow, T> value) =>
        new NpgsqlParameter<T[]> { TypedValue = [.. rows.Select(value)] };

    /// <returns>The number of rows that it changed.</returns>
    public static async Task<int> RunAsync(this NpgsqlCommand command, CancellationToken cancellation)
    {
        await using (command)
            return await command.ExecuteNonQueryAsync(cancellation);
    }

    /// <returns>The default of <typeparamref name="T"/> if there is no row, or a null.</returns>
    public static async Task<T?> ScalarAsync<T>(this NpgsqlCommand command, CancellationToken cancellation) =>
        await command.RowsAsync(row => row.OrDefault<T>(0), cancellation).FirstOrDefaultAsync(cancellation);

    public static async IAsyncEnumerable<T> RowsAsync<T>(
        this NpgsqlCommand command, Func<NpgsqlDataReader, T> read, [EnumeratorCancellation] CancellationToken cancellation)
    {
        await using (command)
        await using (var reader = await command.ExecuteReaderAsync(cancellation))
        {
            while (await reader.ReadAsync(cancellation))
                yield return read(reader);
        }
    }

    public static T? OrDefault<T>(this NpgsqlDataReader row, int column) => row.IsDBNull(column) ? default : row.GetFieldValue<T>(column);
}
