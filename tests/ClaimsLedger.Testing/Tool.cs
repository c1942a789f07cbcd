using System.Diagnostics;
using System.Text.Json.Nodes;
using Xunit;

namespace ClaimsLedger.Testing;

/// <summary>Runs the real <c>claimsledger</c> program in a process of its own.</summary>
public static class Tool
{
    private static readonly TimeSpan Hung = TimeSpan.FromMinutes(10);

    /// <summary>The scripts in <c>tests/</c> point this at the launcher's build, which is what users run, and starts faster.</summary>
    public static string Program { get; } =
        Environment.GetEnvironmentVariable("CLAIMSLEDGER_TEST_PROGRAM") ?? Path.Combine(AppContext.BaseDirectory, "claimsledger.dll");

    public static ProcessStartInfo StartInfo(params IEnumerable<string> arguments)
    {
        var start = Redirected(new ProcessStartInfo("dotnet", [Program, .. arguments]));
        UseTestSettings(start);

        // A test that forgets --ledger must fail, and not write to the ledger of whoever runs it.
        start.Environment["CLAIMSLEDGER_LEDGER"] = "/dev/null/no-ledger";
        return start;
    }

    /// <summary>Passes on the runtime's settings that <c>tests/run</c> has for the program alone. The benchmarks have none.</summary>
    public static void UseTestSettings(ProcessStartInfo start)
    {
        var settings = Environment.GetEnvironmentVariable("CLAIMSLEDGER_TEST_SETTINGS") ?? "";
        foreach (var setting in settings.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(setting => setting.Split('=')))
            start.Environment[setting[0]] = setting[1];
    }

    public static Task<ToolRun> RunAsync(params IEnumerable<string> arguments) => RunAsync(StartInfo(arguments));

    /// <summary>Runs any program to its end, and captures what it writes.</summary>
    public static async Task<ToolRun> RunAsync(ProcessStartInfo start, string input = "")
    {
        using var process = Process.Start(Redirected(start))!;
        using var deadline = new CancellationTokenSource(Hung);
        using var stop = deadline.Token.Register(() => process.Kill(entireProcessTree: true));
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.StandardInput.WriteAsync(input);
        process.StandardInput.Close();
        await process.WaitForExitAsync();
        return new ToolRun(process.ExitCode, await output, await error);
    }

    /// <summary>The JSON document of a command that must succeed.</summary>
    public static async Task<JsonNode> JsonAsync(params IEnumerable<string> arguments) =>
        JsonNode.Parse((await RunAsync([.. arguments, "--format", "json"])).Succeeded().Output)!;

    private static ProcessStartInfo Redirected(ProcessStartInfo start)
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        return start;
    }
}

public sealed record ToolRun(int ExitCode, string Output, string Error)
{
    public ToolRun Succeeded()
    {
        Assert.True(ExitCode == 0, $"Exit code {ExitCode}: {Error}");
        return this;
    }

    /// <summary>Asserts exit code 2, with a message that has each of <paramref name="words"/> and no stack trace.</summary>
    public void Refused(params string[] words)
    {
        Assert.True(ExitCode == 2, $"Exit code {ExitCode}: {Error}");
        Assert.DoesNotContain("   at ", Error, StringComparison.Ordinal);
        Assert.All(words, word => Assert.Contains(word, Error, StringComparison.Ordinal));
    }
}
