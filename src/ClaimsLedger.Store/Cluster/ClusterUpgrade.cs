using ClaimsLedger.Claims;
using static System.FormattableString;

namespace ClaimsLedger.Store;

/// <summary>What became of a ledger's folder. The versions are PostgreSQL's major ones.</summary>
/// <param name="Kept">Where the old cluster is, or null if there was nothing to do.</param>
public sealed record ClusterUpgrade(int From, int To, string? Kept)
{
    /// <summary>
    /// Moves a ledger in a folder to the newest PostgreSQL that is installed, by a dump and a restore. The old cluster is only
    /// read, and the new one takes its place only when it is whole.
    /// </summary>
    /// <exception cref="RefusalException">The address is not the folder of a ledger, or the ledger is in use.</exception>
    /// <exception cref="LedgerException">The PostgreSQL that made the ledger is not installed.</exception>
    public static Task<ClusterUpgrade> RunAsync(LedgerAddress address, CancellationToken cancellation) =>
        RunAsync(address, evenIfCurrent: false, cancellation);

    internal static async Task<ClusterUpgrade> RunAsync(LedgerAddress address, bool evenIfCurrent, CancellationToken cancellation)
    {
        var root = address.Folder ?? throw new RefusalException(
            RefusalCode.InvalidLedger, $"{address} is on a server, which its administrator upgrades. Give [[ledger]] a folder.");
        var folder = new LedgerFolder(root);
        var path = folder.Data;
        var (draft, whole) = (path + ".upgrading", path + ".upgraded");
        if (!Directory.Exists(path) && !Directory.Exists(whole))
            throw new RefusalException(RefusalCode.NoLedger, $"There is no ledger at {address}.");

        using var gate = folder.OpenGate();
        await gate.LockAsync(exclusive: true, cancellation);
        using var users = folder.OpenUsers();
        if (!users.TryLock(exclusive: true))
            throw new RefusalException(RefusalCode.LedgerInUse, $"The ledger at {address} is in use. Stop its servers and commands first.");

        // The last upgrade was killed between its two renames.
        if (!Directory.Exists(path))
            Directory.Move(whole, path);

        var (from, to) = (new DataFolder(folder).Version!.Value, PostgresPrograms.NewestVersion());
        if (to <= from && !evenIfCurrent)
            return new(from, from, Kept: null);

        PostgresPrograms.Find(from);
        await RemoveAsync(whole, folder);
        await RemoveAsync(draft, folder);
        await CopyAsync(folder, draft, to, cancellation);

        var kept = Enumerable.Range(1, int.MaxValue)
            .Select(number => number == 1 ? Invariant($"{path}-{from}") : Invariant($"{path}-{from}.{number}"))
            .First(name => !Directory.Exists(name));
        Directory.Move(draft, whole);
        Directory.Move(path, kept);
        Directory.Move(whole, path);
        return new(from, to, kept);
    }

    private static async Task CopyAsync(LedgerFolder folder, string draftPath, int version, CancellationToken cancellation)
    {
        PrivateFolder.Create(draftPath);
        var (old, draft) = (new DataFolder(folder), new DataFolder(draftPath, folder));
        try
        {
            await draft.InitialiseAsync(version);
            await old.EnsureRunningAsync(cancellation);
            await draft.EnsureRunningAsync(cancellation);
            await old.CopyDatabaseToAsync(draft);
        }
        finally
        {
            await Task.WhenAll(old.StopAsync(), draft.StopAsync());
        }
    }

    private static async Task RemoveAsync(string leftOver, LedgerFolder folder)
    {
        if (!Directory.Exists(leftOver))
            return;
        await new DataFolder(leftOver, folder).StopAsync();
        Directory.Delete(leftOver, recursive: true);
    }
}
