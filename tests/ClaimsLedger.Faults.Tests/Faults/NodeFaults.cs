using System.Text;
using ClaimsLedger.Servers;

namespace ClaimsLedger.Faults.Tests;

internal static class NodeFaults
{
    public static async Task<string> KillAsync(Scene scene)
    {
        var node = scene.AnySite().Node;
        await node.KillAsync();
        await node.StartAsync();
        return $"{node.Name} killed in a burst";
    }

    /// <summary>Kills the leader when it has written a page's claims and sums, and not yet the page's position.</summary>
    public static async Task<string> KillWhileProjectingAsync(Scene scene)
    {
        const string Waiter = """
            select application_name from pg_locks join pg_stat_activity using (pid)
            where relation = 'claimsledger.projection'::regclass and not granted and backend_xid is not null
            """;
        var leader = await Patience.ForAsync("the leader to project a page", async () =>
        {
            await using var barrier = await scene.Postgres.HoldAsync("lock claimsledger.projection in share mode");
            await scene.Courier.PublishAsync([Message.Of(scene.Probe())]);
            var name = await Patience.ForAsync(
                "a page", async () => (await scene.Postgres.RowsAsync(Waiter, row => row.GetString(0))).FirstOrDefault());

            // A node that is not the leader also projects, when it finds the projection behind.
            var site = scene.Sites.Single(site => site.Node.Name == name);
            if (!await site.Node.IsProjectingAsync())
                return null;
            await site.Node.KillAsync();
            return site;
        });

        var heir = scene.Other(leader).Node;
        await Patience.UntilAsync($"{heir.Name} takes the lead", heir.IsProjectingAsync);
        await leader.Node.StartAsync();
        return $"{leader.Node.Name} killed with a page half written, and {heir.Name} took the lead";
    }

    /// <summary>Kills the node that has taken a message from the queue, just before its commit or just after.</summary>
    public static async Task<string> KillWithMessageInHandAsync(Scene scene, bool committed)
    {
        var probe = scene.Probe();
        using var deliveries = new DeliveryCount(probe, scene.Sites.Select(site => site.Bus));
        var held = committed ? Direction.ToClient : Direction.ToServer;
        using var trap = new CommitTrap(probe, held, scene.Sites.Select(site => site.Database));

        // It is published once, with no retry, so a second delivery can only mean that the first was never acknowledged.
        await using (var broker = await AmqpClient.ConnectAsync(scene.Deployment.Broker))
            await broker.PublishAsync([Encoding.UTF8.GetBytes(probe.ToJson())]);
        scene.Promises.Queued([Message.Of(probe)]);

        var link = await trap.SprungAsync();
        var node = scene.Sites.Single(site => site.Database == link.Relay).Node;
        Assert.Equal((committed ? 1 : 0, 1), (await scene.TimesStoredAsync(probe), deliveries.Value));
        await node.KillAsync();
        link.Dispose();

        await Patience.UntilAsync($"{probe.EventId} is delivered again", () => Task.FromResult(deliveries.Value > 1));
        await node.StartAsync();
        return $"{node.Name} killed with {probe.EventId} {(committed ? "" : "not ")}committed, and the broker delivered it again";
    }

    public static async Task<string> KillBeforeReceiptAsync(Scene scene)
    {
        var (site, probe) = (scene.AnySite(), scene.Probe());
        using (var trap = new CommitTrap(probe, Direction.ToClient, site.Database))
        {
            var posting = site.Node.PostAsync([probe.ToJson()]);
            await trap.SprungAsync();
            Assert.Equal(1, await scene.TimesStoredAsync(probe));
            await site.Node.KillAsync();
            Assert.Null(await posting);
        }

        // The receipt of the second try must now say "duplicate".
        scene.Promises.Committed([probe]);
        var receipt = await scene.Courier.PostAsync([Message.Of(probe)], scene.Other(site).Node);
        await site.Node.StartAsync();
        return $"{site.Node.Name} killed with {probe.EventId} committed and no receipt; the next try had {receipt["duplicates"]} duplicate";
    }
}
