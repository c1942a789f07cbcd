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

    /// <summary>PostgreSQL and PgBouncer refuse to run as root.</summary>
    public static ProcessStartInfo AsServerUser(params string[] command) =>
        StartInfo(Environment.IsPrivilegedProcess ? ["setpriv", "--reuid=nobody", "--regid=65534", "--clear-groups", .. command] : command);

    public static async Task GiveToServerUserAsync(string folder)
    {
        if (Environment.IsPrivilegedProcess)
            (await RunAsync("chown", "-R", "nobody:", folder)).Succeeded();
    }

    public static Task<ToolRun> RunAsync(params string[] command) => Tool.RunAsync(StartInfo(command));
}
