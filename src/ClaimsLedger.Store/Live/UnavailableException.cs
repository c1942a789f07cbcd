namespace ClaimsLedger.Store;

/// <summary>The request is sound but cannot be met just now, and may be made again. HTTP answers with 503.</summary>
/// <param name="code">A stable name for the cause, in kebab case.</param>
public sealed class UnavailableException(string code, string message, Exception? cause = null) : Exception(message, cause)
{
    public string Code { get; } = code;
}
