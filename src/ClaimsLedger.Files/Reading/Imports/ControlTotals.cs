using System.Collections.Immutable;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <summary>Figures to tie to the source system, in one currency. They include the claims that are held.</summary>
public sealed record ControlTotals(string? Currency, long Claims, long Open, long Held, decimal Paid, decimal Outstanding)
{
    internal static IReadOnlyList<ControlTotals> Of(IEnumerable<ClaimEnd?> claims) =>
    [
        .. claims.OfType<ClaimEnd>()
            .AggregateBy(
                claim => claim.Currency ?? "", currency => new ControlTotals(currency is "" ? null : currency, 0, 0, 0, 0, 0), Plus)
            .Select(totals => totals.Value)
            .OrderBy(totals => totals.Currency, StringComparer.Ordinal),
    ];

    private static ControlTotals Plus(ControlTotals sum, ClaimEnd claim) => new(
        sum.Currency,
        sum.Claims + 1,
        sum.Open + (claim.State.Status == ClaimStatus.Open ? 1 : 0),
        sum.Held + (claim.Hold is null ? 0 : 1),
        sum.Paid + claim.State.Paid,
        sum.Outstanding + claim.State.Outstanding);
}

/// <summary>How many claims have one kind of anomaly, or are held for one reason.</summary>
public sealed record AnomalyCount(string Message, long Claims, string FirstClaim)
{
    internal static IReadOnlyList<AnomalyCount> Of(IEnumerable<ClaimEnd?> claims) =>
    [
        .. claims.OfType<ClaimEnd>().Where(claim => claim.Hold is not null || !claim.Anomalies.IsEmpty)
            .SelectMany(claim => Messages(claim).Select(message => new AnomalyCount(message, 1, claim.ClaimId)))
            .AggregateBy(
                one => one.Message, seed: (AnomalyCount?)null, (sum, one) => sum is null ? one : sum with { Claims = sum.Claims + 1 })
            .Select(sum => sum.Value!)
            .OrderByDescending(sum => sum.Claims),
    ];

    private static IEnumerable<string> Messages(ClaimEnd claim) =>
        claim.Anomalies.Select(anomaly => anomaly.Message).Concat(claim.Hold is null ? [] : [$"Held: {claim.Hold.Message}"]);
}

/// <summary>The little that an import keeps of each claim's history.</summary>
internal sealed record ClaimEnd(string ClaimId, string? Currency, ClaimState State, Hold? Hold, ImmutableArray<Anomaly> Anomalies)
{
    public static ClaimEnd? Of(ClaimHistory? history) => history is null ? null : new(
        history.ClaimId, history.Currency, history.Latest, history.Hold, [.. history.Anomalies.DistinctBy(anomaly => anomaly.Kind)]);
}
