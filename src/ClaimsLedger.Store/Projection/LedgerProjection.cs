using System.Data;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using Npgsql;

namespace ClaimsLedger.Store;

/// <summary>The tables that are derived from the events: claim histories, monthly movements and transition sums.</summary>
/// <remarks>
/// Each page is applied under one lock, in the transaction that also moves the projection's position. So the daemon and
/// any command may project, and each event is counted once, whichever of them is killed.
/// </remarks>
public sealed class LedgerProjection
{
    /// <summary>The PostgreSQL channel on which each commit of the projection is announced, with its position.</summary>
    public const string Channel = "claimsledger_projected";

    // A crash may undo the last pages together with their position, and they are then projected again.
    private const string TakeTurn = $"""
        select {LocalSettings.UseIndexes}, {LocalSettings.UnlessFrozen}, {LocalSettings.CommitToMemory}, {LocalSettings.NoTimeLimits};
        select pg_advisory_xact_lock({Locks.Projection})
        """;

    private readonly NpgsqlDataSource database;

    internal LedgerProjection(NpgsqlDataSource database) => this.database = database;

    /// <summary>
    /// Returns when the projection has reached <paramref name="position"/>, or the last event. It projects what nobody else
    /// has.
    /// </summary>
    /// <exception cref="LedgerException">An event cannot be read. The projection does not pass it.</exception>
    public async Task CatchUpAsync(long position, CancellationToken cancellation)
    {
        await using var connection = await database.OpenConnectionAsync(cancellation);
        var state = await ProjectionState.ReadAsync(connection, cancellation);
        if (state.Space is null)
            state = await ProjectionRebuild.RunAsync(database, state.SpaceToKeep, progress: null, cancellation);

        while (state.Position < position)
        {
            await using var transaction = await LockAsync(connection, cancellation);
            state = await ProjectionState.ReadAsync(connection, cancellation);
            var head = await connection.Sql(MartenSql.Head).ScalarAsync<long>(cancellation);
            position = Math.Min(position, head);
            if (state.Position >= position)
                return;

            // One long page costs much less than several short ones, so it takes all that is there.
            state = await ProjectionPage.ApplyAsync(connection, state, head, cancellation);
            await state.WriteAsync(connection, cancellation);
            await transaction.CommitAsync(cancellation);
        }
    }

    /// <summary>
    /// A consistent view of the tables as they are, which may be behind the events. It holds a connection until it is
    /// disposed.
    /// </summary>
    public Task<ProjectionSnapshot> SnapshotAsync(CancellationToken cancellation) => ProjectionSnapshot.TakeAsync(database, cancellation);

    public async Task<ProjectionStatus> StatusAsync(CancellationToken cancellation)
    {
        await using var connection = await database.OpenConnectionAsync(cancellation);
        return await connection.Sql("select position, projected_position, lag from claimsledger.status")
            .RowsAsync(row => new ProjectionStatus(row.GetInt64(0), row.GetInt64(1), row.GetTimeSpan(2)), cancellation)
            .SingleAsync(cancellation);
    }

    /// <summary>Compares every table with a replay of the events, and checks that no event is missing or misfiled.</summary>
    public async Task<Verification> VerifyAsync(IProgress<double>? progress, CancellationToken cancellation)
    {
        await CatchUpAsync(long.MaxValue, cancellation);
        await using var snapshot = await SnapshotAsync(cancellation);
        return await new ProjectionCheck(database, snapshot).RunAsync(progress, cancellation);
    }

    /// <summary>Makes the tables again from the events, and returns their position. Appends and reads go on meanwhile.</summary>
    /// <param name="space">The state space of the transition sums from now on, or null to keep it.</param>
    /// <exception cref="RefusalException">The space is one whose sums a ledger cannot keep.</exception>
    internal async Task<long> RebuildAsync(StateSpace? space, IProgress<double>? progress, CancellationToken cancellation)
    {
        if (space is { CanBeProjected: false })
            throw new RefusalException(RefusalCode.InvalidAssumption, "States by duration or by an attribute cannot be projected.");
        return (await ProjectionRebuild.RunAsync(database, space, progress, cancellation)).Position;
    }

    internal static async Task<NpgsqlTransaction> LockAsync(NpgsqlConnection connection, CancellationToken cancellation)
    {
        var transaction = await connection.BeginTransactionAsync(IsolationLevel.ReadCommitted, cancellation);
        await connection.Sql(TakeTurn).RunAsync(cancellation);
        return transaction;
    }
}

/// <param name="Head">The position of the newest event.</param>
/// <param name="Position">The position that the projection has reached.</param>
/// <param name="Lag">How long the oldest event that it lacks has waited.</param>
public sealed record ProjectionStatus(long Head, long Position, TimeSpan Lag);
