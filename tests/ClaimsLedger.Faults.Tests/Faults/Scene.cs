namespace ClaimsLedger.Faults.Tests;

/// <summary>What a fault works with.</summary>
internal sealed class Scene(Deployment deployment, Promises promises, Courier courier, Audit audit, Random random)
{
    private readonly Insurer files = new("F", new Random(random.Next()));
    private int probes;

    public Deployment Deployment => deployment;

    public PostgresProcess Postgres => deployment.Postgres;

    public IReadOnlyList<Site> Sites => deployment.Sites;

    public Promises Promises => promises;

    public Courier Courier => courier;

    public Audit Audit => audit;

    public Random Random => random;

    public Site AnySite() => Sites[random.Next(Sites.Count)];

    public Site Other(Site site) => Sites.Single(other => other != site);

    /// <summary>New claims, for an import.</summary>
    public List<Event> Extract(int events) => files.Events(events);

    /// <summary>A payment on one of the first claims. No other traffic repeats it, so its id can be followed on the wire.</summary>
    public Event Probe()
    {
        var number = ++probes;
        var (eventId, claimId) = (Invariant($"probe-{number:D7}"), Invariant($"F{1 + (number % 100):D7}"));
        return new Event("core", eventId, claimId, "paid", Insurer.LastDay, Sequence: 2) { Amount = number / 100m };
    }

    public Task<long> TimesStoredAsync(Event e) =>
        Postgres.ScalarAsync<long>("select count(*) from claimsledger.events where claim_id = $1 and event_id = $2", e.ClaimId, e.EventId);

    /// <summary>Imports a file to its end, and returns how many of its events the ledger had.</summary>
    public async Task<int> ImportAsync(List<Event> events)
    {
        var report = await deployment.JsonAsync("import", deployment.FileOf(events));
        promises.Committed(events);
        Assert.Equal((events.Count, 0), ((int)report["accepted"]! + (int)report["duplicates"]!, (int)report["rejected"]!));
        return (int)report["duplicates"]!;
    }
}
