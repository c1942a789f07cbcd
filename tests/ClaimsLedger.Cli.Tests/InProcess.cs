using System.Reflection;
using System.Text;
using System.Text.Json.Nodes;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Cli.Tests;

/// <summary>Runs the program's entry point in this process, for tables of commands that would take minutes as processes.</summary>
internal static class InProcess
{
    private static readonly AsyncLocal<StringBuilder?> Errors = new();

    private static readonly AsyncLocal<StringBuilder?> Printed = new();

    static InProcess()
    {
        Console.SetError(new CallersWriter(Errors, Console.Error));
        Console.SetOut(new CallersWriter(Printed, Console.Out));
    }

    /// <summary>The output is the command's JSON document, if it succeeded.</summary>
    public static async Task<ToolRun> RunAsync(params IEnumerable<string> arguments)
    {
        using var scratch = new ScratchFolder();
        var path = scratch.PathOf("result.json");
        var run = await PrintAsync([.. arguments, "--output", path]);
        return run with { Output = File.Exists(path) ? await File.ReadAllTextAsync(path) : "" };
    }

    /// <summary>The output is what it prints that is no result, such as help.</summary>
    public static async Task<ToolRun> PrintAsync(params string[] command)
    {
        var (printed, errors) = (Printed.Value = new StringBuilder(), Errors.Value = new StringBuilder());
        var main = Assembly.Load("claimsledger").EntryPoint!;
        var exitCode = await Task.Factory.StartNew(
            () => (int)main.Invoke(null, [command])!, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        return new ToolRun(exitCode, printed.ToString(), errors.ToString());
    }

    /// <summary>What a shell would offer for the last of these words.</summary>
    public static async Task<string[]> CompleteAsync(params string[] words) =>
        (await PrintAsync(["complete", FormattableString.Invariant($"{words.Length}"), "--", "claimsledger", .. words]))
            .Succeeded().Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    public static async Task<JsonNode> JsonAsync(params IEnumerable<string> arguments) =>
        JsonNode.Parse((await RunAsync(arguments)).Succeeded().Output)!;

    private sealed class CallersWriter(AsyncLocal<StringBuilder?> callers, TextWriter others) : TextWriter
    {
        public override Encoding Encoding => others.Encoding;

        public override void Write(char value)
        {
            if (callers.Value is { } own)
                own.Append(value);
            else
                others.Write(value);
        }
    }
}
