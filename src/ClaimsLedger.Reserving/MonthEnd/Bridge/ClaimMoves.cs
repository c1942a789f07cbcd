using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// Finds the claims whose own reserves changed most between the two ends of a bridge. One that has stayed closed with no event has
/// not moved, so most claims need not be read.
/// </summary>
internal static class ClaimMoves
{
    /// <summary>By the method's value of each claim where both ends have one, and else by the case estimates.</summary>
    public static (IReadOnlyList<ClaimMove> Moves, bool ByMethod) Largest(
        int count, (Book Book, Valuer Valuer) opening, (Book Book, Valuer Valuer) closing, Histories histories, LateEvents late,
        CancellationToken cancellation)
    {
        var others = histories.Claims
            .Where(claim => claim.LastEventDate > opening.Book.AsOf || claim.Latest.Status == ClaimStatus.Open)
            .Where(claim => !late.Includes(claim.ClaimId))
            .ToList();
        var byMethod = new[] { opening, closing }.SelectMany(end => SegmentBases.All(end.Valuer.Basis))
            .All(basis => ReserveBasis.MethodOf(basis) is IFitsClaims);
        var (before, after) = (Values(opening.Book, opening.Valuer, late.AtClose), Values(closing.Book, closing.Valuer, late.AtOtherEnd));
        var moves = before.Keys.Union(after.Keys)
            .Select(id => (Id: id, Then: before.GetValueOrDefault(id), Now: after.GetValueOrDefault(id)))
            .Where(claim => claim.Then.Reserve != claim.Now.Reserve)
            .OrderByDescending(claim => Math.Abs(claim.Now.Reserve - claim.Then.Reserve)).ThenBy(claim => claim.Id, StringComparer.Ordinal)
            .Take(count)
            .Select(claim => new ClaimMove(
                claim.Id,
                (claim.Now.Claim ?? claim.Then.Claim)!.Segment,
                claim.Then.Reserve,
                claim.Now.Reserve,
                (claim.Now.Claim?.Latest.Paid ?? 0) - (claim.Then.Claim?.Latest.Paid ?? 0),
                [.. Causes(claim.Id, claim.Then.Claim?.Latest, claim.Now.Claim?.Latest, late)]));
        return ([.. moves], byMethod);

        Dictionary<string, (ClaimHistory? Claim, decimal Reserve)> Values(Book book, Valuer valuer, IEnumerable<ClaimHistory> lateOnes)
        {
            var sound = others.Concat(lateOnes.Where(histories.IsInScope))
                .Select(claim => claim.AsOf(book.AsOf!.Value))
                .OfType<ClaimHistory>()
                .Where(claim => claim.Hold is null)
                .ToList();
            var values = new Dictionary<string, (ClaimHistory?, decimal)>(StringComparer.Ordinal);
            foreach (var unit in valuer.UnitsOf(book).Cast<Portfolio>())
            {
                var fit = byMethod ? (ClaimValuation)AsIfValuation.Of(unit, valuer, cancellation) : null;
                foreach (var claim in sound.Where(claim => (unit.Segment ?? claim.Segment) == claim.Segment).Select(unit.View.Of))
                {
                    values[claim.ClaimId] =
                        (claim, fit is null ? claim.Latest.Outstanding : BridgePoint.Cents(fit.ReserveOn(claim, unit.AsOf)));
                }
            }

            return values;
        }
    }

    private static IEnumerable<string> Causes(string claimId, ClaimState? then, ClaimState? now, LateEvents late)
    {
        if (then is null)
            yield return "new";
        if (late.IsLateBooked(claimId))
            yield return "late-booked";
        if (late.HasRetraction(claimId))
            yield return "retracted";
        if (now?.Reopenings > then?.Reopenings)
            yield return "reopened";
        if (then?.Status == ClaimStatus.Open && now?.Status is ClaimStatus.Settled or ClaimStatus.Voided)
            yield return "closed";
    }
}
