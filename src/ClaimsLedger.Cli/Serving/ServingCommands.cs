using System.CommandLine;

namespace ClaimsLedger.Cli;

internal static class ServingCommands
{
    public static IEnumerable<Command> All() =>
    [
        ServeCommand.Create().WithExamples(
            "serve",
            "serve --ledger postgres://claims@db.example.com/claims --bus amqp://claims@mq.example.com --urls http://0.0.0.0:8080"),
        KeyCommands.Create().WithExamples("keys add motor-core --role write", "keys list", "keys revoke motor-core"),
    ];
}
