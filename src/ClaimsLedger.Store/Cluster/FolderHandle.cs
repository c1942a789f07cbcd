using System.ComponentModel;
using System.Runtime.InteropServices;

namespace ClaimsLedger.Store;

/// <summary>An open folder on Linux or macOS, and its advisory lock. .NET's own file API opens no folders.</summary>
internal sealed partial class FolderHandle : FolderLock
{
    private const int Shared = 1, Exclusive = 2, NoWait = 4, Release = 8;

    private static readonly int WouldBlock = OperatingSystem.IsLinux() ? 11 : 35;

    private readonly string path;
    private readonly int descriptor;
    private nint folder;

    public FolderHandle(string path)
    {
        this.path = path;
        folder = OpenDir(path);
        descriptor = folder != 0 ? DirFd(folder) : throw LastError();
    }

    /// <summary>On Linux, a name for the folder within this process that is short and plain enough for a socket's address.</summary>
    public string ShortPath => OperatingSystem.IsLinux() ? FormattableString.Invariant($"/proc/self/fd/{descriptor}") : path;

    public override bool TryLock(bool exclusive) =>
        Flock(descriptor, (exclusive ? Exclusive : Shared) | NoWait) == 0
        || (Marshal.GetLastPInvokeError() == WouldBlock ? false : throw LastError());

    public override void Dispose()
    {
        if (folder == 0)
            return;

        // Closing alone would leave the lock with any child process that is just being started.
        _ = Flock(descriptor, Release);
        _ = CloseDir(folder);
        folder = 0;
    }

    private LedgerException LastError() => new($"Cannot use {path}: {new Win32Exception(Marshal.GetLastPInvokeError()).Message}.");

    [LibraryImport("libc", EntryPoint = "opendir", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint OpenDir(string path);

    [LibraryImport("libc", EntryPoint = "dirfd")]
    private static partial int DirFd(nint folder);

    [LibraryImport("libc", EntryPoint = "closedir")]
    private static partial int CloseDir(nint folder);

    [LibraryImport("libc", EntryPoint = "flock", SetLastError = true)]
    private static partial int Flock(int descriptor, int operation);
}
