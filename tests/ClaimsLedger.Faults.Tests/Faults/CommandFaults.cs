using System.Diagnostics;

namespace ClaimsLedger.Faults.Tests;

internal static class CommandFaults
{
    // An import commits about 5,000 events at a time, in the order of their claims.
    private const int TwoBatches = 5_200;

    public static async Task<string> KillImportAsync(Scene scene)
    {
        var events = scene.Extract(TwoBatches);
        using (var trap = new CommitTrap(events[^1], Direction.ToServer, scene.Deployment.CommandLine))
        using (var import = Process.Start(scene.Deployment.Command("import", scene.Deployment.FileOf(events)))!)
        {
            var sprung = trap.SprungAsync();
            await Task.WhenAny(sprung, import.WaitForExitAsync());
            import.Kill();
            await import.WaitForExitAsync();
            Assert.True(sprung.IsCompletedSuccessfully, $"The last batch never came. {await import.StandardError.ReadToEndAsync()}");
            (await sprung).Dispose();
        }

        var kept = await scene.ImportAsync(events);
        Assert.InRange(kept, 1, events.Count - 1);
        return Invariant($"killed with {kept} of {events.Count} events committed, and run again");
    }

    public static async Task<string> ImportAndRebuildAsync(Scene scene)
    {
        // A rebuild would mend, and so hide, whatever the faults before it have done to the projection.
        await scene.Audit.VerifyAsync();

        var events = scene.Extract(500);
        var (importing, rebuilding) = (scene.ImportAsync(events), scene.Deployment.JsonAsync("rebuild"));

        // Meanwhile the import's own events also arrive live.
        var raced = 0;
        for (; raced < events.Count && !(importing.IsCompleted && rebuilding.IsCompleted); raced++)
            await Task.WhenAll(scene.Courier.PublishAsync([Message.Of(events[raced])]), Task.Delay(200));

        await Task.WhenAll(importing, rebuilding);
        var position = (await rebuilding)["position"];
        return Invariant($"{events.Count} events imported while {raced} of them came by bus; rebuilt to position {position}");
    }
}
