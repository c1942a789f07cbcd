using System.CommandLine;
using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using ClaimsLedger.Claims;
using ClaimsLedger.Web;

namespace ClaimsLedger.Cli;

/// <summary>The flags that say where a server listens.</summary>
internal sealed class ListenOptions
{
    private readonly Option<string[]> urls = new("--urls")
    {
        Description = $"Where to listen; port 0 takes a free one [default: {ServerOptions.DefaultUrl}]",
        HelpName = "URL",
    };

    private readonly Option<string> certificate = new("--certificate")
    {
        Description = "For https, a PEM file with the chain",
        HelpName = "FILE",
    };

    private readonly Option<string> key = new("--certificate-key")
    {
        Description = "The certificate's private key, if it is in a PEM file of its own",
        HelpName = "FILE",
    };

    private readonly Option<string[]> proxies = new("--proxy")
    {
        Description = "The address or network of a proxy whose X-Forwarded headers are believed",
        HelpName = "IP[/BITS]",
    };

    public ListenOptions(Command command)
    {
        command.Options.Add(proxies);
        command.Options.Add(urls);
        command.Options.Add(certificate);
        command.Options.Add(key);
    }

    public ServerOptions Read(ParseResult parsed) => new()
    {
        Urls =
        [
            .. (parsed.GetValue(urls) ?? [])
                .SelectMany(list => list.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)),
        ],
        Certificates = parsed.GetValue(certificate) is { } path ? ReadChain(path, parsed.GetValue(key)) : null,
        Proxies = [.. (parsed.GetValue(proxies) ?? []).Select(NetworkOf)],
    };

    private static IPNetwork NetworkOf(string text) =>
        IPNetwork.TryParse(text, out var network) ? network
        : IPAddress.TryParse(text, out var address) ? new IPNetwork(address, 8 * address.GetAddressBytes().Length)
        : throw new RefusalException(
            RefusalCode.InvalidUsage, $"--proxy takes an IP address, or a network such as 10.0.0.0/24, and not {Rejection.Quote(text)}.");

    private static X509Certificate2Collection ReadChain(string path, string? keyPath)
    {
        try
        {
            X509Certificate2Collection chain = [];
            using var own = X509Certificate2.CreateFromPemFile(path, keyPath);
            chain.ImportFromPemFile(path);

            // Windows cannot serve with a key that was read from PEM until it has been through PKCS #12.
            chain[0] = X509CertificateLoader.LoadPkcs12(own.Export(X509ContentType.Pkcs12), password: null);
            return chain;
        }
        catch (Exception e) when (e is CryptographicException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new RefusalException(RefusalCode.InvalidCertificate, $"{path}: {e.Message}", e);
        }
    }
}
