using System.CommandLine;
using ClaimsLedger.Cli;

var root = new RootCommand("A ledger of insurance claim events, and the reserves that follow from them.")
    .WithExamples("demo", "import claims.csv", "reserve --by segment", "reserve --events claims.csv --as-of 2024-12-31");
foreach (var command in (Command[])[.. FileCommands.All(), .. AnalysisCommands.All(), .. LedgerCommands.All()])
    root.Subcommands.Add(command);

return await CommandRunner.RunAsync(root, args);
