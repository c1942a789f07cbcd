using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace ClaimsLedger.Store;

/// <summary>Where a server takes connections, if that is outside its data folder. The folder keeps a record of it.</summary>
/// <param name="Folder">The data folder that it was chosen for. A copy of that has the same record, and must not use it.</param>
/// <param name="Host">The loopback address, or the folder of a socket.</param>
internal sealed record Endpoint(string Folder, string Host, int Port)
{
    public const int UsualPort = 5432;

    private const string Record = "endpoint";

    private static readonly string Loopback = IPAddress.Loopback.ToString();

    public bool IsSocket => Host != Loopback;

    /// <summary>Null if the folder has none.</summary>
    public static Endpoint? RecordedIn(string dataFolder)
    {
        var path = Path.Combine(dataFolder, Record);
        var lines = File.Exists(path) ? File.ReadAllLines(path) : [];
        return lines is [var host, var port, .. var folder] && int.TryParse(port, CultureInfo.InvariantCulture, out var number)
            ? new(string.Join('\n', folder), host, number)
            : null;
    }

    /// <summary>For a server that is about to start. It keeps its last place if it can, since others may still look there.</summary>
    public static Endpoint Choose(string dataFolder, ClusterForm form)
    {
        if (RecordedIn(dataFolder) is { } last && last.IsFor(dataFolder) && last.IsFree())
            return last;

        Endpoint chosen = form == ClusterForm.Loopback
            ? new(dataFolder, Loopback, Bind(port: 0))
            : new(dataFolder, PrivateFolder.CreateTemporary(), UsualPort);
        File.WriteAllLines(Path.Combine(dataFolder, Record), [chosen.Host, chosen.Port.ToString(CultureInfo.InvariantCulture), dataFolder]);
        return chosen;
    }

    public bool IsFor(string dataFolder) =>
        string.Equals(Folder, dataFolder, OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase);

    /// <summary>Clears away a socket's folder, once the server has stopped and left it empty.</summary>
    public void Release()
    {
        if (IsSocket && PrivateFolder.IsStillPrivate(Host) && Directory.GetFileSystemEntries(Host) is [])
            Directory.Delete(Host);
    }

    private static int Bind(int port)
    {
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, port));
        return ((IPEndPoint)socket.LocalEndPoint!).Port;
    }

    private bool IsFree()
    {
        try
        {
            return IsSocket ? PrivateFolder.IsStillPrivate(Host) : Bind(Port) == Port;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
