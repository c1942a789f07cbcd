using System.Security.Claims;
using ClaimsLedger.Reserving;
using ClaimsLedger.Store;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.Extensions.Options;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;
using Microsoft.IdentityModel.Tokens;

namespace ClaimsLedger.Web;

/// <summary>
/// Signing in at the provider, by the authorisation code flow with PKCE. The session is the provider's ID token, which is checked at
/// each request as a key is. So it ends when the token does, and whoever can read the sealing keys still cannot make one.
/// </summary>
internal sealed partial class ProviderSignIn(
    IdentityProvider provider, IOptionsMonitor<OpenIdConnectOptions> options, Admission admission, ILogger<ProviderSignIn> log)
{
    public const string Path = Sessions.SignInPath + "/provider";
    public const string RefusalParameter = "refused";
    public const string Token = "id-token";

    private const string Scheme = "Provider";
    private const string NoRole = "no-role";
    private const string Failed = "failed";

    private OpenIdConnectOptions Options => options.Get(Scheme);

    public static void AddTo(IServiceCollection services, IdentityProvider provider)
    {
        services.AddSingleton(provider).AddSingleton<ProviderSignIn>();
        services.AddAuthentication().AddOpenIdConnect(Scheme, oidc =>
        {
            oidc.Authority = provider.Authority.AbsoluteUri;
            oidc.RequireHttpsMetadata = !provider.Authority.IsLoopback;
            (oidc.ClientId, oidc.ClientSecret) = (provider.ClientId, provider.ClientSecret);
            foreach (var scope in provider.Scopes)
                oidc.Scope.Add(scope);
            oidc.SignInScheme = Sessions.Scheme;
            oidc.UseTokenLifetime = true;
            oidc.DisableTelemetry = true;
            oidc.RemoteSignOutPath = oidc.SignedOutCallbackPath = PathString.Empty;

            // The way back is then a plain link, with which a browser sends Lax cookies.
            (oidc.ResponseType, oidc.ResponseMode) = (OpenIdConnectResponseType.Code, OpenIdConnectResponseMode.Query);
            foreach (var cookie in (CookieBuilder[])[oidc.NonceCookie, oidc.CorrelationCookie])
                (cookie.SameSite, cookie.SecurePolicy) = (SameSiteMode.Lax, CookieSecurePolicy.SameAsRequest);
            oidc.Events.OnTokenValidated = validated => Of(validated.HttpContext)!.AdmitAsync(validated);
            oidc.Events.OnRemoteFailure = failure => Of(failure.HttpContext)!.RefuseAsync(failure);
        });
    }

    /// <summary>Null where there is no provider.</summary>
    public static ProviderSignIn? Of(HttpContext context) => context.RequestServices.GetService<ProviderSignIn>();

    /// <summary>The words for a <see cref="RefusalParameter"/>, which is never shown as it came.</summary>
    public static string? RefusalIn(HttpRequest request) => request.Query[RefusalParameter].ToString() switch
    {
        NoRole => "You signed in, but your account has no role here. Ask whoever runs ClaimsLedger for one.",
        Failed => "The sign-in did not succeed. Try again. If it goes on failing, the server's log has the cause.",
        _ => null,
    };

    public async Task<IResult> BeginAsync(HttpContext context, string next)
    {
        try
        {
            await BearerTokens.ReachAsync(Options.ConfigurationManager!, context.RequestAborted);
            return TypedResults.Challenge(new AuthenticationProperties { RedirectUri = next }, [Scheme]);
        }
        catch (UnavailableException e)
        {
            LogRefused(e.GetBaseException().Message);
            return TypedResults.LocalRedirect(Refusal(Failed, next));
        }
    }

    /// <summary>Null unless the provider signed the token for this dashboard, and it has not expired.</summary>
    public async Task<ClaimsPrincipal?> HolderAsync(string idToken, CancellationToken cancellation)
    {
        await BearerTokens.ReachAsync(Options.ConfigurationManager!, cancellation);
        var rules = new TokenValidationParameters
        {
            ValidAudience = provider.ClientId,
            ConfigurationManager = (BaseConfigurationManager)Options.ConfigurationManager!,
        };
        var result = await Options.TokenHandler.ValidateTokenAsync(idToken, rules);
        if (!result.IsValid)
            return null;

        var holder = provider.HolderOf((JsonWebToken)result.SecurityToken, Sessions.Scheme);
        return await admission.StillHoldsAsync(holder, cancellation) ? holder : null;
    }

    private static string Refusal(string cause, string? next) =>
        $"{Sessions.SignInPath}?{RefusalParameter}={cause}&{Sessions.ReturnParameter}={Uri.EscapeDataString(next ?? "/")}";

    private async Task AdmitAsync(TokenValidatedContext validated)
    {
        var idToken = validated.TokenEndpointResponse!.IdToken;
        var holder = await HolderAsync(idToken, validated.HttpContext.RequestAborted);
        if (holder?.IsInRole(Role.Read.Name()) == true)
        {
            validated.Principal = holder;
            validated.Properties!.SetString(Token, idToken);
            return;
        }

        if (holder is null)
            LogRefused("The ID token has expired, or the provider did not sign it.");
        else
            LogNoRole(holder.Identity!.Name, provider.RoleClaim);
        validated.Response.Redirect(Refusal(holder is null ? Failed : NoRole, validated.Properties?.RedirectUri));
        validated.HandleResponse();
    }

    private Task RefuseAsync(RemoteFailureContext failure)
    {
        LogRefused(failure.Failure?.Message.ReplaceLineEndings(" "));
        failure.Response.Redirect(Refusal(Failed, failure.Properties?.RedirectUri));
        failure.HandleResponse();
        return Task.CompletedTask;
    }

    [LoggerMessage(LogLevel.Warning, "A sign-in at the identity provider failed: {Cause}")]
    private partial void LogRefused(string? cause);

    [LoggerMessage(LogLevel.Warning, "{Name} signed in, but no value of the claim {Claim} in their ID token has a role")]
    private partial void LogNoRole(string? name, string claim);
}
