using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The claims of one segment in one currency.</summary>
/// <param name="Segment">Null where segments are pooled.</param>
/// <param name="Currency">Null for claims that name none.</param>
internal readonly record struct SegmentKey(string? Segment, string? Currency)
{
    public static SegmentKey Of(ClaimHistory claim) => new(claim.Segment, claim.Currency);

    public override string ToString() =>
        $"segment {Rejection.Quote(Segment)}" + (Currency is null ? "" : $" in {Rejection.Quote(Currency)}");
}
