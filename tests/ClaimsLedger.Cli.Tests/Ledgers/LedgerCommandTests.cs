using System.Diagnostics;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using ClaimsLedger.Servers;
using ClaimsLedger.Store;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Cli.Tests;

public sealed class LedgerCommandTests(PostgresServer postgres) : IDisposable
{
    private static readonly List<ClaimEvent> Events = UntidyClaims.Events(seed: 1, claims: 30);

    private readonly ScratchFolder scratch = new();

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Verify_exits_with_1_and_names_the_difference_until_a_rebuild()
    {
        var ledger = await FilledAsync(await postgres.NewDatabaseAsync());
        await PostgresServer.ExecuteAsync(ledger, "update claimsledger.claim_histories set paid = paid + 1 where claim_id = 'U7'");
        var fromVariable = Tool.StartInfo("rebuild");
        fromVariable.Environment["CLAIMSLEDGER_LEDGER"] = ledger;

        var tampered = await Tool.RunAsync("verify", "--ledger", ledger);
        (await Tool.RunAsync(fromVariable)).Succeeded();
        var mended = await Tool.JsonAsync("verify", "--ledger", ledger);

        Assert.Equal(1, tampered.ExitCode);
        Assert.Contains("Claim 'U7' differs from the replay in: paid.", tampered.Error, StringComparison.Ordinal);
        Assert.Equal((Events.Count, 0), ((int)mended["events"]!, (int)mended["differenceCount"]!));
    }

