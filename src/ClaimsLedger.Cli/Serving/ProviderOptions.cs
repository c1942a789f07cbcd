using System.CommandLine;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using ClaimsLedger.Store;
using ClaimsLedger.Web;

namespace ClaimsLedger.Cli;

/// <summary>The flags that name an identity provider, and say what its users may do.</summary>
internal sealed class ProviderOptions
{
    private const string SecretVariable = "CLAIMSLEDGER_OIDC_SECRET";

    private readonly Option<string> authority = Flag("--oidc-authority", "URL", "The issuer of an OpenID Connect provider");
    private readonly Option<string> client = Flag("--oidc-client", "ID", $"The dashboard's client id; its secret is in {SecretVariable}");
    private readonly Option<string> audience = Flag("--oidc-audience", "NAME", "The audience of the access tokens that the API takes");
    private readonly Option<string> roleClaim = Flag("--oidc-role-claim", "CLAIM", "The claim that roles come from [default: roles]");
    private readonly Option<string> nameClaim =
        Flag("--oidc-name-claim", "CLAIM", "The claim that names a person [default: preferred_username]");

    private readonly Option<string[]> roles = new("--oidc-role")
    {
        Description = "The role of those who have this value of the claim; it may be repeated",
        HelpName = "VALUE=ROLE",
    };

    private readonly Option<string[]> scopes = new("--oidc-scope") { Description = "A further scope to ask for", HelpName = "SCOPE" };

    public ProviderOptions(Command command)
    {
        foreach (var option in All)
            command.Options.Add(option);
    }

    private Option[] All => [authority, client, audience, roles, roleClaim, nameClaim, scopes];

    /// <returns>Null if no flag names one.</returns>
    public IdentityProvider? Read(ParseResult parsed)
    {
        if (All.All(option => parsed.GetResult(option) is null))
            return null;
        if (!Uri.TryCreate(parsed.GetValue(authority), UriKind.Absolute, out var url) || !IsSafe(url))
            throw Invalid($"{authority.Name} must be the provider's https:// URL. Plain http is taken on this machine only.");
        if (Text(client) is null && Text(audience) is null)
            throw Invalid($"Give {client.Name} for the dashboard, {audience.Name} for the API, or both.");
        if (parsed.GetValue(roles) is not [_, ..] mappings)
            throw Invalid($"Without {roles.Name}, nobody would have a role. Give one such as {roles.Name} reserving-team=read.");

        var provider = new IdentityProvider
        {
            Authority = url,
            Roles = mappings.Select(MappingIn).ToLookup(mapping => mapping.Value, mapping => mapping.Role, StringComparer.Ordinal),
            ClientId = Text(client),
            ClientSecret = Environment.GetEnvironmentVariable(SecretVariable) is { Length: > 0 } secret ? secret : null,
            Audience = Text(audience),
            Scopes = parsed.GetValue(scopes) ?? [],
        };
        return provider with { RoleClaim = Text(roleClaim) ?? provider.RoleClaim, NameClaim = Text(nameClaim) ?? provider.NameClaim };

        string? Text(Option<string> flag) => parsed.GetValue(flag) is { Length: > 0 } text ? text : null;
    }

    private static bool IsSafe(Uri url) => url is { Scheme: "https" } or { Scheme: "http", IsLoopback: true };

    // A value may itself hold an equals sign, as a directory's name for a group does.
    private static (string Value, Role Role) MappingIn(string text)
    {
        var known = Enum.GetValues<Role>().ToDictionary(role => role.Name());
        var sign = text.LastIndexOf('=');
        return sign > 0 && known.TryGetValue(text[(sign + 1)..], out var role)
            ? (text[..sign], role)
            : throw Invalid($"--oidc-role is {Rejection.Quote(text)}, but must be VALUE=ROLE. The roles are {Spelling.List(known.Keys)}.");
    }

    private static Option<string> Flag(string name, string value, string description) =>
        new(name) { Description = description, HelpName = value };

    private static RefusalException Invalid(string message) => new(RefusalCode.InvalidUsage, message);
}
