using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// Gives an unreported loss its underwriting origin. Its policy is taken to have incepted as long before it as those of the
/// reported claims did, of the same month of the year.
/// </summary>
internal sealed class InceptionLags
{
    // In months and in order, by the month of the loss.
    private readonly int[][] lags;

    /// <param name="claims">In an underwriting view. There is at least one.</param>
    public InceptionLags(IReadOnlyList<ClaimHistory> claims)
    {
        var byMonth = claims.ToLookup(claim => claim.LossDate.Month, LagOf);
        lags = [.. Enumerable.Range(1, 12).Select(month => LagsOf(month).Order().ToArray())];

        IEnumerable<int> LagsOf(int month) => byMonth.Contains(month) ? byMonth[month] : claims.Select(LagOf);
    }

    /// <summary>The months of inception that a loss may have, each with its probability.</summary>
    public IEnumerable<(YearMonth Origin, double Share)> OriginsOf(YearMonth loss)
    {
        var seen = lags[loss.Month - 1];
        return seen.CountBy(lag => lag).Select(lag => (loss - lag.Key, (double)lag.Value / seen.Length));
    }

    /// <param name="uniform">From 0 up to 1.</param>
    public YearMonth Draw(YearMonth loss, double uniform)
    {
        var seen = lags[loss.Month - 1];
        return loss - seen[(int)(uniform * seen.Length)];
    }

    private static int LagOf(ClaimHistory claim) => YearMonth.Of(claim.LossDate) - YearMonth.Of(claim.OriginDate);
}
