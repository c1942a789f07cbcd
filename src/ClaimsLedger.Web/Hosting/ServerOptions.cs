using System.Security.Cryptography.X509Certificates;

namespace ClaimsLedger.Web;

/// <summary>Everything that shapes a <see cref="Server"/>. It reads no file and no environment variable of its own.</summary>
public sealed record ServerOptions
{
    public const string DefaultUrl = "http://127.0.0.1:5080";

    /// <summary>Where to listen. Port 0 takes a free one, which <see cref="Server.Addresses"/> then gives.</summary>
    public IReadOnlyList<string> Urls { get; init; } = [DefaultUrl];

    /// <summary>For https: the server's certificate with its private key, then the rest of its chain.</summary>
    public X509Certificate2Collection? Certificates { get; init; }

    /// <summary>Without one, only keys are taken.</summary>
    public IdentityProvider? Provider { get; init; }

    /// <summary>The proxies whose word is taken for the scheme and host by which a browser came.</summary>
    public IReadOnlyList<System.Net.IPNetwork> Proxies { get; init; } = [];

    public ServerLimits Limits { get; init; } = new();

    /// <summary>
    /// The dashboard takes a key in the query of its sign-in page. A URL stays in a browser's history, so it is for a demo only.
    /// </summary>
    public bool SignInLinks { get; init; }

    /// <summary>Adds where the logs go. Without it there are none.</summary>
    public Action<ILoggingBuilder>? Logging { get; init; }

    /// <summary>Adds what this project does not know, such as the bus.</summary>
    public Action<IServiceCollection>? Services { get; init; }
}
