using System.Globalization;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving.Tests;

/// <summary>Portfolios drawn from rules so plain that their reserve has a closed form, and the multi-state results on them.</summary>
internal static class Ledgers
{
    public static YearMonth First { get; } = new(2015, 1);

    /// <summary>Weighs all months alike and allows for no trend or shock, so that a rate is a plain ratio.</summary>
    public const string Plain = "halfLife=0 phaseIn=1 pastInflation=0 developmentTrend=false systemicError=false";

    /// <summary>A claim reported on the first of a month, that takes a step in each later month until it closes.</summary>
    /// <param name="step">From the age at the start of a month and the state then, the state at its end.</param>
    public static ClaimHistory Claim(
        int number, YearMonth reported, decimal estimate, Func<int, ClaimState, ClaimState> step, int delay = 0)
    {
        List<ClaimState> states = [new(reported.FirstDay, ClaimStatus.Open, 0, estimate, 0)];
        for (var age = 0; states[^1].Status == ClaimStatus.Open; age++)
        {
            if (step(age, states[^1]) is var next && next != states[^1])
                states.Add(next with { Date = (reported + age + 1).FirstDay });
        }

        return new ClaimHistory
        {
            ClaimId = number.ToString("D6", CultureInfo.InvariantCulture),
            LossDate = (reported - delay).FirstDay,
            States = [.. states],
            LastEventDate = states[^1].Date,
        };
    }

    public static ClaimState Settled(this ClaimState state, double amount) =>
        state with { Status = ClaimStatus.Settled, Paid = state.Paid + decimal.Round((decimal)amount, 2), Outstanding = 0 };

    public static Book BookOf(IEnumerable<ClaimHistory> claims, DateOnly asOf) => Book.Of([.. claims], new Selection { AsOf = asOf }, asOf);

    public static Basis BasisOf(string settings) => Ladder.Basis($"multi-state {settings}".Trim());

    public static ReserveResult Reserve(Book book, string settings = "") =>
        ReserveAnalysis.Reserve(book, BasisOf(settings), TestContext.Current.CancellationToken);

    public static IReadOnlyList<Intensity> Intensities(Book book, string settings) =>
        ((IntensitiesResult)IntensitiesAnalysis.Instance.Run(book, BasisOf(settings), TestContext.Current.CancellationToken)).Intensities;

    public static int OpenClaims(this Book book) =>
        ((Portfolio)book.Pooled()).Claims.Count(claim => claim.Latest.Status == ClaimStatus.Open);

    /// <summary>What was paid after the date on the claims that had occurred by then.</summary>
    public static double PaidAfter(this IEnumerable<ClaimHistory> claims, DateOnly asOf) =>
        (double)claims.Where(claim => claim.LossDate <= asOf).Sum(claim => claim.Latest.Paid - (claim.StateAt(asOf)?.Paid ?? 0));
}
