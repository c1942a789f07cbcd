using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Store;

/// <summary>A ledger's segments in all its currencies, and its held claims, cut at a valuation date.</summary>
public sealed record LedgerPortfolios(IReadOnlyList<Portfolio> Portfolios, IReadOnlyList<ClaimHistory> Held, DateOnly AsOf, long Position);

/// <summary>Reads the portfolios at one valuation date: from the projected sums where they serve, and else from the histories.</summary>
internal sealed class PortfolioReader(ProjectionSnapshot snapshot, DateOnly asOf)
{
    private readonly List<ClaimHistory> held = [];

    /// <param name="onlySegment">The one segment whose transition sums will be used, or null for all.</param>
    public async Task<LedgerPortfolios> ReadAsync(DataNeeds needs, string? onlySegment, CancellationToken cancellation)
    {
        var portfolios = needs.Claims || needs.States is { CanBeProjected: false }
            ? await WithClaimsAsync(cancellation)
            : await WithSumsAsync(needs.States, needs.BackTo?.Invoke(asOf), onlySegment, cancellation);
        return new LedgerPortfolios(portfolios, held, asOf, snapshot.Position);
    }

    private async Task<List<Portfolio>> WithClaimsAsync(CancellationToken cancellation) =>
        await SoundClaimsAsync("true", cancellation).GroupBy(SegmentKey.Of)
            .Select(claims => new Portfolio(claims.Key.Segment, claims.Key.Currency, asOf, claims))
            .ToListAsync(cancellation);

    private async Task<List<Portfolio>> WithSumsAsync(
        StateSpace? space, DateOnly? backTo, string? onlySegment, CancellationToken cancellation)
    {
        var sums = new ProjectedSums(space ?? StateSpace.Default);
        var projected = space is null || space.Equals(snapshot.Space);
        if (projected)
        {
            await AddStoredAsync(sums, withStates: space is not null, onlySegment, cancellation);
            await CutAtValuationAsync(sums, withStates: space is not null, cancellation);
        }

        // A claim that is held only from a later date is sound at this one, though it is in none of the stored sums.
        await foreach (var claim in SoundClaimsAsync(projected ? "hold is not null" : "true", cancellation))
            sums.Add(claim);
        var recent = await MovedAfter(backTo, onlySegment, cancellation).ToLookupAsync(SegmentKey.Of, cancellationToken: cancellation);
        return
        [
            .. sums.Keys.Where(key => sums[key].Movements.Cells.Count > 0).Select(key =>
                new Portfolio(key.Segment, key.Currency, asOf, claims: null, sums[key].Movements, space is null ? null : sums[key].States)
                {
                    Recent = backTo is { } date ? (date, [.. recent[key]]) : null,
                }),
        ];
    }

    private IAsyncEnumerable<ClaimHistory> MovedAfter(DateOnly? date, string? onlySegment, CancellationToken cancellation) => date is null
        ? AsyncEnumerable.Empty<ClaimHistory>()
        : snapshot.HistoriesAsync(
                "last_event_date > $1 and report_date <= $2 and $3 in (segment, '')", [date, asOf, Wanted(onlySegment)], cancellation)
            .Select(claim => claim.AsOf(asOf)!)
            .Where(claim => claim.Hold is null);

    // PostgreSQL refuses a NUL even as something to look for.
    private static string Wanted(string? onlySegment) => onlySegment?.Replace('\0', ' ') ?? "";

    private async Task AddStoredAsync(ProjectedSums sums, bool withStates, string? onlySegment, CancellationToken cancellation)
    {
        var lastWhole = YearMonth.LastWholeBy(asOf).FirstDay;
        await foreach (var row in MovementRows.ReadAsync(snapshot.Connection, "calendar_month <= $1", [lastWhole], cancellation))
            sums[row.Segment].Movements.Add(row.Cell, row.Movement);
        if (!withStates)
            return;

        object[] wanted = [YearMonth.Of(asOf).Index, Wanted(onlySegment)];
        await foreach (var row in StateRows.ReadAsync(snapshot.Connection, "abs(page) <= $1 and $2 in (segment, '')", wanted, cancellation))
            sums[row.Segment].States.AddPage(row.Page, row.Sums);
    }

    // The stored sums know whole months, and each claim's latest standing. The claims that have moved since put that right.
    private async Task CutAtValuationAsync(ProjectedSums sums, bool withStates, CancellationToken cancellation)
    {
        var (month, lastWhole) = (YearMonth.Of(asOf), YearMonth.LastWholeBy(asOf));
        if (month == lastWhole && !withStates)
            return;

        const string MovedSince = "hold is null and last_event_date > $1 and report_date <= $2";
        await foreach (var claim in snapshot.HistoriesAsync(MovedSince, [lastWhole.LastDay, month.LastDay], cancellation))
        {
            var (movements, states) = sums[SegmentKey.Of(claim)];
            if (month != lastWhole && claim.AsOf(asOf) is { } cut)
                movements.Add(cut, from: month);
            if (withStates && claim.LastEventDate > asOf)
                states.Rewind(claim, asOf);
        }
    }

    /// <summary>Cuts the claims at the valuation date, and sets aside those that are then held.</summary>
    private IAsyncEnumerable<ClaimHistory> SoundClaimsAsync(string condition, CancellationToken cancellation) =>
        snapshot.HistoriesAsync($"{condition} and report_date <= $1", [asOf], cancellation)
            .Select(claim => claim.AsOf(asOf)!)
            .Where(IsSound);

    private bool IsSound(ClaimHistory claim)
    {
        if (claim.Hold is not null)
            held.Add(claim);
        return claim.Hold is null;
    }
}
