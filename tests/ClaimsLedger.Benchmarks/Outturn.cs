using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Benchmarks;

/// <summary>Errors are shares of what was then paid. The percentile is that amount's, in the reserve's distribution.</summary>
/// <param name="Notes">The codes of the default reserve's.</param>
internal sealed record Outturn(double Error, double LadderError, double StandardError, double Percentile, IReadOnlyList<string> Notes)
{
    private static readonly Basis IncurredChainLadder = Basis.Parse("""{"method": "chain-ladder", "measure": "incurred"}""");

    public static Outturn Of(IReadOnlyList<ClaimHistory> claims, DateOnly asOf, CancellationToken cancellation)
    {
        var paid = (double)claims.Where(claim => claim.LossDate <= asOf)
            .Sum(claim => claim.Latest.Paid - (claim.StateAt(asOf)?.Paid ?? 0));
        var book = Book.Of(claims, new Selection { AsOf = asOf }, asOf);
        var result = ReserveAnalysis.Reserve(book, Basis.Default, cancellation);
        return new(
            result.Total.Reserve / paid - 1,
            ReserveAnalysis.Reserve(book, IncurredChainLadder, cancellation).Total.Reserve / paid - 1,
            result.Total.StandardError!.Value / paid,
            result.Distribution!.ProbabilityUpTo(paid),
            [.. result.Notes.Select(note => note.Code)]);
    }

    /// <summary>The percentage of outcomes that the 90% interval held.</summary>
    public static double Coverage(IReadOnlyCollection<Outturn> outturns) =>
        100.0 * outturns.Count(o => o.Percentile is > 0.05 and < 0.95) / outturns.Count;
}
