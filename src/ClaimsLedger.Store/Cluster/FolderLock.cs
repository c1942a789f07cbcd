namespace ClaimsLedger.Store;

/// <summary>A lock between processes. The system drops it when a process dies, however it dies.</summary>
internal abstract class FolderLock : IDisposable
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(10);

    /// <summary>An attempt that fails may lose the share that was held before it.</summary>
    public abstract bool TryLock(bool exclusive);

    public async Task LockAsync(bool exclusive, CancellationToken cancellation)
    {
        while (!TryLock(exclusive))
            await Task.Delay(Poll, cancellation);
    }

    public abstract void Dispose();
}
