using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>One term of an <see cref="EstimateMonth"/>.</summary>
internal readonly record struct EstimateTerm(YearMonth Month, Cell Cell, double First, double Second = 0, double Third = 0);

/// <summary>
/// Follows a claim's case estimate from one month end to the next. An estimate that is set and paid within a month is never
/// seen, so the habit of keying in the agreed amount just before a settlement tests nothing.
/// </summary>
internal static class EstimateTrail
{
    public const int ExactAges = 12;

    private const int LongestGap = 120;

    // A tenfold change is a token estimate or a claim of another kind, and says nothing of the general level.
    private const double LargestRatio = 10;

    // Less than this share of an estimate is rounding, and no review.
    private const double Rounding = 0.002;

    public static IEnumerable<EstimateTerm> Of(ClaimHistory claim)
    {
        var reported = YearMonth.Of(claim.ReportDate);
        MonthEnd before = default;
        MonthEnd? lastSet = null;
        for (var i = 0; i < claim.States.Length; i++)
        {
            var (state, month) = (claim.States[i], YearMonth.Of(claim.States[i].Date));
            if (i + 1 < claim.States.Length && YearMonth.Of(claim.States[i + 1].Date) == month)
                continue;

            var now = new MonthEnd(month, ClaimPath.ToDouble(state.Paid), ClaimPath.ToDouble(state.Outstanding));
            var left = Math.Max(0, before.Outstanding - Math.Max(0, now.Paid - before.Paid));
            var hasMoved = now.Outstanding != before.Outstanding;
            var isReviewed = hasMoved && now.Outstanding > 0 && Math.Abs(now.Outstanding - left) > Rounding * now.Outstanding;
            if (hasMoved && month == reported)
                yield return new(month, EstimateMonth.Amounts, 0, 0, now.Outstanding);
            else if (hasMoved)
                yield return new(month, EstimateMonth.Amounts, isReviewed ? now.Outstanding : 0, now.Outstanding - before.Outstanding);

            if (lastSet is { } set && state.Reopenings == 0)
            {
                // Where payments have used most of an estimate, what is left of it is no measure of anything.
                var revision = now.Paid > before.Paid ? EstimateTest.RevisionWithPayment : EstimateTest.Revision;
                var (test, ratio) = state.Status == ClaimStatus.Settled
                    ? (EstimateTest.Settlement, set.Outstanding / (now.Paid - set.Paid))
                    : (revision, isReviewed && left > before.Outstanding / 2 ? now.Outstanding / left : 0);
                if (ratio is > 1 / LargestRatio and < LargestRatio)
                {
                    yield return new(
                        month, new(Math.Min(month - set.Month, LongestGap), (int)test, AgeBand(month - reported)), Math.Log(ratio));
                }
            }

            if (isReviewed)
                lastSet = now;
            else if (state.Status != ClaimStatus.Open)
                lastSet = null;
            before = now;
        }
    }

    private static int AgeBand(int age) => age switch
    {
        < ExactAges => age,
        < 24 => ExactAges,
        < 48 => 24,
        _ => 48,
    };

    private readonly record struct MonthEnd(YearMonth Month, double Paid, double Outstanding);
}
