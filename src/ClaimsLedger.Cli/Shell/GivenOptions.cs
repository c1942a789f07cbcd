using System.CommandLine;

namespace ClaimsLedger.Cli;

internal static class GivenOptions
{
    /// <summary>The flag of the first of them that the user typed, if any.</summary>
    public static string? FirstGiven(this Option[] options, ParseResult parsed) =>
        Array.Find(options, option => parsed.GetResult(option) is { Implicit: false })?.Name;
}
