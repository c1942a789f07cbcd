using System.CommandLine;
using ClaimsLedger.Reserving;
using ClaimsLedger.Store;
using static System.FormattableString;

namespace ClaimsLedger.Cli;

/// <summary>The commands that look after a ledger.</summary>
internal static class LedgerCommands
{
    public static IEnumerable<Command> All() =>
    [
        ExportCommand.Create().WithExamples("export --output events.jsonl.gz", "export --format csv --known-at 2024-12-31"),
        RejectedCommand.Create().WithExamples("rejected", "rejected show 17 --output 17.json", "rejected resubmit 17 --file 17.json"),
        Verify().WithExamples("verify", "verify --ledger postgres://claims@db.example.com/claims --format json"),
        Rebuild().WithExamples("rebuild"),
        Migrate().WithExamples("migrate --ledger postgres://claims@db.example.com/claims"),
        UpgradeCommand.Create().WithExamples("upgrade --ledger ./ledger"),
        Settings().WithExamples("settings", "settings --time-zone Australia/Sydney"),
    ];

    private static Command Verify() => Of(
        new Command("verify", "Compare every projection with a replay of the events, and exit with 1 on a difference"),
        async (ledger, _, write, cancellation) =>
        {
            var result = await Terminal.WithProgressAsync("Replaying", progress => ledger.Projection.VerifyAsync(progress, cancellation));
            write(
                result,
                Exhibit.Of(
                    "Verification",
                    [result],
                    ("position", CellKind.Count, found => found.Position),
                    ("events", CellKind.Count, found => found.Events),
                    ("claims", CellKind.Count, found => found.Claims),
                    ("differences", CellKind.Count, found => found.DifferenceCount)),
                result.Differences);
            if (result.DifferenceCount > 0)
            {
                throw new LedgerException(
                    Invariant($"The projection and the events differ in {result.DifferenceCount:N0} place(s). {result.Differences[0]}\n")
                    + "If the events are sound, 'claimsledger rebuild' mends the projection.");
            }
        });

    private static Command Rebuild() => Of(
        new Command("rebuild", "Make the projections again from the events, while the ledger stays in use"),
        async (ledger, _, write, cancellation) =>
        {
            var position = await Terminal.WithProgressAsync(
                "Rebuilding", progress => ledger.Projection.RebuildAsync(space: null, progress, cancellation));
            write(new { position }, Exhibit.Of("Rebuilt", [position], ("position", CellKind.Count, reached => reached)), []);
        });

    private static Command Migrate() => Of(
        new Command("migrate", "Create a ledger, or bring its schema up to this version, and list its migrations"),
        (ledger, _, write, _) =>
        {
            var applied = ledger.Migrations.Count(migration => migration.IsNew);
            write(
                new { applied, migrations = ledger.Migrations },
                Exhibit.Of(
                    "Migrations",
                    ledger.Migrations,
                    ("migration", CellKind.Text, migration => migration.Name),
                    ("appliedAt", CellKind.Text, migration => Invariant($"{migration.AppliedAt.UtcDateTime:s}Z"))),
                [applied == 0 ? "The ledger was up to date." : Invariant($"Applied {applied} of these now.")]);
            return Task.CompletedTask;
        },
        creates: _ => true);

    private static Command Settings()
    {
        var timeZone = new Option<string>("--time-zone") { Description = "Set the zone that says what day it is", HelpName = "ZONE" };
        return Of(
            new Command("settings", "Show where the ledger is and its time zone, or set the zone") { timeZone },
            async (ledger, parsed, write, cancellation) =>
            {
                if (parsed.GetValue(timeZone) is { } id)
                    await ledger.Settings.SetTimeZoneAsync(id, cancellation);
                var (zone, now) = (await ledger.Settings.GetTimeZoneAsync(cancellation), await ledger.ResolveAsync(null, cancellation));
                var shown = new { ledger = ledger.Address.ToString(), timeZone = zone.Id, today = now.Today, position = now.Position };
                write(
                    shown,
                    Exhibit.Of(
                        "Settings",
                        [shown],
                        ("ledger", CellKind.Text, row => row.ledger),
                        ("timeZone", CellKind.Text, row => row.timeZone),
                        ("today", CellKind.Text, row => row.today),
                        ("position", CellKind.Count, row => row.position)),
                    []);
            },
            creates: parsed => parsed.GetValue(timeZone) is not null);
    }

    /// <summary>
    /// Gives <paramref name="command"/> the flags for a ledger and for output, and an action that runs on the open ledger.
    /// </summary>
    /// <param name="creates">Whether it makes the ledger where there is none.</param>
    public static Command Of(
        Command command, Func<Ledger, ParseResult, WriteResult, CancellationToken, Task> run, Func<ParseResult, bool>? creates = null)
    {
        var (options, output) = (new LedgerOptions(command), new OutputOptions(command));
        command.SetAction(async (parsed, cancellation) =>
        {
            await using var ledger = creates?.Invoke(parsed) == true
                ? await options.OpenOrCreateAsync(parsed, cancellation)
                : await options.OpenAsync(parsed, cancellation);
            await run(ledger, parsed, (document, table, remarks) => output.Write(parsed, document, [table], remarks), cancellation);
        });
        return command;
    }

    /// <param name="document">What <c>--format json</c> gives.</param>
    public delegate void WriteResult(object document, Exhibit table, IEnumerable<string> remarks);
}
