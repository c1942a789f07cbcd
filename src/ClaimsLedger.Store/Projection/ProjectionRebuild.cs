using ClaimsLedger.Reserving;
using Npgsql;

namespace ClaimsLedger.Store;

/// <summary>
/// Replays the events beside the running projection. It takes the projection's lock only to put the result in place and
/// to apply what came meanwhile, in one transaction, so readers see the old tables or the new and the position never falls.
/// </summary>
internal static class ProjectionRebuild
{
    private const string Replace = $"""
        set local enable_seqscan = on;
        delete from {HistoryRows.Table} as held where not exists (select from rebuilt where rebuilt.claim_id = held.claim_id);
        delete from rebuilt using {HistoryRows.Table} as held
            where rebuilt.claim_id = held.claim_id and row(rebuilt.*) is not distinct from row(held.*);
        delete from claimsledger.monthly_movements;
        delete from claimsledger.state_sums
        """;

    public static async Task<ProjectionState> RunAsync(
        NpgsqlDataSource database, StateSpace? space, IProgress<double>? progress, CancellationToken cancellation)
    {
        await using var connection = await database.OpenForLongWorkAsync(cancellation);
        space ??= (await ProjectionState.ReadAsync(connection, cancellation)).SpaceToKeep;
        var position = await connection.Sql(MartenSql.Head).ScalarAsync<long>(cancellation);

        var replay = new Replay(database, position, space);
        await connection.Sql($"create temporary table rebuilt (like {HistoryRows.Table})").RunAsync(cancellation);
        await foreach (var claims in replay.BatchesAsync(progress, cancellation))
            await HistoryRows.Command(connection, $"insert into rebuilt select * from {HistoryRows.Given}", claims).RunAsync(cancellation);
        await connection.Sql("analyze rebuilt (claim_id)").RunAsync(cancellation);

        await using var transaction = await LedgerProjection.LockAsync(connection, cancellation);
        await connection.Sql($"{Replace}; {HistoryRows.UpsertFrom("rebuilt")}; drop table rebuilt; select {LocalSettings.UseIndexes}")
            .RunAsync(cancellation);
        await MovementRows.AddAsync(connection, replay.Sums, cancellation);
        await StateRows.AddAsync(connection, replay.Sums, position, cancellation);

        var state = new ProjectionState(position, space.Fingerprint);
        var head = await connection.Sql(MartenSql.Head).ScalarAsync<long>(cancellation);
        while (state.Position < head)
            state = await ProjectionPage.ApplyAsync(connection, state, head, cancellation);
        await state.WriteAsync(connection, cancellation);

        // Unlike a page, a rebuild that a crash undid would not be made up for.
        await connection.Sql($"select {LocalSettings.CommitToDisk}").RunAsync(cancellation);
        await transaction.CommitAsync(cancellation);
        return state;
    }
}
