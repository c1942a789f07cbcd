using System.CommandLine;
using ClaimsLedger.Reserving;
using ClaimsLedger.Store;
using static System.FormattableString;

namespace ClaimsLedger.Cli;

internal static class KeyCommands
{
    public static Command Create()
    {
        var keys = new Command("keys", "Add, list and revoke the keys of the HTTP API");
        var ledger = new LedgerOptions(keys, recursive: true);
        keys.Subcommands.Add(Add(ledger).WithExamples("keys add motor-core --role write"));
        keys.Subcommands.Add(List(ledger).WithExamples("keys list --format json"));
        keys.Subcommands.Add(Revoke(ledger).WithExamples("keys revoke motor-core"));
        return keys;
    }

    private static Command Add(LedgerOptions options)
    {
        var name = NameArgument();
        var role =
            new Option<string>("--role") { Description = "All read; write posts events, actuary reviews, admin does both", Required = true }
            .AcceptOnlyFromAmong([.. Enum.GetValues<Role>().Select(each => each.Name())]);
        var command = new Command("add", "Print a new key. Only its hash is kept, so it is never shown again") { name, role };
        command.SetAction(async (parsed, cancellation) =>
        {
            await using var ledger = await options.OpenOrCreateAsync(parsed, cancellation);
            var chosen = Enum.Parse<Role>(parsed.GetRequiredValue(role), ignoreCase: true);
            Console.WriteLine(await new ApiKeys(ledger).AddAsync(parsed.GetRequiredValue(name), chosen, cancellation));
        });
        return command;
    }

    private static Command List(LedgerOptions options)
    {
        var command = new Command("list", "List the keys, revoked ones included");
        var output = new OutputOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            await using var ledger = await options.OpenAsync(parsed, cancellation);
            var keys = await new ApiKeys(ledger).ListAsync(cancellation);
            var table = Exhibit.Of(
                "Keys",
                keys,
                ("name", CellKind.Text, key => key.Name),
                ("role", CellKind.Text, key => key.Role.Name()),
                ("createdAt", CellKind.Text, key => Invariant($"{key.CreatedAt:u}")),
                ("revokedAt", CellKind.Text, key => key.RevokedAt is { } time ? Invariant($"{time:u}") : null));
            output.Write(parsed, new { keys }, [table], []);
        });
        return command;
    }

    private static Command Revoke(LedgerOptions options)
    {
        var name = NameArgument();
        var command = new Command("revoke", "Stop a key from working, at once and on every server") { name };
        command.SetAction(async (parsed, cancellation) =>
        {
            await using var ledger = await options.OpenAsync(parsed, cancellation);
            await new ApiKeys(ledger).RevokeAsync(parsed.GetRequiredValue(name), cancellation);
            Terminal.Say("Revoked.");
        });
        return command;
    }

    private static Argument<string> NameArgument() => new("NAME") { Description = "Who or what holds the key" };
}
