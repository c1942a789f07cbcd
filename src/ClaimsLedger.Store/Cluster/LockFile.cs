namespace ClaimsLedger.Store;

/// <summary>The lock that comes with holding a file open, for systems that cannot lock a folder.</summary>
internal sealed class LockFile(string path) : FolderLock
{
    // Windows's sharing violation, and the EWOULDBLOCK of Linux and of macOS.
    private static readonly int[] HeldByAnother = [unchecked((int)0x80070020), 11, 35];

    private FileStream? held;

    public override bool TryLock(bool exclusive)
    {
        Dispose();
        try
        {
            held = new FileStream(path, FileMode.OpenOrCreate, FileAccess.Read, exclusive ? FileShare.None : FileShare.Read);
            return true;
        }
        catch (IOException e) when (HeldByAnother.Contains(e.HResult))
        {
            return false;
        }
    }

    public override void Dispose()
    {
        held?.Dispose();
        held = null;
    }
}
