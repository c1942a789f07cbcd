using System.Security.Claims;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using ClaimsLedger.Store;
using Microsoft.AspNetCore.Components.Authorization;

namespace ClaimsLedger.Web;

/// <summary>Whoever has one page open, which may outlive both its request and their sign-in.</summary>
internal sealed class Visitor(AuthenticationStateProvider authentication, Admission admission)
{
    private ClaimsPrincipal user = new();

    public string Name => user.Identity?.Name ?? "";

    public Role Role => May(Role.Admin) ? Role.Admin : Enum.GetValues<Role>().LastOrDefault(May);

    public async Task IdentifyAsync() => user = (await authentication.GetAuthenticationStateAsync()).User;

    /// <summary>What to offer. <see cref="RequireAsync"/> decides what is done.</summary>
    public bool May(Role role) => user.IsInRole(role.Name());

    public async ValueTask<bool> IsWelcomeAsync(CancellationToken cancellation) =>
        May(Role.Read) && await admission.StillHoldsAsync(user, cancellation);

    /// <exception cref="RefusalException">The key's role is too low, or it has been revoked.</exception>
    public async Task RequireAsync(Role role)
    {
        if (!May(role))
            throw new RefusalException(RefusalCode.RoleTooLow, $"This needs a key with the role '{role.Name()}'.");
        if (!await IsWelcomeAsync(CancellationToken.None))
            throw new RefusalException(RefusalCode.InvalidKey, "The key has been revoked, or the sign-in has ended.");
    }
}