    [Fact]
    public async Task Export_writes_the_events_that_were_known()
    {
        var ledger = await FilledAsync(await postgres.NewDatabaseAsync());

        var export = (await Tool.RunAsync("export", "--ledger", ledger, "--known-at", "100")).Succeeded();

        Assert.Equal(
            Events[..100], export.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => EventJson.Parse(line).Event));
    }

    [Fact]
    public async Task The_demo_leaves_a_ledger_in_use_alone()
    {
        var ledger = await FilledAsync(await postgres.NewDatabaseAsync());

        (await Tool.RunAsync("demo", "--no-serve", "--ledger", ledger)).Refused("events of its own");

        await AssertSoundAsync(ledger, Events.Count);
    }

    [Fact]
    public async Task A_rejected_message_is_listed_shown_and_resubmitted()
    {
        const string Sent = """{"eventId":"e","claimId":"C","type":"paid","date":"2024-03-08","amount":"12,50"}""";
        var address = await postgres.NewDatabaseAsync();
        await using var ledger = await PostgresServer.OpenAsync(address);
        await new MessageBatch(ledger, [new IncomingMessage(System.Text.Encoding.UTF8.GetBytes(Sent), redelivered: false)])
            .StoreAsync(Cancellation);

        var listed = await Tool.JsonAsync("rejected", "--ledger", address);
        var shown = await Tool.RunAsync("rejected", "show", "1", "--ledger", address);
        (await Tool.RunAsync("rejected", "--ledger", address, "discard", "1")).Refused("Put --ledger after 'discard'");
        (await Tool.RunAsync("rejected", "resubmit", "--all", "--ledger", address)).Refused("rejected again");
        var file = scratch.Write("1.json", Sent.Replace("12,50", "12.50"));
        var resubmitted = await Tool.JsonAsync("rejected", "resubmit", "1", "--file", file, "--ledger", address);

        Assert.Equal((1, "amount", Sent), ((int)listed["count"]!, (string?)listed["messages"]![0]!["field"], shown.Output));
        Assert.Equal((1, 0), ((int)resubmitted["accepted"]!, await ledger.Rejected.CountAsync(Cancellation)));
    }

    [Fact]
    public async Task Without_postgresql_the_install_command_is_named_and_nothing_is_made()
    {
        var start = Tool.StartInfo("migrate", "--ledger", scratch.PathOf("ledger"));
        start.Environment["CLAIMSLEDGER_POSTGRES_BIN"] = scratch.Root;

        var run = await Tool.RunAsync(start);

        Assert.Equal(1, run.ExitCode);
        Assert.Matches("Run this, then try again:\n  .*(install|add|-S) postgresql", run.Error);
        Assert.Empty(Directory.GetFileSystemEntries(scratch.Root));
    }

    [Fact]
    public async Task A_killed_import_is_completed_by_the_next_which_also_stops_the_server()
    {
        Assert.SkipUnless(PostgresServer.IsInstalled, "PostgreSQL's server programs are not installed.");
        List<ClaimEvent> events = [.. new PortfolioSimulator().Events(12_000)];
        var (file, folder) = (scratch.Write("events.jsonl", string.Join('\n', events.Select(EventJson.ToJson))), scratch.PathOf("ledger"));
        await using (var watcher = await PostgresServer.OpenAsync(folder))
        {
            // An uncommitted stream of the same name halts the import in its last batch.
            await using var blocker = new Npgsql.NpgsqlConnection(
                $"Host={SocketOf(folder)};Username=claimsledger;Database=postgres;Pooling=false");
            await blocker.OpenAsync(Cancellation);
            var last = events.Select(e => e.ClaimId).Max(StringComparer.Ordinal);
            await using (var halt = new Npgsql.NpgsqlCommand($"begin; insert into claimsledger.mt_streams (id) values ('{last}')", blocker))
                await halt.ExecuteNonQueryAsync(Cancellation);

            using var import = Process.Start(Tool.StartInfo("import", file, "--ledger", folder))!;
            await Eventually.TrueAsync(async () => await watcher.Events.HeadAsync(Cancellation) > 0);
            await watcher.DisposeAsync();
            import.Kill();
            await import.WaitForExitAsync(Cancellation);
        }

        Assert.True(File.Exists(Path.Combine(SocketOf(folder), "postmaster.pid")));
        var again = await Tool.JsonAsync("import", file, "--ledger", folder);

        Assert.InRange((int)again["accepted"]!, 1, events.Count - 1);
        Assert.False(File.Exists(Path.Combine(SocketOf(folder), "postmaster.pid")));
        await AssertSoundAsync(folder, events.Count);
    }

    [Fact]
    public async Task A_copied_folder_and_a_dump_each_restore_the_ledger_with_its_positions_and_stamps()
    {
        Assert.SkipUnless(PostgresServer.IsInstalled, "PostgreSQL's server programs are not installed.");
        var (folder, dump) = (scratch.PathOf("ledger"), scratch.PathOf("ledger.dump"));
        List<RecordedEvent> original;
        await using (var ledger = await PostgresServer.OpenAsync(folder))
        {
            await ledger.ImportAsync(Events, ImportOptions.Default, Cancellation);
            original = await ledger.Events.AllAsync(null, Cancellation).ToListAsync(Cancellation);
            await RunAsync(
                PostgresServer.Program("pg_dump"),
                [
                    "--format", "custom", "--schema", "claimsledger", "--file", dump,
                    "--host", SocketOf(folder), "--username", "claimsledger", "postgres",
                ]);
        }

        var url = await postgres.RestoreAsync(dump);
        await RunAsync("cp", ["-R", folder, scratch.PathOf("copy")]);

        foreach (var address in (string[])[url, scratch.PathOf("copy")])
        {
            await using var restored = await PostgresServer.OpenAsync(address);
            Assert.Equal(original, await restored.Events.AllAsync(null, Cancellation).ToListAsync(Cancellation));
            var result = await restored.AppendAsync([Events[0], .. ClaimScript.Events("new", "2024-01-01 occurred")], Cancellation);
            Assert.Equal((1, 1), (result.Accepted, result.Duplicates));
            await AssertSoundAsync(address, Events.Count + 1);
        }
    }

    private static string SocketOf(string folder) => Path.Combine(folder, "claimsledger", "postgres");

    private static async Task RunAsync(string program, string[] arguments) =>
        (await Tool.RunAsync(new ProcessStartInfo(program, arguments))).Succeeded();

    private static async Task<string> FilledAsync(string address)
    {
        await using var ledger = await PostgresServer.OpenAsync(address);
        await ledger.ImportAsync(Events, ImportOptions.Default, Cancellation);
        return address;
    }

    private static async Task AssertSoundAsync(string address, long events)
    {
        await using var ledger = await PostgresServer.OpenAsync(address);
        var verification = await ledger.Projection.VerifyAsync(progress: null, Cancellation);
        Assert.Equal((events, 0), (verification.Events, verification.DifferenceCount));
    }
}
