using ClaimsLedger.Store;

namespace ClaimsLedger.Web;

/// <summary>The OpenID Connect provider at which people sign in, and whose access tokens the API takes.</summary>
public sealed record IdentityProvider
{
    /// <summary>Its issuer's URL, under which it describes itself.</summary>
    public required Uri Authority { get; init; }

    /// <summary>The role of each value of the <see cref="RoleClaim"/>. Someone with none of these values gets nothing.</summary>
    public required ILookup<string, Role> Roles { get; init; }

    /// <summary>What the provider calls the dashboard. Without it, the dashboard takes keys alone.</summary>
    public string? ClientId { get; init; }

    public string? ClientSecret { get; init; }

    /// <summary>What the provider calls the API. Without it, the API takes keys alone.</summary>
    public string? Audience { get; init; }

    /// <summary>A claim's name, or a path into one, such as <c>realm_access.roles</c>.</summary>
    public string RoleClaim { get; init; } = "roles";

    /// <summary>It names the person on a close, an approval and a change of basis.</summary>
    public string NameClaim { get; init; } = "preferred_username";

    /// <summary>Asked for beside <c>openid</c> and <c>profile</c>.</summary>
    public IReadOnlyList<string> Scopes { get; init; } = [];

    /// <summary>It leaves the secret out.</summary>
    public override string ToString() => Authority.AbsoluteUri;
}
