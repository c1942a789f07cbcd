namespace ClaimsLedger.Web;

/// <summary>A component's background work. Starting it again, or leaving the page, stops what was running.</summary>
internal sealed class Errand : IDisposable
{
    private CancellationTokenSource? running;

    /// <summary>The work runs on the caller's context, so it may change the component.</summary>
    public void Start(Func<CancellationToken, Task> work, Func<Exception, Task> fail)
    {
        Dispose();
        running = new CancellationTokenSource();
        _ = RunAsync(work, fail, running.Token);
    }

    public void Dispose()
    {
        running?.Cancel();
        running?.Dispose();
        running = null;
    }

    private static async Task RunAsync(Func<CancellationToken, Task> work, Func<Exception, Task> fail, CancellationToken cancellation)
    {
        try
        {
            await work(cancellation);
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            // Nobody is waiting for it any more.
        }
        catch (Exception e)
        {
            await fail(e);
        }
    }
}
