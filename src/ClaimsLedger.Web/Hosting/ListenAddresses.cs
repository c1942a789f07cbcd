using System.Net;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Web;

/// <summary>Checks where a server is to listen. Kestrel would take a mistyped host name to mean every interface.</summary>
internal static class ListenAddresses
{
    /// <exception cref="RefusalException">A URL is not one to listen on.</exception>
    public static string[] Of(ServerOptions options) =>
        options.Urls is [] ? [ServerOptions.DefaultUrl] : [.. options.Urls.Select(url => Check(url, options))];

    private static string Check(string url, ServerOptions options)
    {
        var spelt = url.Replace("://*", "://[::]", StringComparison.Ordinal).Replace("://+", "://[::]", StringComparison.Ordinal);
        if (!Uri.TryCreate(spelt, UriKind.Absolute, out var address)
            || address is not { Scheme: "http" or "https", PathAndQuery: "/", UserInfo: "" })
        {
            throw Invalid($"must be such as {ServerOptions.DefaultUrl}, with no path");
        }

        if (address.Host != "localhost" && !IPAddress.TryParse(address.Host, out _))
            throw Invalid($"has the host {Rejection.Quote(address.Host)}, but must have localhost, an IP address, or * for all");
        if (address.Scheme == "https" && options.Certificates is null)
            throw Invalid("has an https address, which needs --certificate");

        // Kestrel cannot find one free port on both of localhost's addresses.
        return address is { Host: "localhost", Port: 0 } ? $"{address.Scheme}://127.0.0.1:0" : url;
    }

    private static RefusalException Invalid(string fault) => new(RefusalCode.InvalidUrls, $"--urls {fault}.");
}
