using System.Runtime.Versioning;
using System.Security.AccessControl;
using System.Security.Cryptography;
using System.Security.Principal;

namespace ClaimsLedger.Store;

/// <summary>Folders that only their owner can enter.</summary>
internal static class PrivateFolder
{
    public const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;

    /// <summary>One that is there already stays as it is.</summary>
    public static void Create(string path)
    {
        if (OperatingSystem.IsWindows())
            CreateOnWindows(path);
        else
            Directory.CreateDirectory(path, OwnerOnly);
    }

    /// <summary>A new one, whose path is short enough for a socket. The temporary folder of macOS is not.</summary>
    public static string CreateTemporary()
    {
        var parent = OperatingSystem.IsWindows() ? Path.GetTempPath() : "/tmp";
        var path = Path.Combine(parent, "claimsledger-" + RandomNumberGenerator.GetHexString(20, lowercase: true));
        Create(path);
        return path;
    }

    /// <summary>Another user may have taken the name of a temporary folder that was cleared away. Theirs cannot be listed.</summary>
    public static bool IsStillPrivate(string path)
    {
        try
        {
            var folder = new DirectoryInfo(path);
            _ = folder.GetFileSystemInfos();
            return folder is { LinkTarget: null, UnixFileMode: OwnerOnly };
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    [SupportedOSPlatform("windows")]
    private static void CreateOnWindows(string path)
    {
        if (Directory.Exists(path))
            return;
        if (Path.GetDirectoryName(path) is { } parent)
            Directory.CreateDirectory(parent);

        // The user is named, and not a group: PostgreSQL gives up an administrator's groups before it runs.
        using var user = WindowsIdentity.GetCurrent();
        const InheritanceFlags AllWithin = InheritanceFlags.ContainerInherit | InheritanceFlags.ObjectInherit;
        var access = new DirectorySecurity();
        access.SetAccessRuleProtection(isProtected: true, preserveInheritance: false);
        access.AddAccessRule(new(user.User!, FileSystemRights.FullControl, AllWithin, PropagationFlags.None, AccessControlType.Allow));
        new DirectoryInfo(path).Create(access);
    }
}
