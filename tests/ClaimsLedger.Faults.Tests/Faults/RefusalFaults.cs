using System.Net;
using ClaimsLedger.Servers;

namespace ClaimsLedger.Faults.Tests;

/// <summary>Servers that are up, and refuse their work.</summary>
internal static class RefusalFaults
{
    /// <summary>A node is restarted in the middle of it, and must be handed no message.</summary>
    public static async Task<string> ReadOnlyAsync(Scene scene)
    {
        var (site, probe) = (scene.AnySite(), scene.Probe());
        await PostgresServer.SetReadOnlyAsync(scene.Postgres.DirectAddress, true);
        var answer = await site.Node.PostAsync([probe.ToJson()]);
        Assert.Equal(HttpStatusCode.ServiceUnavailable, answer?.Status);
        await Patience.UntilAsync("the node says why", () => site.Node.IsNotReadyAsync("read-only"));

        await site.Node.KillAsync();
        using (var deliveries = new DeliveryCount(probe, [site.Bus]))
        {
            await scene.Courier.PublishAsync([Message.Of(probe)]);
            await site.Node.LaunchAsync();
            await Patience.UntilAsync("the node waits for the ledger", () => site.Node.IsNotReadyAsync("Messages wait"));
            Assert.Equal(0, deliveries.Value);
        }

        await PostgresServer.SetReadOnlyAsync(scene.Postgres.DirectAddress, false);
        scene.Postgres.Direct.Clear();
        return $"{site.Node.Name} answered 503, and took no message after its restart until it could write";
    }

    /// <summary>Both nodes are moved behind PgBouncer, in session mode, and then the server behind it dies.</summary>
    public static async Task<string> BehindPgBouncerAsync(Scene scene)
    {
        await using var bouncer = await PgBouncer.StartAsync(scene.Postgres, scene.Deployment.Log);
        var (site, before, during) = (scene.AnySite(), scene.Probe(), scene.Probe());
        scene.Deployment.LeadNodesTo(bouncer.Socket);
        await scene.Courier.PostAsync([Message.Of(before)], site.Node);

        await scene.Postgres.KillAsync();
        var answer = await site.Node.PostAsync([during.ToJson()]);
        Assert.Equal(HttpStatusCode.ServiceUnavailable, answer?.Status);
        await scene.Postgres.StartAsync();
        await scene.Courier.PostAsync([Message.Of(during)], site.Node);

        scene.Deployment.LeadNodesTo(scene.Postgres.Socket);
        return $"{site.Node.Name} answered 503 while PgBouncer had no server, and then stored {during.EventId} through it";
    }

    /// <summary>The alarm blocks every connection that publishes. What is on the queue must still be stored and acknowledged.</summary>
    public static async Task<string> BrokerAlarmAsync(Scene scene, RabbitAlarm alarm)
    {
        const int BeyondPrefetch = 4_500;
        var backlog = scene.Extract(BeyondPrefetch);
        foreach (var site in scene.Sites)
            site.Database.Cut();
        await scene.Courier.PublishAsync([.. backlog.Select(Message.Of)]);
        await scene.Deployment.Rabbit.SetAlarmAsync(alarm, true);
        foreach (var site in scene.Sites)
            site.Database.Mend();

        await Patience.UntilAsync("the backlog is stored", async () => await scene.TimesStoredAsync(backlog[^1]) == 1);
        await Patience.UntilAsync("a node reports the alarm", async () =>
        {
            var statuses = await Task.WhenAll(scene.Sites.Select(site => site.Node.GetAsync("/api/v1/status")));
            return statuses.Any(status => status?.Body.ToJsonString().Contains("takes no messages", StringComparison.Ordinal) == true);
        });

        await scene.Deployment.Rabbit.SetAlarmAsync(alarm, false);
        return Invariant($"{backlog.Count} messages were stored during the alarm, and it was reported");
    }
}
