using ClaimsLedger.Reserving;
using Npgsql;

namespace ClaimsLedger.Store;

/// <summary>The one row that says what the projected tables hold. It changes in the same transaction as they do.</summary>
/// <param name="Fingerprint">That of the state space of the transition sums, or null before the first event.</param>
internal sealed record ProjectionState(long Position, string? Fingerprint)
{
    /// <summary>Null if the sums are in another version's format.</summary>
    public StateSpace? Space =>
        Fingerprint is null || Fingerprint == StateSpace.Default.Fingerprint ? StateSpace.Default : StateSpace.FromFingerprint(Fingerprint);

    /// <summary>The space to make the sums in again, whatever their format.</summary>
    public StateSpace SpaceToKeep => Space ?? StateSpace.NamedBy(Fingerprint!) ?? StateSpace.Default;

    public static async Task<ProjectionState> ReadAsync(NpgsqlConnection connection, CancellationToken cancellation) =>
        await connection.Sql("select position, state_space from claimsledger.projection")
            .RowsAsync(row => new ProjectionState(row.GetInt64(0), row.OrDefault<string>(1)), cancellation)
            .SingleOrDefaultAsync(cancellation) ?? new ProjectionState(0, Fingerprint: "");

    /// <summary>Writes the row, and has the commit announced to whoever listens.</summary>
    public Task WriteAsync(NpgsqlConnection connection, CancellationToken cancellation) => connection.Sql(
        $"""
        with written as (
            insert into claimsledger.projection (position, state_space) values ($1, $2)
            on conflict (id) do update set position = $1, state_space = $2)
        select pg_notify('{LedgerProjection.Channel}', $1::text)
        """,
        Position,
        Fingerprint).RunAsync(cancellation);
}
