using System.Globalization;
using System.Security.Claims;
using ClaimsLedger.Reserving;
using ClaimsLedger.Store;
using Microsoft.AspNetCore.Authorization;

namespace ClaimsLedger.Web;

/// <summary>Who may do what. A route that says nothing needs a key that may read, so none is open by oversight.</summary>
internal static class Access
{
    public const string KeyScheme = "ApiKey";

    public static void AddAccess(this IServiceCollection services, IdentityProvider? provider)
    {
        services.AddSingleton<Admission>();
        if (provider?.Audience is not null)
            BearerTokens.AddTo(services, provider);
        if (provider?.ClientId is not null)
            ProviderSignIn.AddTo(services, provider);

        // AddAuthentication would bring data protection, which writes a key ring into the user's home.
        services.AddSingleton<KeyRing>().AddTransient<ApiKeyHandler>();
        services.AddAuthenticationCore(schemes => schemes.AddScheme<ApiKeyHandler>(KeyScheme, displayName: null));
        services.AddAuthorizationBuilder().SetFallbackPolicy(PolicyFor(Role.Read));
    }

    /// <summary>Admits only a key in the request's header that has this role or one that includes it.</summary>
    public static TBuilder Requires<TBuilder>(this TBuilder route, Role role)
        where TBuilder : IEndpointConventionBuilder => route.RequireAuthorization(PolicyFor(role)).WithMetadata(new RequiredRole(role));

    /// <summary>The holder of a key, who is in its role and each one that it includes.</summary>
    public static ClaimsPrincipal ToPrincipal(this ApiKey key, string scheme) => new(new ClaimsIdentity(
        [
            new Claim(ClaimTypes.NameIdentifier, key.Id.ToString(CultureInfo.InvariantCulture)),
            new Claim(ClaimTypes.Name, key.Name),
            .. IncludedIn(key.Role).Select(ClaimOf),
        ],
        scheme));

    public static IEnumerable<Role> IncludedIn(Role held) => Enum.GetValues<Role>().Where(role => held.Includes(role));

    public static Claim ClaimOf(Role role) => new(ClaimTypes.Role, role.Name());

    /// <summary>For <see cref="KeyRing.IsInUseAsync"/>.</summary>
    public static long KeyId(this ClaimsPrincipal user) =>
        long.Parse(user.FindFirstValue(ClaimTypes.NameIdentifier)!, CultureInfo.InvariantCulture);

    private static AuthorizationPolicy PolicyFor(Role role) => new AuthorizationPolicyBuilder(KeyScheme).RequireRole(role.Name()).Build();
}

/// <summary>Endpoint metadata. Where a route has several, the last is the highest.</summary>
internal sealed record RequiredRole(Role Role);
