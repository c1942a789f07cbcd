using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// Winds one segment's claims back a month at a time. Only the claims that moved in a month are touched, so each earlier
/// month end costs far less than a valuation from the events, and holds just what one would.
/// </summary>
internal sealed class MonthEnds
{
    private readonly string? segment;
    private readonly Histories histories;
    private readonly IReadOnlyList<ClaimHistory> whole;
    private readonly bool needsClaims;

    // Each claim as it stood at the end of the month, or null if it did not count then.
    private readonly ClaimHistory?[] standing;
    private readonly StateSums? sums;
    private MovementTable movements;
    private decimal outstanding;
    private YearMonth month;

    /// <param name="last">The portfolio at the month end to start from.</param>
    /// <param name="claims">Those of the <paramref name="histories"/> that belong to it at any time.</param>
    public MonthEnds(Portfolio last, IReadOnlyList<ClaimHistory> claims, Histories histories, DataNeeds needs)
    {
        (segment, whole, this.histories, needsClaims, month) = (last.Segment, claims, histories, needs.Claims, YearMonth.Of(last.AsOf));
        standing = [.. claims.Select(claim => CountedAt(claim, last.AsOf))];
        movements = last.Movements;
        outstanding = movements.Total.Outstanding;
        sums = needs is { Claims: false, States: { } space } ? last.SumsOf(space).Snapshot() : null;
    }

    /// <summary>The portfolio at the month end that has been reached.</summary>
    public Portfolio Current() => PortfolioOf(standing, sums?.Snapshot());

    /// <summary>Goes back to the start of the month, and gives the claims known then as they stood at its end.</summary>
    public Cohort StepBack()
    {
        var (start, end) = ((month - 1).LastDay, month.LastDay);
        var cohortSums = sums?.Snapshot();
        var cohort = needsClaims ? standing.ToArray() : null;
        var earlier = movements.UpTo(month - 1);
        Movement moved = default;
        for (var i = 0; i < standing.Length; i++)
        {
            var (claim, after) = (whole[i], standing[i]);
            if ((after ?? claim).LastEventDate <= start || claim.ReportDate > end)
                continue;

            var before = CountedAt(after ?? claim, start);
            if (before is null && after is not null)
            {
                cohortSums?.Subtract(after);
                sums?.Subtract(after);
                if (after.AsOf(start) is { } notYetSelected)
                    earlier.Subtract(notYetSelected);
                outstanding -= after.Latest.Outstanding;
            }
            else if (before is not null && after is null)
            {
                // It was held or left the selection in the month, but its run-off still belongs to the month.
                after = claim.AsOf(end)!;
                cohortSums?.Add(after);
                sums?.Add(before);
                earlier.Add(before);
                outstanding += after.Latest.Outstanding;
            }
            else if (before?.States.Length != after?.States.Length)
            {
                sums?.Rewind(after!, start);
            }

            if (before is not null)
                moved += Movement.Into(after!.Latest) - Movement.Into(before.Latest);
            cohort?[i] = before is null ? null : after;
            standing[i] = before;
        }

        var known = new Cohort(PortfolioOf(cohort, cohortSums), moved, outstanding);
        (month, movements, outstanding) = (month - 1, earlier, outstanding - moved.Outstanding);
        return known;
    }

    private ClaimHistory? CountedAt(ClaimHistory claim, DateOnly date) =>
        claim.AsOf(date) is { } cut && histories.Counts(cut, date) ? cut : null;

    private Portfolio PortfolioOf(ClaimHistory?[]? claims, StateSums? states) =>
        new(segment, histories.Currency, month.LastDay, needsClaims ? claims!.OfType<ClaimHistory>() : null, movements, states);
}
