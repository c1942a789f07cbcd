using System.Diagnostics;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Faults.Tests;

/// <summary>Runs the system's programs, as <see cref="Tool"/> runs the product.</summary>
internal static class Programs
{
    public static ProcessStartInfo StartInfo(params string[] command) => new(command[0], command[1..])
    {
        WorkingDirectory = "/",
        RedirectStandardInput = true,
        RedirectStandardOutput = true,
        RedirectStandardError = true,
    };

    public static Task<ToolRun> RunAsync(params string[] command) => Tool.RunAsync(StartInfo(command));
}
