using ClaimsLedger.Claims;

namespace ClaimsLedger.Web;

/// <summary>A claim as a row of a list.</summary>
/// <param name="Value">Behind a triangle's cell, what the claim puts into it.</param>
internal sealed record ClaimSummary(
    string ClaimId,
    string Segment,
    string? Currency,
    DateOnly LossDate,
    DateOnly ReportDate,
    ClaimStatus Status,
    decimal Paid,
    decimal Outstanding,
    int Anomalies,
    Hold? Hold,
    decimal? Value)
{
    public static ClaimSummary Of(ClaimHistory claim, decimal? value = null) => new(
        claim.ClaimId,
        claim.Segment,
        claim.Currency,
        claim.LossDate,
        claim.ReportDate,
        claim.Latest.Status,
        claim.Latest.Paid,
        claim.Latest.Outstanding,
        claim.Anomalies.Length,
        claim.Hold,
        value);
}

/// <summary>A page of the claims behind a triangle's cell, as they stood at the valuation date.</summary>
/// <param name="Value">The sum over all of them, which is the cell's figure.</param>
internal sealed record CellClaims(
    DateOnly AsOf, long Position, decimal Value, IReadOnlyList<ClaimSummary> Items, long Total, string? Next) : IPage;
