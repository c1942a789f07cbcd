using System.CommandLine;
using System.Runtime;
using ClaimsLedger.Cli;

// Collecting in the background costs more in all, and only a server minds a pause.
if (args is not ["serve" or "demo", ..])
    GCSettings.LatencyMode = GCLatencyMode.Batch;

var root = new RootCommand("A ledger of insurance claim events, and the reserves that follow from them.")
    .WithExamples("demo", "import claims.csv", "reserve --by segment", "reserve --events claims.csv --as-of 2024-12-31");
Command[] commands =
[
    DemoCommand.Create(), ImportCommand.Create(), .. AnalysisCommands.All(), MethodsCommand.Create(), SimulateCommand.Create(),
    .. ClosingCommands.All(), .. ReviewCommands.All(), .. ServingCommands.All(), .. LedgerCommands.All(), .. CompletionCommand.All(),
];
foreach (var command in commands)
    root.Subcommands.Add(command);

return await CommandRunner.RunAsync(root, args);
