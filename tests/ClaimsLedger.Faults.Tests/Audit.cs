using System.Text;
using System.Text.Json.Nodes;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Faults.Tests;

/// <summary>Holds the ledger to what was promised, and its figures to the model. It reads the database with SQL of its own.</summary>
internal sealed class Audit(Deployment deployment, Promises promises, Findings findings)
{
    private const decimal HalfCent = 0.005m;

    // Each position's event, as it was first seen.
    private readonly List<Event> seen = [];
    private readonly RunningBook book = new();

    /// <summary>A node's live balances are the model's, at the position that the node states. This holds under traffic.</summary>
    public async Task CheckBalancesAsync(Node node, long minPosition)
    {
        var live = await node.ReserveAsync(minPosition);
        seen.AddRange(await EventsAsync(after: seen.Count));
        var claims = book.At((int)live["position"]!, seen).ToLookup(claim => claim.Status == Claim.Held);
        (string Part, string Name, decimal Expected)[] figures =
        [
            ("total", "paid", claims[false].Sum(claim => claim.Paid)),
            ("total", "caseOutstanding", claims[false].Sum(claim => claim.Outstanding)),
            ("held", "paid", claims[true].Sum(claim => claim.Paid)),
            ("held", "claims", claims[true].Count()),
        ];
        foreach (var (part, name, expected) in figures.Where(f => Math.Abs((decimal)live[f.Part]![f.Name]! - f.Expected) > HalfCent))
        {
            findings.Add(
                "wrong live balance",
                Invariant($"{node.Name} at {live["position"]}: {part}.{name} is {live[part]![name]}, not {expected}"));
        }
    }

    /// <summary>After a failover that may lose events. Those that survive must be the first ones, each in its place.</summary>
    public async Task<List<Event>> FollowSurvivorAsync()
    {
        var survived = await EventsAsync(after: 0);
        findings.AddEach("moved from its position", seen.Zip(survived).Where(pair => pair.First != pair.Second));
        book.Forget();
        seen.Clear();
        seen.AddRange(survived);
        return survived;
    }

    public async Task VerifyAsync()
    {
        if (await Tool.RunAsync(deployment.Command("verify")) is { ExitCode: not 0 } run)
            findings.Add("verify failed", run.Error.Trim());
    }

    /// <summary>Everything, once the traffic has stopped.</summary>
    public async Task CheckAllAsync()
    {
        // What is still missing after this is reported below, by name.
        await Patience.ComesTrueAsync(async () =>
            await deployment.Postgres.ScalarAsync<long>("select position from claimsledger.status") >= promises.Events.Count
            && !promises.Rejections.Except(await RejectedAsync()).Any());

        var position = await CheckEventsAsync();
        await VerifyAsync();
        await CheckClaimsAsync();
        await CheckReservesAsync(position);
    }

    public Task<List<string>> RejectedAsync() => deployment.Postgres.RowsAsync(
        "select body from claimsledger.rejected_messages", row => Encoding.UTF8.GetString(row.GetFieldValue<byte[]>(0)));

    private async Task<int> CheckEventsAsync()
    {
        var (stored, rejected) = (await EventsAsync(after: 0), await RejectedAsync());
        findings.AddEach("acknowledged and lost", promises.Events.Except(stored).Select(e => e.ToJson()));
        findings.AddEach("stored and never sent", stored.Except(promises.Events).Select(e => e.ToJson()));
        findings.AddEach("stored more than once", stored.CountBy(e => $"{e.Source}/{e.EventId}").Where(count => count.Value > 1));
        findings.AddEach("moved from its position", seen.Where((e, i) => e != stored.ElementAtOrDefault(i)).Select(e => e.ToJson()));
        findings.AddEach("bad message not listed", promises.Rejections.Except(rejected));
        findings.AddEach("good message rejected", rejected.Except(promises.Rejections));
        var entries = rejected.CountBy(body => body);
        findings.AddEach("listed more often than sent", entries.Where(count => count.Value > promises.TimesPublished(count.Key)));
        return stored.Count;
    }

    private async Task CheckClaimsAsync()
    {
        var expected = Claim.All(promises.Events);
        var projected = await deployment.Postgres.RowsAsync(
            "select claim_id, status, paid, outstanding, reopenings, hold from claimsledger.claims",
            row => row.IsDBNull(5)
                ? new Claim(row.GetString(0), row.GetString(1), row.GetDecimal(2), row.GetDecimal(3), row.GetInt32(4))
                : Claim.HeldWith(row.GetString(0), row.GetDecimal(2)));
        findings.AddEach("claim of the model not in the ledger", expected.Except(projected));
        findings.AddEach("claim of the ledger not in the model", projected.Except(expected));
    }

    // The fresh figure comes from the senders' own record of the events, and from no database.
    private async Task CheckReservesAsync(long position)
    {
        var fresh = await Tool.JsonAsync("reserve", "--events", deployment.FileOf(promises.Events));
        Assert.True((double)fresh["total"]!["ibnr"]! > 0, "No model could be fitted, so equal reserves would show little.");
        foreach (var node in deployment.Sites.Select(site => site.Node))
        {
            var live = await node.ReserveAsync(position);
            foreach (var part in (string[])["asOf", "total", "origins", "cashFlows", "held"])
            {
                if (!JsonNode.DeepEquals(live[part], fresh[part]!))
                    findings.Add($"wrong live {part}", $"{node.Name} has {Start(live[part])}, not {Start(fresh[part])}");
            }
        }

        static string Start(JsonNode? json) => string.Concat((json?.ToJsonString() ?? "nothing").Take(200));
    }

    private Task<List<Event>> EventsAsync(long after) => deployment.Postgres.RowsAsync(
        "select event::text from claimsledger.events where position > $1 order by position", row => Event.Parse(row.GetString(0)), after);
}
