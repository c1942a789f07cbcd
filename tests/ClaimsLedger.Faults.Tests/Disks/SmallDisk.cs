using ClaimsLedger.Testing;

namespace ClaimsLedger.Faults.Tests;

/// <summary>A file system in memory that a test can fill without harm to the machine's.</summary>
internal sealed class SmallDisk : IAsyncDisposable
{
    private const int Megabytes = 128;

    private readonly ScratchFolder mountPoint;

    private SmallDisk(ScratchFolder mountPoint) => this.mountPoint = mountPoint;

    /// <summary>Skips the test where one may not be mounted.</summary>
    public static async Task<SmallDisk> MountAsync()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "A small file system is mounted on Linux only.");
        var folder = new ScratchFolder();
        var mount = await Programs.RunAsync("mount", "-t", "tmpfs", "-o", Invariant($"size={Megabytes}m,mode=0711"), "tmpfs", folder.Root);
        if (mount.ExitCode == 0)
            return new SmallDisk(folder);

        folder.Dispose();
        Assert.Skip($"A small file system cannot be mounted here: {mount.Error.Trim()}");
        return null;
    }

    public string PathOf(string name) => mountPoint.PathOf(name);

    /// <summary>Takes all the room but <paramref name="bytesLeft"/>.</summary>
    public void Fill(int bytesLeft = 0)
    {
        Assert.Equal(Megabytes << 20, new DriveInfo(mountPoint.Root).TotalSize);
        using var ballast = File.OpenHandle(PathOf("ballast"), FileMode.Create, FileAccess.Write);
        Assert.Throws<IOException>(() => RandomAccess.Write(ballast, new byte[Megabytes << 20], fileOffset: 0));
        RandomAccess.SetLength(ballast, RandomAccess.GetLength(ballast) - bytesLeft);
    }

    public void MakeRoom() => File.Delete(PathOf("ballast"));

    public async ValueTask DisposeAsync()
    {
        (await Programs.RunAsync("umount", "--lazy", mountPoint.Root)).Succeeded();
        mountPoint.Dispose();
    }
}
