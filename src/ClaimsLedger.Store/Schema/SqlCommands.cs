using System.Runtime.CompilerServices;
using Npgsql;

namespace ClaimsLedger.Store;

/// <summary>Short forms for one statement with positional parameters. Each way of running a command also disposes of it.</summary>
internal static class SqlCommands
{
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

    /// <summary>Sends the commands in one round trip. Each sees what had been committed when the one before it ended.</summary>
    public static NpgsqlBatch Together(this NpgsqlConnection connection, params ReadOnlySpan<NpgsqlCommand> commands)
    {
        var batch = new NpgsqlBatch(connection);
        foreach (var command in commands)
        {
            using (command)
            {
                var part = new NpgsqlBatchCommand(command.CommandText);
                var parameters = command.Parameters.ToArray();
                command.Parameters.Clear();
                part.Parameters.AddRange(parameters);
                batch.BatchCommands.Add(part);
            }
        }

        return batch;
    }

    /// <summary>Moves on to the rows of the next of several commands that were sent <see cref="Together"/>.</summary>
    public static async Task<List<T>> NextRowsAsync<T>(
        this NpgsqlDataReader reader, Func<NpgsqlDataReader, T> read, CancellationToken cancellation)
    {
        List<T> rows = [];
        await reader.NextResultAsync(cancellation);
        while (await reader.ReadAsync(cancellation))
            rows.Add(read(reader));
        return rows;
    }

    /// <summary>A connection on which the server's limits on time do not hold, until it goes back to the pool.</summary>
    public static async Task<NpgsqlConnection> OpenForLongWorkAsync(this NpgsqlDataSource database, CancellationToken cancellation)
    {
        const string LiftLimits = """
            select set_config(name, '0', false)
            from unnest('{statement_timeout, lock_timeout, idle_in_transaction_session_timeout, transaction_timeout}'::text[]) as name
            where current_setting(name, true) <> '0'
            """;
        var connection = await database.OpenConnectionAsync(cancellation);
        try
        {
            await connection.Sql(LiftLimits).RunAsync(cancellation);
            return connection;
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }

    public static T? OrDefault<T>(this NpgsqlDataReader row, int column) => row.IsDBNull(column) ? default : row.GetFieldValue<T>(column);
}
