using System.Data;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using Npgsql;

namespace ClaimsLedger.Store;

/// <summary>The projected tables at one position. Read one sequence from it to its end before starting another.</summary>
public sealed class ProjectionSnapshot : IAsyncDisposable
{
    // A segment whose claims have all been retracted keeps its rows of movements, at zero.
    private const string Segments = $"""
        select segment from claimsledger.monthly_movements where open + settled + voided <> 0
        union select segment from {HistoryRows.Table} where hold is not null
        """;

    private readonly ProjectionState state;

    private ProjectionSnapshot(NpgsqlConnection connection, ProjectionState state) => (Connection, this.state) = (connection, state);

    public long Position => state.Position;

    /// <summary>That of the transition sums. Null if they are in another version's format, until the next catch-up.</summary>
    internal StateSpace? Space => field ??= state.Space;

    internal NpgsqlConnection Connection { get; }

    public ValueTask DisposeAsync() => Connection.DisposeAsync();

    internal Task<DateOnly?> NewestEventDateAsync(CancellationToken cancellation) =>
        Connection.Sql($"select max(last_event_date) from {HistoryRows.Table}").ScalarAsync<DateOnly?>(cancellation);

    /// <summary>Those of every claim, at any date.</summary>
    internal ValueTask<List<string>> SegmentsAsync(CancellationToken cancellation) =>
        Connection.Sql(Segments).RowsAsync(row => row.GetString(0), cancellation).ToListAsync(cancellation);

    /// <summary>The date of the last opening balance in each segment that has any.</summary>
    internal IAsyncEnumerable<(string Segment, DateOnly Date)> HistoryStartsAsync(CancellationToken cancellation) =>
        Connection.Sql($"select segment, max(history_from) from {HistoryRows.Table} where history_from is not null group by segment")
            .RowsAsync(row => (row.GetString(0), row.GetFieldValue<DateOnly>(1)), cancellation);

    /// <param name="condition">SQL over the columns of the table of histories, with positional parameters.</param>
    internal IAsyncEnumerable<ClaimHistory> HistoriesAsync(string condition, object[] values, CancellationToken cancellation) =>
        HistoryRows.ReadAsync(Connection, $"history is not null and {condition}", values, cancellation).Select(claim => claim.History!);

    internal static async Task<ProjectionSnapshot> TakeAsync(NpgsqlDataSource database, CancellationToken cancellation)
    {
        var connection = await database.OpenForLongWorkAsync(cancellation);
        try
        {
            await connection.BeginTransactionAsync(IsolationLevel.RepeatableRead, cancellation);
            return new ProjectionSnapshot(connection, await ProjectionState.ReadAsync(connection, cancellation));
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }
}
