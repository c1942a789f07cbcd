using System.Runtime.CompilerServices;
using ClaimsLedger.Reserving;
using ClaimsLedger.Store;
using Microsoft.AspNetCore.Authentication;

namespace ClaimsLedger.Web;

/// <summary>Reads <c>Authorization: Bearer KEY</c>. It says the same of a wrong key as of a revoked one, and logs neither.</summary>
/// <param name="tokens">Takes what has the form of a token, where there is an identity provider.</param>
internal sealed class ApiKeyHandler(KeyRing keys, BearerTokens? tokens = null) : IAuthenticationHandler
{
    private const string Bearer = "Bearer ";

    // Building a principal is a good part of the cost of a request for the live reserve.
    private static readonly ConditionalWeakTable<ApiKey, AuthenticateResult> Tickets = [];

    private HttpContext context = null!;

    private string Header => context.Request.Headers.Authorization.ToString();

    private bool HasToken => tokens is not null && Header.Contains('.');

    public Task InitializeAsync(AuthenticationScheme scheme, HttpContext context)
    {
        this.context = context;
        return Task.CompletedTask;
    }

    public async Task<AuthenticateResult> AuthenticateAsync()
    {
        if (!Header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase))
            return AuthenticateResult.NoResult();
        if (HasToken)
            return await tokens!.AuthenticateAsync(context);
        return await keys.FindAsync(Header.AsSpan(Bearer.Length).Trim(), context.RequestAborted) is { } key
            ? Tickets.GetValue(key, Admit)
            : AuthenticateResult.Fail("The key is not in use.");
    }

    public Task ChallengeAsync(AuthenticationProperties? properties)
    {
        var given = Header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase);
        context.Response.Headers.WWWAuthenticate = given ? "Bearer error=\"invalid_token\"" : "Bearer";
        var (code, detail) =
            HasToken ? ("invalid-token", "The token has expired, or is not one that the identity provider signed for this API.")
            : given ? ("invalid-key", "The key is not known, or has been revoked.")
            : ("missing-key", "Send a key as 'Authorization: Bearer KEY'. Make one with 'claimsledger keys add NAME --role read'.");
        return Problems.WriteAsync(context, StatusCodes.Status401Unauthorized, code, detail);
    }

    public Task ForbidAsync(AuthenticationProperties? properties)
    {
        var needed = context.GetEndpoint()?.Metadata.GetMetadata<RequiredRole>()?.Role ?? Role.Admin;
        context.Response.Headers.WWWAuthenticate = "Bearer error=\"insufficient_scope\"";
        var credential = !HasToken ? "a key" : Access.IncludedIn(Role.Write).Contains(needed) ? "a token" : "a token that names a person,";
        return Problems.WriteAsync(
            context, StatusCodes.Status403Forbidden, "role-too-low", $"This needs {credential} with the role '{needed.Name()}'.");
    }

    private static AuthenticateResult Admit(ApiKey key) =>
        AuthenticateResult.Success(new AuthenticationTicket(key.ToPrincipal(Access.KeyScheme), Access.KeyScheme));
}
