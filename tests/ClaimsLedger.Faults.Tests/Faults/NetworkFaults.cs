namespace ClaimsLedger.Faults.Tests;

internal static class NetworkFaults
{
    /// <summary>Cuts off one node or both, for up to three seconds: about half the time, longer than an append waits.</summary>
    public static async Task<string> CutAsync(Scene scene, Func<Site, Relay> line)
    {
        List<Relay> relays = [.. (scene.Random.Next(2) == 0 ? scene.Sites : [scene.AnySite()]).Select(line)];
        var (connections, milliseconds) = (relays.Sum(relay => relay.Cut()), scene.Random.Next(3_000));
        await Task.Delay(milliseconds);
        relays.ForEach(relay => relay.Mend());
        Assert.NotEqual(0, connections);
        return Invariant($"{connections} connection(s) of {relays.Count} node(s) reset, and none let through for {milliseconds} ms");
    }

    /// <summary>The node lives, and cannot know whether its commit went through.</summary>
    public static async Task<string> CutAfterCommitAsync(Scene scene)
    {
        var (site, probe) = (scene.AnySite(), scene.Probe());
        using var trap = new CommitTrap(probe, Direction.ToClient, site.Database);
        var posting = scene.Courier.PostAsync([Message.Of(probe)], site.Node);
        using (await trap.SprungAsync())
            Assert.Equal(1, await scene.TimesStoredAsync(probe));

        var receipt = await posting;
        return $"{site.Node.Name} never heard that {probe.EventId} was committed, and its receipt had {receipt["accepted"]} accepted";
    }
}
