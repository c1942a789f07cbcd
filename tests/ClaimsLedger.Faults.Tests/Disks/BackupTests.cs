using System.Net;
using System.Text.Json.Nodes;
using ClaimsLedger.Servers;
using ClaimsLedger.Store;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Faults.Tests;

/// <summary>The documented ways to back up, on a ledger that is taking events and that has a close, a key and a rejected message.</summary>
public sealed class BackupTests
{
    private static readonly string[] Kept = ["/api/v1/closes", "/api/v1/rejected"];

    private readonly Insurer insurer = new("C", new Random(1));
    private readonly LogFile log = LogFile.Create("backup.log");

    [Fact]
    public async Task A_dump_taken_under_traffic_and_an_archive_of_the_folder_each_restore_a_ledger_that_serves()
    {
        Assert.SkipUnless(PostgresServer.IsInstalled, "PostgreSQL's server programs are not installed.");
        using var scratch = new ScratchFolder();
        var (folder, dump, archive) = (scratch.PathOf("ledger"), scratch.PathOf("ledger.dump"), scratch.PathOf("ledger.tar"));
        var fromArchive = Directory.CreateDirectory(scratch.PathOf("restored")).FullName;
        var (sent, cancellation) = (insurer.Events(1_500), TestContext.Current.CancellationToken);
        string key;
        JsonNode[] documents;
        await using (var ledger = await PostgresServer.OpenAsync(folder))
        {
            await Tool.JsonAsync("import", scratch.Write("events.jsonl", Event.ToJsonLines(sent)), "--ledger", folder);
            await Tool.JsonAsync("close", "2024-11", "--ledger", folder);
            await new MessageBatch(ledger, [new IncomingMessage([.. "not json"u8], redelivered: false)]).StoreAsync(cancellation);
            key = await new ApiKeys(ledger).AddAsync("test", Role.Admin, cancellation);
            await using var node = new Node("original", folder, bus: null, key, log);
            await node.StartAsync();
            documents = await DocumentsAsync(node);

            var dumping = Programs.RunAsync(
                [PostgresServer.Program("pg_dump"), "--format", "custom", "--schema", "claimsledger", "--file", dump, .. Socket(folder)]);
            while (!dumping.IsCompleted && insurer.Events(1) is var claim)
            {
                Assert.Equal(HttpStatusCode.OK, (await node.PostAsync(claim.Select(e => e.ToJson())))?.Status);
                sent.AddRange(claim);
            }

            (await dumping).Succeeded();
        }

        (await Programs.RunAsync("tar", "-cf", archive, "-C", scratch.Root, "ledger")).Succeeded();
        (await Programs.RunAsync("tar", "-xf", archive, "-C", fromArchive, "--strip-components", "1")).Succeeded();
        await using (var server = new PostgresServer())
            Assert.InRange(await CatchUpAsync(await server.RestoreAsync(dump)), 1_500, sent.Count);

        Assert.Equal(sent.Count, await CatchUpAsync(fromArchive));

        // Senders send everything again. Returns how much of it the backup had.
        async Task<int> CatchUpAsync(string address)
        {
            await using var ledger = await PostgresServer.OpenAsync(address);
            await using var node = new Node("restored", address, bus: null, key, log);
            await node.StartAsync();
            Assert.Equal(documents, await DocumentsAsync(node), JsonNode.DeepEquals);

            var receipt = (await node.PostAsync(sent.Select(e => e.ToJson())))!.Body;
            var reserve = await node.ReserveAsync(sent.Count);
            var paid = (decimal)reserve["total"]!["paid"]! + (decimal)reserve["held"]!["paid"]!;
            var verification = await ledger.Projection.VerifyAsync(progress: null, cancellation);
            Assert.Equal(Claim.All(sent).Sum(claim => claim.Paid), paid, precision: 2);
            Assert.Equal((sent.Count, 0), (verification.Events, verification.DifferenceCount));
            return (int)receipt["duplicates"]!;
        }
    }

    private static string[] Socket(string folder) =>
        ["--host", Path.Combine(folder, "claimsledger", "postgres"), "--username", "claimsledger", "postgres"];

    private static async Task<JsonNode[]> DocumentsAsync(Node node)
    {
        var answers = await Task.WhenAll(Kept.Select(node.GetAsync));
        Assert.Contains("2024-11", answers[0]!.Body.ToJsonString(), StringComparison.Ordinal);
        Assert.Contains("not json", answers[1]!.Body.ToJsonString(), StringComparison.Ordinal);
        return [.. answers.Select(answer => answer!.Body)];
    }
}
