using System.Security.Claims;
using ClaimsLedger.Store;

namespace ClaimsLedger.Web;

/// <summary>For a stream or a page that outlives the request that opened it.</summary>
internal sealed class Admission(KeyRing keys, TimeProvider clock)
{
    /// <summary>Its key has not been revoked, or its token has not expired.</summary>
    public async ValueTask<bool> StillHoldsAsync(ClaimsPrincipal user, CancellationToken cancellation) =>
        user.SignedInUntil() is { } end ? clock.GetUtcNow() < end : await keys.IsInUseAsync(user.KeyId(), cancellation);
}
