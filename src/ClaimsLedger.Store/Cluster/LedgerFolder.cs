using System.Security.Cryptography;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Store;

/// <summary>What lies where in the folder of a ledger, and the form and the locks of its cluster.</summary>
internal sealed class LedgerFolder
{
    private const string FormVariable = "CLAIMSLEDGER_CLUSTER";
    private const string Loopback = "loopback";
    private const string ShortSocket = "short-socket";
    private const string FormFile = "form";
    private const string PasswordFile = "password";
    private const string GateFile = "gate.lock";
    private const string UsersFile = "users.lock";

    /// <exception cref="RefusalException">The form is not one that this system has.</exception>
    public LedgerFolder(string path)
    {
        Root = path;
        Form = OperatingSystem.IsWindows() ? ClusterForm.Loopback : FormOnUnix();
        if (Form == ClusterForm.Loopback && Directory.Exists(Data) && !File.Exists(In(PasswordFile)))
        {
            throw new RefusalException(
                RefusalCode.InvalidLedger,
                $"The ledger in {path} has no password file. One that was made on Linux or macOS cannot be opened on Windows. "
                + "Move it with 'claimsledger export' or pg_dump, on the system that made it.");
        }
    }

    public string Root { get; }

    public ClusterForm Form { get; }

    /// <summary>PostgreSQL's own folder.</summary>
    public string Data => DataOf(Root);

    /// <summary>Only the loopback form has one.</summary>
    public string? Password => Form == ClusterForm.Loopback ? File.ReadAllText(In(PasswordFile)).Trim() : null;

    // Version 0.1.0 recorded none.
    private static ClusterForm UnrecordedForm => OperatingSystem.IsLinux() ? ClusterForm.SocketInFolder : ClusterForm.ShortSocket;

    private string Own => Path.GetDirectoryName(Data)!;

    public static string DataOf(string folder) => Path.Combine(folder, "claimsledger", "postgres");

    /// <summary>The lock that lets one process at a time come or go.</summary>
    public FolderLock OpenGate() => Form == ClusterForm.Loopback ? new LockFile(In(GateFile)) : new FolderHandle(Root);

    /// <summary>The lock that is shared by all the processes that are in.</summary>
    public FolderLock OpenUsers() => Form == ClusterForm.Loopback ? new LockFile(In(UsersFile)) : new FolderHandle(Own);

    /// <summary>Makes what the locks need.</summary>
    /// <exception cref="RefusalException">The folder holds something other than a ledger.</exception>
    public void Prepare()
    {
        PrivateFolder.Create(Root);
        if (Directory.Exists(Data))
            return;

        string[] folders = [Own, Data, Data + ".new", Path.Combine(Root, "lost+found")];
        string[] files = [In(FormFile), In(PasswordFile), In(GateFile), In(UsersFile)];
        var entries = Directory.GetFileSystemEntries(Root).Concat(Directory.Exists(Own) ? Directory.GetFileSystemEntries(Own) : []);
        if (!entries.All(entry => (File.Exists(entry) ? files : folders).Contains(entry)))
        {
            throw new RefusalException(
                RefusalCode.InvalidLedger, $"{Root} is not empty, and is not a ledger. Give a new or an empty folder.");
        }

        PrivateFolder.Create(Own);
    }

    /// <summary>Fixes the form of a cluster that is about to be made.</summary>
    public void RecordForm()
    {
        if (Form == ClusterForm.Loopback)
            File.WriteAllText(In(PasswordFile), RandomNumberGenerator.GetHexString(64, lowercase: true));
        if (Form != ClusterForm.SocketInFolder && RecordedForm() is "")
            File.WriteAllText(In(FormFile), Form == ClusterForm.Loopback ? Loopback : ShortSocket);
    }

    private static ClusterForm FormNamed(string name) => name switch
    {
        Loopback => ClusterForm.Loopback,
        ShortSocket => ClusterForm.ShortSocket,
        _ => throw new RefusalException(
            RefusalCode.InvalidLedger, $"{Rejection.Quote(name)} is no form of cluster. {FormVariable} takes {Loopback} or {ShortSocket}."),
    };

    private ClusterForm FormOnUnix()
    {
        if (RecordedForm() is [_, ..] recorded)
            return FormNamed(recorded);
        var chosen = Directory.Exists(Data) ? null : Environment.GetEnvironmentVariable(FormVariable);
        return chosen is [_, ..] ? FormNamed(chosen) : UnrecordedForm;
    }

    private string RecordedForm() => File.Exists(In(FormFile)) ? File.ReadAllText(In(FormFile)).Trim() : "";

    private string In(string name) => Path.Combine(Own, name);
}
