using System.CommandLine;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using ClaimsLedger.Store;
using static System.FormattableString;

namespace ClaimsLedger.Cli;

/// <summary>The operator's view of the messages from the bus that gave no event.</summary>
internal static class RejectedCommand
{
    private const int Page = 1_000;

    public static Command Create()
    {
        var command = List(new Command("rejected", "List the messages from the bus that were rejected, and resubmit or discard them"));
        foreach (var subcommand in (Command[])[List(new Command("list", "List them, oldest first")), Show(), Resubmit(), Discard()])
            command.Subcommands.Add(subcommand);

        // 'rejected --ledger X discard 7' would otherwise discard from another ledger than the one it names.
        foreach (var subcommand in command.Subcommands)
        {
            subcommand.Validators.Add(result =>
            {
                if (command.Options.FirstOrDefault(option => result.GetResult(option) is { Implicit: false }) is { } misplaced)
                    result.AddError($"Put {misplaced.Name} after '{subcommand.Name}'.");
            });
        }

        return command;
    }

    private static Command List(Command command)
    {
        var after = new Option<long?>("--after") { Description = "Only those with a higher id", HelpName = "ID" };
        var limit = new Option<int>("--limit") { Description = "The most to list", DefaultValueFactory = _ => Page, HelpName = "N" };
        command.Options.Add(after);
        command.Options.Add(limit);
        return LedgerCommands.Of(command, async (ledger, parsed, write, cancellation) =>
        {
            if (parsed.GetValue(limit) < 1)
                throw new RefusalException(RefusalCode.InvalidUsage, "--limit must be at least 1.");
            var messages = await ledger.Rejected.ListAsync(parsed.GetValue(after), parsed.GetValue(limit), cancellation);
            var count = await ledger.Rejected.CountAsync(cancellation);
            write(
                new { count, messages },
                Exhibit.Of(
                    "Rejected messages",
                    messages,
                    ("id", CellKind.Text, message => Invariant($"{message.Id}")),
                    ("receivedAt", CellKind.Text, message => Invariant($"{message.ReceivedAt.UtcDateTime:s}Z")),
                    ("code", CellKind.Text, message => message.Code),
                    ("message", CellKind.Text, message => message.Message),
                    ("body", CellKind.Text, message => Rejection.Quote(message.Body))),
                count > messages.Count ? [Invariant($"{messages.Count:N0} of {count:N0}. Use --after for the next.")] : []);
        });
    }

    private static Command Show()
    {
        var id = new Argument<long>("id") { Description = "The message" };
        var output = OutputFile.Flag("Write it to this file");
        var command = new Command("show", "Write one message, byte for byte as it came") { id, output };
        var options = new LedgerOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            await using var ledger = await options.OpenAsync(parsed, cancellation);
            var body = await ledger.Rejected.BodyAsync(parsed.GetValue(id), cancellation);
            if (parsed.GetValue(output) is null && !Console.IsOutputRedirected)
                Console.WriteLine(Terminal.Printable(System.Text.Encoding.UTF8.GetString(body)));
            else
                OutputFile.Write(parsed.GetValue(output), stream => stream.Write(body));
        });
        return command;
    }

    private static Command Resubmit()
    {
        var ids = new Argument<long[]>("id") { Description = "The messages" };
        var all = new Option<bool>("--all") { Description = "Every rejected message" };
        var file = new Option<FileInfo>("--file") { Description = "A corrected message, to offer in place of one" }.AcceptExistingOnly();
        var command = new Command("resubmit", "Offer messages again; those that are stored leave the list") { ids, all, file };
        return LedgerCommands.Of(command, async (ledger, parsed, write, cancellation) =>
        {
            var (chosen, path) = (parsed.GetValue(ids) ?? [], parsed.GetValue(file)?.FullName);
            if (parsed.GetValue(all) == chosen.Length > 0 || (path is not null && chosen.Length != 1))
                throw new RefusalException(RefusalCode.InvalidUsage, "Give the ids of the messages, or --all, or one id with --file.");
            var corrected = path is null ? null : await File.ReadAllBytesAsync(path, cancellation);

            List<Resubmission> results = [];
            foreach (var id in await ExistingAsync(ledger, parsed.GetValue(all) ? null : chosen, cancellation))
                results.Add(await ledger.Rejected.ResubmitAsync(id, corrected, cancellation));
            int Count(IntakeOutcome outcome) => results.Count(result => result.Outcome == outcome);
            var rejected = Count(IntakeOutcome.Rejected);
            write(
                new { accepted = Count(IntakeOutcome.Accepted), duplicates = Count(IntakeOutcome.Duplicate), rejected, messages = results },
                Exhibit.Of(
                    "Resubmitted",
                    results,
                    ("id", CellKind.Text, result => Invariant($"{result.Id}")),
                    ("outcome", CellKind.Text, result => result.Outcome.Name()),
                    ("reason", CellKind.Text, result => result.Rejection?.Message)),
                []);
            if (rejected == 0)
                return;
            var verdict = Invariant($"{rejected:N0} of {results.Count:N0} were rejected again, and stay on the list.");
            throw rejected == results.Count ? new RefusalException(RefusalCode.RejectedAgain, verdict) : new LedgerException(verdict);
        });
    }

    private static Command Discard()
    {
        var ids = new Argument<long[]>("id") { Description = "The messages", Arity = ArgumentArity.OneOrMore };
        var command = new Command("discard", "Delete messages for good") { ids };
        return LedgerCommands.Of(command, async (ledger, parsed, write, cancellation) =>
        {
            var discarded = await ExistingAsync(ledger, parsed.GetRequiredValue(ids), cancellation);
            foreach (var id in discarded)
                await ledger.Rejected.DiscardAsync(id, cancellation);
            write(new { discarded }, Exhibit.Of("Discarded", discarded, ("id", CellKind.Text, id => Invariant($"{id}"))), []);
        });
    }

    /// <summary>The chosen ids, or all if that is null. One that is unknown is refused before anything is changed.</summary>
    private static async Task<List<long>> ExistingAsync(Ledger ledger, long[]? chosen, CancellationToken cancellation)
    {
        List<long> ids = [.. chosen?.Distinct() ?? []];
        foreach (var id in ids)
            await ledger.Rejected.BodyAsync(id, cancellation);
        while (chosen is null && await ledger.Rejected.ListAsync(ids.LastOrDefault(), Page, cancellation) is [_, ..] page)
            ids.AddRange(page.Select(message => message.Id));
        return ids;
    }
}
