using System.Xml.Linq;
using ClaimsLedger.Reserving;
using ClaimsLedger.Store;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Microsoft.AspNetCore.DataProtection.Repositories;

namespace ClaimsLedger.Web;

/// <summary>
/// A browser's session is an API key, sealed in a cookie and checked at each request as a bearer key is. So revoking the
/// key ends it, and whoever can read the ledger's sealing keys still cannot make one.
/// <see cref="ProviderSignIn"/> does the same with a token.
/// </summary>
internal static class Sessions
{
    public const string Scheme = "Session";
    public const string SignInPath = "/sign-in";
    public const string ReturnParameter = "next";

    private const string Secret = "key";

    public static AuthorizationPolicy Policy { get; } = new AuthorizationPolicyBuilder(Scheme).RequireRole(Role.Read.Name()).Build();

    public static void AddSessions(this IServiceCollection services)
    {
        services.AddDataProtection().SetApplicationName(nameof(ClaimsLedger));
        services.AddOptions<KeyManagementOptions>().Configure<Ledger>((keys, ledger) => keys.XmlRepository = new SealingKeys(new(ledger)));
        services.AddAntiforgery(forms =>
            (forms.Cookie.Name, forms.Cookie.SecurePolicy) = ("claimsledger-forms", CookieSecurePolicy.SameAsRequest));

        // They warn of keys that are stored in the clear, and of each stale token: neither is a fault here.
        services.AddLogging(logging => logging
            .AddFilter(typeof(XmlKeyManager).FullName, LogLevel.Error)
            .AddFilter("Microsoft.AspNetCore.Antiforgery", LogLevel.None));
        services.AddAuthentication().AddCookie(Scheme, session =>
        {
            // Lax, so that a link to a figure can be followed from a message. No GET changes the ledger.
            (session.Cookie.Name, session.Cookie.HttpOnly, session.Cookie.SameSite) = ("claimsledger", true, SameSiteMode.Lax);
            (session.LoginPath, session.ReturnUrlParameter) = (SignInPath, ReturnParameter);
            session.ExpireTimeSpan = TimeSpan.FromHours(12);
            session.Events.OnValidatePrincipal = CheckAsync;
            session.Events.OnRedirectToLogin = RedirectOnSameOriginAsync;
        });
    }

    /// <summary>Reads the keys that seal cookies, and makes the first if there is none.</summary>
    public static async Task LoadSealingKeysAsync(IServiceProvider services, CancellationToken cancellation)
    {
        var protector = services.GetDataProtector(nameof(Sessions));
        try
        {
            await new CookieKeys(services.GetRequiredService<Ledger>()).InTurnAsync(() => protector.Protect(""), cancellation);
        }
        catch (Exception e) when (LedgerException.IsOutage(e))
        {
            // The API needs none, and the first page to be asked for tries again.
        }
    }

    /// <summary>False if the key is not in use.</summary>
    public static async Task<bool> TryBeginAsync(HttpContext context, string secret)
    {
        if (await FindAsync(context, secret) is not { } key)
            return false;
        await context.SignInAsync(Scheme, key.ToPrincipal(Scheme), new AuthenticationProperties { Items = { [Secret] = secret } });
        return true;
    }

    // Behind a proxy, the scheme and host that this server sees are not the browser's.
    private static Task RedirectOnSameOriginAsync(RedirectContext<CookieAuthenticationOptions> challenge)
    {
        challenge.Response.Redirect(new Uri(challenge.RedirectUri).PathAndQuery);
        return Task.CompletedTask;
    }

    private static async Task CheckAsync(CookieValidatePrincipalContext session)
    {
        var context = session.HttpContext;
        var holder = session.Properties.GetString(ProviderSignIn.Token) is { } idToken && ProviderSignIn.Of(context) is { } provider
            ? await provider.HolderAsync(idToken, context.RequestAborted)
            : (await FindAsync(context, session.Properties.GetString(Secret)))?.ToPrincipal(Scheme);
        if (holder?.IsInRole(Role.Read.Name()) == true)
            session.ReplacePrincipal(holder);
        else
            session.RejectPrincipal();
    }

    private static ValueTask<ApiKey?> FindAsync(HttpContext context, string? secret) =>
        context.RequestServices.GetRequiredService<KeyRing>().FindAsync(secret.AsSpan().Trim(), context.RequestAborted);

    /// <summary>The interface is synchronous. It is called at the start, and then about once a day.</summary>
    private sealed class SealingKeys(CookieKeys stored) : IXmlRepository
    {
        public IReadOnlyCollection<XElement> GetAllElements() =>
            [.. Task.Run(() => stored.ListAsync(CancellationToken.None)).GetAwaiter().GetResult().Select(XElement.Parse)];

        public void StoreElement(XElement element, string friendlyName) =>
            Task.Run(() => stored.AddAsync(element.ToString(SaveOptions.DisableFormatting), CancellationToken.None))
                .GetAwaiter().GetResult();
    }
}
