using System.Net;
using ClaimsLedger.Servers;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Faults.Tests;

public sealed class FullDiskTests : IDisposable
{
    private const string NoRoom = "(?i)no space left on device|disk is full";
    private const string NextLogFile = "select pg_switch_wal()::text";

    private readonly Insurer insurer = new("C", new Random(1));
    private readonly ScratchFolder scratch = new();

    public FullDiskTests() => Assert.SkipUnless(PostgresServer.IsInstalled, "PostgreSQL's server programs are not installed.");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Commands_say_that_the_disk_is_full_and_do_their_work_once_there_is_room()
    {
        await using var disk = await SmallDisk.MountAsync();
        var (ledger, backup) = (disk.PathOf("ledger"), disk.PathOf("backup.jsonl"));
        var (first, second) = (insurer.Events(500), insurer.Events(16_000));
        await Tool.JsonAsync("import", FileOf(first), "--ledger", ledger);
        File.WriteAllText(backup, "the last export");

        disk.Fill();
        AssertFull(await Tool.RunAsync("import", FileOf(second), "--ledger", ledger));
        disk.MakeRoom();

        // This much lets the import start, and not finish.
        disk.Fill(bytesLeft: 6 << 20);
        AssertFull(await Tool.RunAsync("import", FileOf(second), "--ledger", ledger));
        disk.MakeRoom();
        var again = await Tool.JsonAsync("import", FileOf(second), "--ledger", ledger);

        disk.Fill(bytesLeft: 1 << 20);
        AssertFull(await Tool.RunAsync("export", "--ledger", ledger, "--output", backup));
        disk.MakeRoom();

        Assert.InRange((int)again["duplicates"]!, 1, second.Count - 1);
        Assert.Equal("the last export", File.ReadAllText(Assert.Single(Directory.GetFiles(disk.PathOf("")))));
        await AssertHoldsAsync(ledger, [.. first, .. second]);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_server_says_that_the_disk_is_full_and_goes_on_by_itself_once_there_is_room(bool logIsFullToo)
    {
        await using var disk = await SmallDisk.MountAsync();
        var (ledger, acknowledged, refused) = (disk.PathOf("ledger"), insurer.Events(500), insurer.Events(2_000));
        var key = (await Tool.RunAsync("keys", "add", "test", "--role", "write", "--ledger", ledger)).Succeeded().Output.Trim();
        await using var node = new Node("node", ledger, bus: null, key, LogFile.Create("full-disk.log"));
        await node.StartAsync();
        Answer? refusal;
        try
        {
            Assert.Equal(HttpStatusCode.OK, (await PostAsync(acknowledged))?.Status);
            disk.Fill();

            // A table that cannot grow fails one statement. A write-ahead log that cannot grow brings PostgreSQL down.
            if (logIsFullToo)
            {
                await PostgresServer.ExecuteAsync(
                    $"Host={ledger}/claimsledger/postgres;Username=claimsledger;Database=postgres", NextLogFile);
            }

            refusal = await PostAsync(refused);
            disk.MakeRoom();

            await Patience.UntilAsync("the events are taken", async () => await PostAsync(refused) is { Status: HttpStatusCode.OK });
            await node.ReserveAsync(acknowledged.Count + refused.Count);
        }
        finally
        {
            // The last command out stops the folder's server, which a killed node cannot do.
            await node.KillAsync();
            await Tool.RunAsync("migrate", "--ledger", ledger);
        }

        await AssertHoldsAsync(ledger, [.. acknowledged, .. refused]);
        Assert.Equal(HttpStatusCode.ServiceUnavailable, refusal?.Status);
        Assert.Matches(NoRoom, (string)refusal!.Body["detail"]!);

        Task<Answer?> PostAsync(List<Event> events) => node.PostAsync(events.Select(e => e.ToJson()));
    }

    private static void AssertFull(ToolRun run)
    {
        TestContext.Current.TestOutputHelper!.WriteLine(run.Error);
        Assert.Matches(NoRoom, run.Error);
        Assert.DoesNotContain("   at ", run.Error, StringComparison.Ordinal);
        Assert.Equal(1, run.ExitCode);
    }

    private static async Task AssertHoldsAsync(string address, List<Event> expected)
    {
        await using var ledger = await PostgresServer.OpenAsync(address);
        var cancellation = TestContext.Current.CancellationToken;
        var stored = await ledger.Events.AllAsync(null, cancellation)
            .Select(e => Claims.EventJson.ToJson(e.Event)).ToListAsync(cancellation);
        Assert.Equal(expected, stored.Select(Event.Parse).OrderBy(e => e.EventId, StringComparer.Ordinal));
        Assert.Equal(0, (await ledger.Projection.VerifyAsync(progress: null, cancellation)).DifferenceCount);
    }

    private string FileOf(List<Event> events) => scratch.Write("events.jsonl", Event.ToJsonLines(events));
}
