using System.Reflection;
using System.Text;
using System.Text.Json.Nodes;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Cli.Tests;

/// <summary>Runs the program's entry point in this process, for tables of commands that would take minutes as processes.</summary>
internal static class InProcess
{
    private static readonly AsyncLocal<StringBuilder?> Errors = new();

    static InProcess() => Console.SetError(new CallersErrors(Console.Error));

    /// <summary>The output is the command's JSON document, if it succeeded.</summary>
    public static async Task<ToolRun> RunAsync(params IEnumerable<string> arguments)
    {
        using var scratch = new ScratchFolder();
        var path = scratch.PathOf("result.json");
        string[] command = [.. arguments, "--output", path];
        var errors = Errors.Value = new StringBuilder();
        var main = Assembly.Load("claimsledger").EntryPoint!;
        var exitCode = await Task.Factory.StartNew(
            () => (int)main.Invoke(null, [command])!, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        return new ToolRun(exitCode, File.Exists(path) ? await File.ReadAllTextAsync(path) : "", errors.ToString());
    }

    public static async Task<JsonNode> JsonAsync(params IEnumerable<string> arguments) =>
        JsonNode.Parse((await RunAsync(arguments)).Succeeded().Output)!;

    private sealed class CallersErrors(TextWriter others) : TextWriter
    {
        public override Encoding Encoding => others.Encoding;

        public override void Write(char value)
        {
            if (Errors.Value is { } own)
                own.Append(value);
            else
                others.Write(value);
        }
    }
}
