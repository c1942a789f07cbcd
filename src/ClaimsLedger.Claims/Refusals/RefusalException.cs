using System.Text.Json;

namespace ClaimsLedger.Claims;

/// <summary>
/// The request cannot be met with the input given, and nothing was changed. The message names the cause, in words
/// meant for the user. The command line exits with 2, and HTTP answers with a 4xx problem.
/// </summary>
/// <param name="code">A stable name for the cause, in kebab case.</param>
public class RefusalException(string code, string message, Exception? cause = null) : Exception(OptionNames.AsKeys(message), cause)
{
    private static readonly Dictionary<string, RefusalCode> Codes = Enum.GetValues<RefusalCode>().ToDictionary(NameOf);

    internal RefusalException(RefusalCode code, string wording, Exception? cause = null)
        : this(NameOf(code), wording, cause)
    {
    }

    public string Code { get; } = code;

    /// <summary>Null for the code of an event's <see cref="Rejection"/>.</summary>
    internal RefusalCode? Kind => Codes.TryGetValue(Code, out var kind) ? kind : null;

    /// <summary>The message before its <see cref="OptionNames"/> are spelt.</summary>
    internal string Wording { get; } = message;

    private static string NameOf(RefusalCode code) => JsonNamingPolicy.KebabCaseLower.ConvertName(code.ToString());
}
