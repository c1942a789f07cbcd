using System.Security.Claims;
using System.Security.Cryptography;
using System.Text.Json.Nodes;
using ClaimsLedger.Store;
using ClaimsLedger.Web;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;
using OpenIddict.Abstractions;
using static OpenIddict.Server.OpenIddictServerEvents;

namespace ClaimsLedger.Dashboard.Tests;

public enum Flaw
{
    None,
    Issuer,
    Audience,
    Signature,
    NoSignature,
    Expired,
}

/// <summary>An OpenIddict server on loopback, which signs in whoever it is told to without asking for a password.</summary>
public sealed class Provider : IAsyncDisposable
{
    public const string Client = "dashboard";
    public const string Audience = "claimsledger-api";

    private static readonly RsaSecurityKey Key = new(RSA.Create(2048)) { KeyId = "key" };
    private static readonly RsaSecurityKey OtherKey = new(RSA.Create(2048)) { KeyId = "key" };

    private readonly string secret = Guid.NewGuid().ToString();
    private WebApplication app = null!;

    public Uri Address => new(app.Urls.Single());

    /// <summary>Null for a program.</summary>
    public string? Name { get; set; } = "ann@insurer.test";

    public string[] Groups { get; set; } = [];

    /// <summary>What is wrong with the tokens that it gives from now on.</summary>
    public Flaw Flaw { get; set; }

    /// <summary>Each role is had by the group "claims-" and its name.</summary>
    public IdentityProvider Settings => new()
    {
        Authority = Address,
        ClientId = Client,
        ClientSecret = secret,
        Audience = Audience,
        RoleClaim = "realm_access.roles",
        Roles = Enum.GetValues<Role>().ToLookup(GroupOf),
    };

    public static string GroupOf(Role role) => $"claims-{role}";

    public static async Task<Provider> StartAsync()
    {
        var provider = new Provider();
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddRoutingCore().AddOpenIddict().AddServer(provider.Configure);
        builder.Services.AddSingleton<Microsoft.AspNetCore.DataProtection.IDataProtectionProvider>(
            new Microsoft.AspNetCore.DataProtection.EphemeralDataProtectionProvider());
        provider.app = builder.Build();
        provider.app.UseAuthentication();
        await provider.app.StartAsync();
        return provider;
    }

    public async Task<string> AccessTokenAsync()
    {
        using var client = Servers.ServeProcess.ClientOf(Address, key: null);
        using var form = new FormUrlEncodedContent(
            [new("grant_type", "client_credentials"), new("client_id", Client), new("client_secret", secret)]);
        using var response = await client.PostAsync("/token", form);
        return (string)JsonNode.Parse(await response.EnsureSuccessStatusCode().Content.ReadAsStringAsync())!["access_token"]!;
    }

    public ValueTask DisposeAsync() => app.DisposeAsync();

    private static void On<TEvent>(OpenIddictServerBuilder server, Action<TEvent> handle, int order = 0)
        where TEvent : BaseContext => server.AddEventHandler<TEvent>(handler => handler.SetOrder(order).UseInlineHandler(context =>
        {
            handle(context);
            return default;
        }));

    private void Configure(OpenIddictServerBuilder server)
    {
        // "Degraded" is its word for having no database of clients.
        server.EnableDegradedMode().SetAuthorizationEndpointUris("authorize").SetTokenEndpointUris("token").RegisterScopes("profile");
        server.AllowAuthorizationCodeFlow().RequireProofKeyForCodeExchange().AllowClientCredentialsFlow();
        server.AddSigningKey(Key).AddEphemeralEncryptionKey().DisableAccessTokenEncryption();
        server.UseAspNetCore().DisableTransportSecurityRequirement();
        On<ValidateAuthorizationRequestContext>(server, request => Assert.EndsWith("/signin-oidc", request.RedirectUri));
        On<ValidateTokenRequestContext>(
            server, request => Assert.Equal((Client, secret), (request.ClientId, request.Request.ClientSecret)));
        On<HandleAuthorizationRequestContext>(server, request => request.SignIn(User()));
        On<HandleTokenRequestContext>(server, request => request.SignIn(request.Principal ?? User()));
        On<ApplyTokenResponseContext>(server, Spoil, order: int.MinValue);
    }

    private ClaimsPrincipal User()
    {
        var identity = new ClaimsIdentity("test").SetClaim("sub", "u-1").SetClaim("preferred_username", Name);
        var access = new JsonObject { ["roles"] = new JsonArray([.. Groups.Select(group => JsonValue.Create(group))]) };
        identity.AddClaim(new Claim("realm_access", access.ToJsonString(), "JSON"));

        // No claim but the mapped one gives a role.
        identity.AddClaim(new Claim("role", "admin"));
        identity.SetScopes("openid").SetResources(Audience).SetDestinations(_ => ["access_token", "id_token"]);
        return new ClaimsPrincipal(identity);
    }

    private void Spoil(ApplyTokenResponseContext reply)
    {
        var response = reply.Response;
        if (Flaw == Flaw.None)
            return;
        if (reply.Request!.IsAuthorizationCodeGrantType())
            response.IdToken = Spoilt(response.IdToken!);
        else
            response.AccessToken = Spoilt(response.AccessToken!);
    }

    private string Spoilt(string token)
    {
        var claims = JsonNode.Parse(Base64UrlEncoder.Decode(new JsonWebToken(token).EncodedPayload))!;
        var now = DateTimeOffset.UtcNow.ToUnixTimeSeconds();
        if (Flaw == Flaw.Issuer)
            claims["iss"] = $"{Address}other";
        if (Flaw == Flaw.Audience)
            claims["aud"] = "another-program";
        if (Flaw == Flaw.Expired)
            (claims["iat"], claims["nbf"], claims["exp"]) = (now - 600, now - 600, now - 2);

        var handler = new JsonWebTokenHandler();
        var signing = new SigningCredentials(Flaw == Flaw.Signature ? OtherKey : Key, SecurityAlgorithms.RsaSha256);
        return Flaw == Flaw.NoSignature ? handler.CreateToken(claims.ToJsonString()) : handler.CreateToken(claims.ToJsonString(), signing);
    }
}
