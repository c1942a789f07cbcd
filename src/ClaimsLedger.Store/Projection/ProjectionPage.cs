using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using Npgsql;

namespace ClaimsLedger.Store;

/// <summary>
/// Projects a range of positions: each claim in it is folded afresh, and its old share of the sums is swapped for the new.
/// Late events and retractions take the same path, and the work grows with the claim, not with the ledger.
/// </summary>
internal static class ProjectionPage
{
    public const int Events = 100_000;

    private static readonly string UpsertHistories = HistoryRows.UpsertFrom(HistoryRows.Given);

    /// <summary>Takes the tables one page towards <paramref name="head"/>. The caller holds the projection's lock.</summary>
    public static async Task<ProjectionState> ApplyAsync(
        NpgsqlConnection connection, ProjectionState state, long head, CancellationToken cancellation)
    {
        var ceiling = Math.Min(head, state.Position + Events);
        var (touched, continued) = await ReadPageAsync(connection, state.Position, ceiling, cancellation);
        var space = state.Space ?? throw new LedgerException("The projection is in another version's format. Run 'claimsledger rebuild'.");
        var change = BookBuilder.ForStore(space);
        var claims = new List<ProjectedClaim>(touched.Count);
        Dictionary<string, ClaimHistory?> projected = [];
        if (continued.Count > 0)
        {
            await foreach (var old in HistoryRows.ReadAsync(connection, "claim_id = any($1)", [continued.Column(id => id)], cancellation))
                projected.Add(old.ClaimId, old.History);
            await foreach (var events in StoredEvents.ByClaimAsync(connection, continued, state.Position, cancellation))
            {
                touched.Remove(events[0].Event.ClaimId, out var later);
                claims.Add(ProjectedClaim.Fold([.. events, .. later!]));
            }
        }

        claims.AddRange(touched.Values.Select(ProjectedClaim.Fold));
        foreach (var claim in claims)
            change.Replace(projected.GetValueOrDefault(claim.ClaimId), claim.History);

        await HistoryRows.Command(connection, UpsertHistories, claims).RunAsync(cancellation);
        await MovementRows.AddAsync(connection, change, cancellation);
        await StateRows.AddAsync(connection, change, ceiling, cancellation);
        return state with { Position = ceiling, Fingerprint = space.Fingerprint };
    }

    /// <returns>The page's events by claim, and the claims that also have earlier ones.</returns>
    private static async Task<(Dictionary<string, List<RecordedEvent>> Touched, List<string> Continued)> ReadPageAsync(
        NpgsqlConnection connection, long floor, long ceiling, CancellationToken cancellation)
    {
        Dictionary<string, List<RecordedEvent>> touched = [];
        List<string> continued = [];
        var rows = connection.Sql(MartenSql.EventsBetween, floor, ceiling)
            .RowsAsync(row => (StoredEvents.Read(row), row.GetInt64(4)), cancellation);
        await foreach (var (recorded, version) in rows)
        {
            var claimId = recorded.Event.ClaimId;
            if (!touched.TryGetValue(claimId, out var events))
            {
                touched.Add(claimId, events = []);
                if (version > 1)
                    continued.Add(claimId);
            }

            events.Add(recorded);
        }

        return (touched, continued);
    }
}
