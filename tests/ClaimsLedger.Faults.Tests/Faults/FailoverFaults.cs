namespace ClaimsLedger.Faults.Tests;

/// <summary>The primary dies, and its standby is promoted. The nodes know both by their addresses, and are told nothing.</summary>
internal static class FailoverFaults
{
    /// <summary>No acknowledged event is lost, which the audit holds it to.</summary>
    public static async Task<string> PromoteSynchronousAsync(Scene scene)
    {
        var standby = await scene.Deployment.AddStandbyAsync();
        await scene.Postgres.RequireStandbyAsync();
        var (kept, unconfirmed) = (scene.Probe(), scene.Probe());
        await scene.Courier.PostAsync([Message.Of(kept)], scene.AnySite().Node);

        await standby.StopReplicatingAsync();
        var posting = scene.Courier.PostAsync([Message.Of(unconfirmed)], scene.AnySite().Node);
        await Patience.UntilAsync(
            "each node says that it is not ready",
            async () => (await Task.WhenAll(scene.Sites.Select(site => site.Node.IsNotReadyAsync("standby")))).All(said => said));
        Assert.False(posting.IsCompleted, $"{unconfirmed.EventId} was acknowledged without the standby.");

        await scene.Deployment.FailOverAsync(standby);
        Assert.Equal(1, await scene.TimesStoredAsync(kept));
        await posting;
        return $"{kept.EventId} survived, and {unconfirmed.EventId} had no receipt until the new primary stored it";
    }

    /// <summary>The nodes look only when other events have taken the lost positions. Sending again then restores the rest.</summary>
    public static async Task<string> PromoteAsynchronousAsync(Scene scene)
    {
        var standby = await scene.Deployment.AddStandbyAsync();
        await standby.StopReplicatingAsync();
        var probe = scene.Probe();
        var position = (long)(await scene.Courier.PostAsync([Message.Of(probe)], scene.AnySite().Node))["position"]!;
        await Task.WhenAll(scene.Sites.Select(site => site.Node.ReserveAsync(position)));

        foreach (var site in scene.Sites)
            site.Standby.Cut();
        var lastPosition = await scene.Deployment.FailOverAsync(standby);
        scene.Promises.Doubt();
        var (survived, listed) = (await scene.Audit.FollowSurvivorAsync(), await scene.Audit.RejectedAsync());
        Assert.Equal(0, await scene.TimesStoredAsync(probe));
        await scene.ImportAsync(scene.Extract((int)(lastPosition - survived.Count) + 1));
        foreach (var site in scene.Sites)
            site.Database.Mend();

        // This comes before anything is sent again, and so holds each node to the surviving ledger.
        foreach (var site in scene.Sites)
            await scene.Audit.CheckBalancesAsync(site.Node, lastPosition + 1);

        await scene.Courier.PublishAsync([.. scene.Promises.Events.Except(survived).Select(Message.Of)]);
        await scene.Courier.PublishAsync([.. scene.Promises.Rejections.Except(listed).Select(body => new Message(body))]);
        return Invariant($"{lastPosition - survived.Count} events were lost, {probe.EventId} among them, and their positions were taken");
    }
}
