using ClaimsLedger.Store;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.Extensions.Options;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Protocols;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;

namespace ClaimsLedger.Web;

/// <summary>The provider's access tokens, which the API takes wherever it takes a key.</summary>
internal sealed class BearerTokens(IOptionsMonitor<JwtBearerOptions> options)
{
    private const string Scheme = "Token";

    public static void AddTo(IServiceCollection services, IdentityProvider provider)
    {
        services.AddSingleton<BearerTokens>();
        services.AddAuthentication().AddJwtBearer(Scheme, bearer =>
        {
            bearer.Authority = provider.Authority.AbsoluteUri;
            bearer.RequireHttpsMetadata = !provider.Authority.IsLoopback;
            bearer.Audience = provider.Audience;
            bearer.Events = new JwtBearerEvents { OnTokenValidated = validated => AdmitAsync(validated, provider) };
        });
    }

    /// <summary>A sender tries again after a 503, and not after the 401 that it would get if no signature could be checked.</summary>
    /// <exception cref="UnavailableException">The provider's keys have never been read, and cannot be now.</exception>
    public static async Task<OpenIdConnectConfiguration> ReachAsync(
        IConfigurationManager<OpenIdConnectConfiguration> provider, CancellationToken cancellation)
    {
        try
        {
            return await provider.GetConfigurationAsync(cancellation);
        }
        catch (InvalidOperationException e)
        {
            throw new UnavailableException("provider-unavailable", "The identity provider cannot be reached to check the sign-in.", e);
        }
    }

    public async Task<AuthenticateResult> AuthenticateAsync(HttpContext context)
    {
        await ReachAsync(options.Get(Scheme).ConfigurationManager!, context.RequestAborted);
        return await context.AuthenticateAsync(Scheme);
    }

    private static async Task AdmitAsync(TokenValidatedContext validated, IdentityProvider provider)
    {
        validated.Principal = provider.HolderOf((JsonWebToken)validated.SecurityToken, Scheme);

        // The handler allows five minutes for clocks that differ. That is right for a token's start, and too long for its end.
        var admission = validated.HttpContext.RequestServices.GetRequiredService<Admission>();
        if (!await admission.StillHoldsAsync(validated.Principal, validated.HttpContext.RequestAborted))
            validated.Fail("The token has expired.");
    }
}
