using System.Globalization;
using System.Security.Claims;
using System.Text.Json.Nodes;
using ClaimsLedger.Store;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace ClaimsLedger.Web;

/// <summary>Says who the holder of a valid token is here. Nothing else that the token claims is carried over.</summary>
internal static class TokenHolders
{
    public static ClaimsPrincipal HolderOf(this IdentityProvider provider, JsonWebToken token, string scheme)
    {
        var claims = JsonNode.Parse(Base64UrlEncoder.DecodeBytes(token.EncodedPayload))!;
        var name = TextsAt(claims, provider.NameClaim).FirstOrDefault();
        var roles = TextsAt(claims, provider.RoleClaim).SelectMany(value => provider.Roles[value]).SelectMany(Access.IncludedIn);

        // A program's token has no person's name. Under its subject, someone could approve what they had closed under their name.
        var allowed = name is null ? roles.Intersect(Access.IncludedIn(Role.Write)) : roles.Distinct();
        return new(new ClaimsIdentity(
            [
                new Claim(ClaimTypes.NameIdentifier, $"subject:{token.Subject}"),
                new Claim(ClaimTypes.Name, name ?? token.Subject),
                new Claim(ClaimTypes.Expiration, token.ValidTo.ToString("O", CultureInfo.InvariantCulture)),
                .. allowed.Select(Access.ClaimOf),
            ],
            scheme));
    }

    /// <summary>Null for the holder of a key.</summary>
    public static DateTimeOffset? SignedInUntil(this ClaimsPrincipal user) => user.FindFirstValue(ClaimTypes.Expiration) is { } end
        ? DateTimeOffset.Parse(end, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal)
        : null;

    // A claim's own name may have dots in it, as one that is a URL does.
    private static IEnumerable<string> TextsAt(JsonNode claims, string path)
    {
        var found = claims[path] ?? path.Split('.').Aggregate((JsonNode?)claims, (node, step) => (node as JsonObject)?[step]);
        IEnumerable<JsonNode?> values = found is JsonArray several ? several : new[] { found };
        return values.OfType<JsonValue>()
            .Select(value => value.TryGetValue(out string? text) ? text : "")
            .Where(text => !string.IsNullOrWhiteSpace(text) && !text.Any(char.IsControl));
    }
}
