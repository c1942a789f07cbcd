using Microsoft.AspNetCore.HttpOverrides;

namespace ClaimsLedger.Web;

/// <summary>Behind a proxy, the scheme and host that this server sees are not the browser's.</summary>
internal static class Proxies
{
    /// <param name="named">Only their headers change the request's scheme and host, from which a sign-in's address is made.</param>
    public static void UseProxies(this WebApplication app, IReadOnlyList<System.Net.IPNetwork> named)
    {
        app.UseCookiePolicy(new CookiePolicyOptions
        {
            OnAppendCookie = cookie => cookie.CookieOptions.Secure |= CameByHttps(cookie.Context.Request),
        });
        if (named.Count == 0)
            return;

        // Each proxy of a chain adds its own value, and the browser's is the first.
        var forwarded = new ForwardedHeadersOptions
        {
            ForwardedHeaders = ForwardedHeaders.XForwardedProto | ForwardedHeaders.XForwardedHost,
            ForwardLimit = null,
        };
        forwarded.KnownProxies.Clear();
        forwarded.KnownIPNetworks.Clear();
        foreach (var network in named)
            forwarded.KnownIPNetworks.Add(network);
        app.UseForwardedHeaders(forwarded);
    }

    /// <summary>No page can set a header on a socket, so the host and port that any proxy forwards are as good as its own.</summary>
    public static bool IsFromOwnPage(HttpRequest request)
    {
        if (request.Headers.Origin is not [{ } origin])
            return true;

        var hosts = request.Headers.GetCommaSeparatedValues("X-Forwarded-Host").Append(request.Host.Value).ToList();
        var withPorts = request.Headers.GetCommaSeparatedValues("X-Forwarded-Port")
            .SelectMany(port => hosts.Select(host => $"{host}:{port}"));
        return hosts.Concat(withPorts).Any(host => origin.EndsWith($"://{host}", StringComparison.OrdinalIgnoreCase));
    }

    // The header needs no trust here, since all that it can do is make a cookie stricter.
    private static bool CameByHttps(HttpRequest request) => request.IsHttps
        || (request.Headers.GetCommaSeparatedValues("X-Forwarded-Proto") is [var first, ..]
            && first.Equals(Uri.UriSchemeHttps, StringComparison.OrdinalIgnoreCase));
}
