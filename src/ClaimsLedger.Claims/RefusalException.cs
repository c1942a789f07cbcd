namespace ClaimsLedger.Claims;

/// <summary>
/// The request cannot be met with the input given, and nothing was changed. The message names the cause, in words
/// meant for the user. The command line exits with 2, and HTTP answers with a 4xx problem.
/// </summary>
/// <param name="code">A stable name for the cause, in kebab case.</param>
public class RefusalException(string code, string message, Exception? cause = null) : Exception(message, cause)
{
    public string Code { get; } = code;
}
