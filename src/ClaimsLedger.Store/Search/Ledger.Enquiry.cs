using ClaimsLedger.Reserving;

namespace ClaimsLedger.Store;

public sealed partial class Ledger
{
    /// <summary>One claim's events, state, anomalies and reserve.</summary>
    /// <exception cref="Claims.RefusalException">There is no such claim, or the basis is not valid.</exception>
    public async Task<ClaimReport> EnquireAsync(
        string claimId, DateOnly? asOf, Basis basis, KnownAt? knownAt, CancellationToken cancellation)
    {
        var moment = await ResolveAsync(knownAt, cancellation);
        var events = await Events.OfClaimAsync(claimId, moment.Position, cancellation);
        return await ClaimEnquiry.RunAsync(
            claimId,
            [.. events.Select(ClaimEntry.Of)],
            asOf,
            basis,
            (selection, needs) => ReadBookAsync(selection, needs, knownAt, cancellation));
    }
}
