using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The claims that have one thing in common, and the money on them.</summary>
/// <param name="Check">A stable name, in kebab case.</param>
public sealed record QualityFinding(string Check, string Description, int Claims, decimal Paid, decimal Outstanding);

/// <summary>What a reader should know of the claims behind a reserve.</summary>
internal static class DataQuality
{
    private const int DormantMonths = 12;

    public static IReadOnlyList<QualityFinding> Of(Book book)
    {
        var claims = book.Segments.Cast<Portfolio>().SelectMany(portfolio => portfolio.Claims).ToList();
        var open = claims.FindAll(claim => claim.Latest.Status == ClaimStatus.Open);
        var dormantSince = book.AsOf!.Value.AddMonths(-DormantMonths);
        var anomalies = claims.SelectMany(claim => claim.Anomalies.DistinctBy(anomaly => anomaly.Kind).Select(anomaly => (anomaly, claim)));
        return
        [
            Finding("reserved", "Claims in the reserve", claims),
            Finding("open", "Open", open),
            Finding("open-without-estimate", "Open, with no case estimate", open.Where(claim => claim.Latest.Outstanding == 0)),
            Finding("dormant", "Open, with no movement for a year", open.Where(claim => claim.Latest.Date <= dormantSince)),
            Finding("held", "Held, and left out of the reserve", book.Held),
            .. book.Held.GroupBy(claim => claim.Hold!.Reason).OrderBy(reason => reason.Key)
                .Select(reason => Finding(reason.Key.Name(), $"Held. {reason.First().Hold!.Message}", reason)),
            .. anomalies.GroupBy(found => found.anomaly.Kind).OrderBy(kind => kind.Key)
                .Select(kind => Finding(kind.Key.Name(), kind.First().anomaly.Message, kind.Select(found => found.claim))),
        ];
    }

    private static QualityFinding Finding(string check, string description, IEnumerable<ClaimHistory> claims)
    {
        var found = HeldClaims.Of([.. claims]);
        return new(check, description, found.Claims, found.Paid, found.Outstanding);
    }
}
