using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving.Tests;

/// <summary>
/// One steady book, and what a claims department might do to it. Each change leaves the book's own payments as they were.
/// </summary>
internal static class Departments
{
    public static DateOnly End { get; } = new(2024, 12, 31);

    public static PortfolioSimulator Simulator { get; } =
        new() { Seed = 15, From = new(2019, 1, 1), Segments = [SegmentProfile.Standard[2] with { MeanMonthsOpen = 10 }] };

    public static IReadOnlyList<ClaimHistory> Steady { get; } = With();

    public static IReadOnlyList<ClaimHistory> With(params Habit[] habits) =>
        ClaimFold.FoldAll((Simulator with { Habits = habits }).Claims(6_000));

    /// <summary>Every estimate that stands on a day is marked up, and so are all later ones.</summary>
    public static List<ClaimHistory> MarkedUp(DateOnly day, decimal factor) =>
    [
        .. Steady.Select(claim =>
        {
            ClaimState[] sweep = claim.StateAt(day) is { Outstanding: > 0 } open && open.Date < day ? [open with { Date = day }] : [];
            var states = claim.States.Concat(sweep).OrderBy(state => state.Date)
                .Select(state => state.Date < day ? state : state with { Outstanding = decimal.Round(factor * state.Outstanding, 2) });
            return claim with { States = [.. states] };
        }),
    ];

    /// <summary>Claims of one day, whose delays are the quantiles of an exponential. Each is estimated at 1,000, and paid that.</summary>
    public static IEnumerable<ClaimHistory> Storm(DateOnly day, int claims, double meanDelayDays) => Enumerable.Range(0, claims).Select(i =>
    {
        var reported = day.AddDays((int)(0.5 - meanDelayDays * Math.Log((i + 0.5) / claims)));
        var marked = ClaimAttributes.Of(KeyValuePair.Create("event", "gale"));
        return new ClaimHistory
        {
            ClaimId = FormattableString.Invariant($"storm-{i}"),
            Segment = Steady[0].Segment,
            LossDate = day,
            States = [new(reported, ClaimStatus.Open, 0, 1_000, 0), new(reported.AddDays(70), ClaimStatus.Settled, 1_000, 0, 0)],
            Attributes = [new(reported, marked)],
            LastEventDate = reported.AddDays(70),
        };
    });

    public static ReserveResult ReserveOf(IEnumerable<ClaimHistory> claims, DateOnly asOf, string settings = "") =>
        Ledgers.Reserve(Ledgers.BookOf(claims, asOf), settings);
}
