using System.Collections.Frozen;
using System.IO.Compression;
using System.Security.Cryptography;

namespace ClaimsLedger.Web;

/// <summary>The scripts, styles and icon. They are embedded, so the program needs no file beside it and no other host.</summary>
internal static class Assets
{
    private const string Folder = "assets/";

    private static readonly FrozenDictionary<string, Lazy<Asset>> ByName = typeof(Assets).Assembly.GetManifestResourceNames()
        .Where(resource => resource.StartsWith(Folder, StringComparison.Ordinal))
        .ToFrozenDictionary(resource => resource[Folder.Length..], resource => new Lazy<Asset>(() => Asset.Read(resource)));

    /// <summary>The URL changes with the content, so a browser may keep it for ever.</summary>
    public static string Url(string name) => $"/{Folder}{name}?v={ByName[name].Value.Version}";

    public static void MapAssets(this RouteGroupBuilder routes) => routes.MapGet($"/{Folder}{{name}}", Serve).AllowAnonymous();

    private static IResult Serve(string name, string? v, HttpContext context)
    {
        if (ByName.GetValueOrDefault(name)?.Value is not { } asset)
            return TypedResults.NotFound();

        var headers = context.Response.Headers;
        headers.CacheControl = v == asset.Version ? "public, max-age=31536000, immutable" : "no-cache";
        headers.Vary = "Accept-Encoding";
        if (!context.Request.GetTypedHeaders().AcceptEncoding.Any(coding => coding.Value == "gzip" && coding.Quality != 0))
            return TypedResults.Bytes(asset.Content, asset.MediaType);
        headers.ContentEncoding = "gzip";
        return TypedResults.Bytes(asset.Gzipped, asset.MediaType);
    }

    private sealed record Asset(byte[] Content, string MediaType)
    {
        public string Version { get; } = Convert.ToHexStringLower(SHA256.HashData(Content), 0, 6);

        public byte[] Gzipped => field ??= Gzip();

        public static Asset Read(string resource)
        {
            using var stream = typeof(Assets).Assembly.GetManifestResourceStream(resource)!;
            var content = new byte[stream.Length];
            stream.ReadExactly(content);
            return new(content, Path.GetExtension(resource) switch
            {
                ".js" => "text/javascript; charset=utf-8",
                ".css" => "text/css; charset=utf-8",
                _ => "image/svg+xml",
            });
        }

        private byte[] Gzip()
        {
            using var packed = new MemoryStream();
            using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
                gzip.Write(Content);
            return packed.ToArray();
        }
    }
}
