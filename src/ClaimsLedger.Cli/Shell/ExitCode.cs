namespace ClaimsLedger.Cli;

internal static class ExitCode
{
    public const int Done = 0;

    public const int Failed = 1;

    /// <summary>Bad usage or bad input, with nothing stored.</summary>
    public const int Refused = 2;
}
