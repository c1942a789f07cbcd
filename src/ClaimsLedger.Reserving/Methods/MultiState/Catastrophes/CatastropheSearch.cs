using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The promptly reported claims of one event.</summary>
/// <param name="UsualClaims">The ordinary claims of a day at that time.</param>
internal sealed record CatastropheClaims(DaySpan Span, IReadOnlyList<LossDay> Days, double UsualClaims)
{
    public double Count { get; } = Days.Sum(day => day.Claims);
}

/// <summary>Which events are valued apart: those that the basis names, those that an attribute marks, and those that are found.</summary>
internal sealed class CatastropheSearch
{
    // Marked losses that are further apart than this are of different events.
    private const int LongestLull = 3;

    private readonly bool finds;
    private readonly List<DaySpan> marked;

    // Only a new claim changes the counts, and most events are of other kinds.
    private readonly LastResult<DayCounts, DailyLosses> searched = new();

    /// <exception cref="RefusalException">The attribute marks so many claims that it cannot be of catastrophes.</exception>
    public CatastropheSearch(Portfolio portfolio, Basis basis)
    {
        finds = basis.Get(AdjustmentAssumptions.FindCatastrophes);
        Named = basis.Get(AdjustmentAssumptions.Catastrophes);
        marked = basis.Get(AdjustmentAssumptions.CatastropheAttribute) is { } mark ? Marked(portfolio, mark) : [];
    }

    public IReadOnlyList<CatastropheDates> Named { get; }

    public bool HasMarked => marked.Count > 0;

    /// <summary>The events that have claims among those reported by <paramref name="date"/>, in date order.</summary>
    public CatastropheClaims[] In(StateSums sums, DateOnly date)
    {
        if (!finds && Named.Count == 0 && marked.Count == 0)
            return [];
        var losses = searched.For(sums.ClaimsByLossDay(date), counts => new(counts));
        var given = Named.Select(dates => dates.Span).OfType<DaySpan>().Concat(marked);
        var spans = DaySpan.Join(given.Concat(finds ? losses.Clusters : []), gap: 0);
        return [.. spans.Select(ClaimsOf).Where(claims => claims.Count > 0)];

        CatastropheClaims ClaimsOf(DaySpan span) =>
            new(span, sums.LossDays(span.First, span.Last, YearMonth.Of(date)), losses.UsualOn(span.First));
    }

    private static List<DaySpan> Marked(Portfolio portfolio, string mark)
    {
        var parts = mark.Split('=', 2);
        bool IsMarked(ClaimHistory claim) =>
            claim.AttributesAt(portfolio.AsOf)[parts[0]] is { Length: > 0 } value && (parts.Length == 1 || value == parts[1]);
        var lossDays = portfolio.Claims.Where(IsMarked).Select(claim => new DaySpan(claim.LossDate, claim.LossDate));
        var spans = DaySpan.Join(lossDays, LongestLull);
        var days = portfolio.Claims.Select(claim => claim.LossDate).Distinct().ToList();
        var isMostOfTheBook = days.Count > 30 && days.Count(day => spans.Exists(span => span.Holds(day))) > days.Count / 2;
        return !isMostOfTheBook ? spans : throw new RefusalException(
            RefusalCode.InvalidAssumption,
            $"[[catastropheAttribute]] {Rejection.Quote(mark)} marks losses on most days. Name the value of a catastrophe, as NAME=VALUE.");
    }
}
