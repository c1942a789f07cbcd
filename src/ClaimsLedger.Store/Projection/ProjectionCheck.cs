using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using Npgsql;
using static System.FormattableString;

namespace ClaimsLedger.Store;

/// <summary>The outcome of comparing the projection with a replay.</summary>
/// <param name="Position">The position at which the two were compared.</param>
/// <param name="Differences">The first hundred, each in a sentence.</param>
public sealed record Verification(long Position, long Events, long Claims, long DifferenceCount, IReadOnlyList<string> Differences);

/// <summary>Compares one snapshot of the projection with a replay to the same position.</summary>
internal sealed class ProjectionCheck(NpgsqlDataSource database, ProjectionSnapshot snapshot)
{
    private const int Listed = 100;

    private const string DifferingHistories = $"""
        select given.claim_id, held.claim_id is null, (
            select string_agg(key, ', ') from jsonb_each(to_jsonb(given)) where value is distinct from to_jsonb(held) -> key)
        from {HistoryRows.Given}
        left join lateral (select * from {HistoryRows.Table} where claim_id = given.claim_id offset 0) as held on true
        where row(given.*) is distinct from row(held.*)
        """;

    private readonly List<string> differences = [];
    private long count;

    public async Task<Verification> RunAsync(IProgress<double>? progress, CancellationToken cancellation)
    {
        var (connection, position) = (snapshot.Connection, snapshot.Position);
        var replay = new Replay(database, position, snapshot.Space ?? StateSpace.Default);
        await foreach (var claims in replay.BatchesAsync(progress, cancellation))
            await NoteEachAsync(HistoryRows.Command(connection, DifferingHistories, claims), DescribeHistory, cancellation);

        if (replay.Events != position)
            Note(Invariant($"Events are missing: the projection is at position {position}, but there are {replay.Events} up to there."));
        await NoteEachAsync(
            connection.Sql(MartenSql.MisfiledEvents, position),
            row => Invariant($"The event at position {row.GetInt64(0)} is filed under another identity or type than it has."),
            cancellation);
        await NoteEachAsync(
            connection.Sql(MartenSql.HistoriesWithoutEvents, position),
            row => $"Claim {Rejection.Quote(row.GetString(0))} is projected, but has no events.",
            cancellation);
        await CompareSumsAsync(replay.Sums, cancellation);
        return new Verification(position, replay.Events, replay.Claims, count, differences);
    }

    private async Task CompareSumsAsync(BookBuilder replayed, CancellationToken cancellation)
    {
        var projected = BookBuilder.ForStore(snapshot.Space ?? StateSpace.Default);
        await foreach (var row in MovementRows.ReadAsync(snapshot.Connection, "true", [], cancellation))
            projected[row.Segment].Movements.Add(row.Cell, row.Movement);
        foreach (var parts in await StateRows.ReadAsync(snapshot.Connection, "true", [], cancellation))
        {
            var (segment, page) = parts.Key;
            try
            {
                projected[segment].States!.AddPage(page, [.. parts]);
            }
            catch (Exception e) when (e is ArgumentException or IndexOutOfRangeException)
            {
                Note($"The transition sums of {segment} for {page.Month} cannot be read.");
            }
        }

        foreach (var key in replayed.Keys.Union(projected.Keys).ToList())
        {
            var (held, due) = (projected[key], replayed[key]);
            foreach (var cell in due.Movements.Cells.Keys.Union(held.Movements.Cells.Keys))
            {
                var (found, expected) = (held.Movements.Cells.GetValueOrDefault(cell), due.Movements.Cells.GetValueOrDefault(cell));
                if (found != expected)
                    Note($"The movement of {key}, origin {cell.Origin}, in {cell.Calendar} {Describe(found, expected)}.");
            }

            foreach (var page in due.States!.PageKeys.Union(held.States!.PageKeys))
            {
                if (!due.States.PageBytes(page).AsSpan().SequenceEqual(held.States.PageBytes(page)))
                    Note($"The transition sums of {key} for {page.Month} differ from the replay.");
            }
        }
    }

    private static string Describe(Movement found, Movement expected) =>
        Enum.GetValues<Measure>().Where(measure => found[measure] != expected[measure])
            .Select(measure => Invariant($"has {measure.Name()} {found[measure]}, but the replay gives {expected[measure]}"))
            .FirstOrDefault("differs from the replay");

    private static string DescribeHistory(NpgsqlDataReader row) => $"Claim {Rejection.Quote(row.GetString(0))} "
        + (row.GetBoolean(1) ? "has events, but is not projected." : $"differs from the replay in: {row.GetString(2)}.");

    private async Task NoteEachAsync(NpgsqlCommand query, Func<NpgsqlDataReader, string> describe, CancellationToken cancellation)
    {
        await foreach (var difference in query.RowsAsync(describe, cancellation))
            Note(difference);
    }

    private void Note(string difference)
    {
        count++;
        if (count <= Listed)
            differences.Add(difference);
    }
}
