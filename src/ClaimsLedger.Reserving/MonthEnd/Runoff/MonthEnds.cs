using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// Winds one segment's claims back a month at a time. Only the claims that moved in a month are touched, so each earlier
/// month end costs far less than a valuation from the events, and holds just what one would.
/// </summary>
internal sealed class MonthEnds
{
    private readonly SegmentKey key;
    private readonly Selection selection;
    private readonly DataNeeds needs;
    private readonly BookBuilder builder;

    // The claims that were reported by the month end that has been reached, each cut at it.
    private readonly List<ClaimHistory> claims;

    /// <param name="last">The portfolio at the month end to start from.</param>
    /// <param name="claims">Those that belong to it at any time, and have moved since the earliest month end that will be reached.</param>
    public MonthEnds(Portfolio last, IEnumerable<ClaimHistory> claims, Selection selection, DataNeeds needs)
    {
        (this.selection, this.needs) = (selection, needs);
        key = new SegmentKey(last.Segment, last.Currency);
        builder = BookBuilder.From(last, needs, selection);
        this.claims = [.. claims.Select(claim => claim.AsOf(last.AsOf)).OfType<ClaimHistory>()];
    }

    /// <summary>The portfolio at the month end that has been reached.</summary>
    public Portfolio Current() => builder[key].Snapshot(builder.AsOf, builder[key].RecordedStart);

    /// <summary>Goes back to the start of the month, and gives the claims known then as they stood at its end.</summary>
    public Cohort StepBack()
    {
        var end = builder.AsOf;
        var start = (YearMonth.Of(end) - 1).LastDay;
        var moved = claims.FindAll(claim => claim.LastEventDate > start);
        var known = CohortOf(moved, start, end);

        builder.WindBack(start, moved);
        claims.RemoveAll(claim => claim.LastEventDate > start);
        claims.AddRange(moved.Select(claim => claim.AsOf(start)).OfType<ClaimHistory>());
        return known;
    }

    private Cohort CohortOf(List<ClaimHistory> moved, DateOnly start, DateOnly end)
    {
        var cohort = builder[key].Copy();
        Movement movement = default;
        foreach (var closing in moved)
        {
            var opening = closing.AsOf(start);
            var countedAtStart = opening is not null && selection.Counts(opening, start);
            var countsAtEnd = selection.Counts(closing, end);
            if (countsAtEnd && !countedAtStart)
                cohort.Subtract(closing);

            // It was held or left the selection in the month, but its run-off still belongs to the month.
            if (countedAtStart && !countsAtEnd)
                cohort.Add(closing);
            if (countedAtStart)
                movement += BalanceOf(closing) - BalanceOf(opening!);
        }

        return new Cohort(cohort.Share(end, cohort.RecordedStart), movement);
    }

    private Movement BalanceOf(ClaimHistory claim) => Movement.Into(needs.View.Of(claim).Latest);
}
