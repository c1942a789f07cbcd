using System.CommandLine;
using ClaimsLedger.Files;

namespace ClaimsLedger.Cli;

internal static class ExportCommand
{
    public static Command Create()
    {
        var command = new Command("export", "Write every event, in the order of recording, in a form that import reads back");
        var (options, knownAt) = (new LedgerOptions(command), new KnownAtOption(command));
        var output = new EventOutputOptions(command, EventFileFormat.JsonLines);

        command.SetAction(async (parsed, cancellation) =>
        {
            var path = output.Path(parsed);
            await using var ledger = await options.OpenAsync(parsed, cancellation);
            var last = (await ledger.ResolveAsync(knownAt.Read(parsed), cancellation)).Position;

            async Task<long> WriteAsync(IProgress<double>? progress)
            {
                await OutputFile.WriteAsync(path, async stream =>
                {
                    using var writer = EventWriter.Create(stream, output.Format(parsed), recorded: true);
                    await foreach (var recorded in ledger.Events.AllAsync(last, cancellation))
                    {
                        writer.Write(recorded);
                        progress?.Report((double)recorded.Position / last);
                    }
                });
                return last;
            }

            // A bar would be drawn over events that go to the same screen.
            await (path is null && !Console.IsOutputRedirected ? WriteAsync(null) : Terminal.WithProgressAsync("Exporting", WriteAsync));
        });
        return command;
    }
}
