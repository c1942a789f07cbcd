using System.Net;
using System.Net.Sockets;
using Docker.DotNet.Models;

namespace ClaimsLedger.Servers;

/// <summary>Keeps the tests' servers off the network.</summary>
public static class Loopback
{
    /// <summary>A port that was free a moment ago.</summary>
    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    public static bool Answers(int port)
    {
        try
        {
            using var client = new TcpClient();
            client.Connect(IPAddress.Loopback, port);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }

    /// <summary>Docker publishes a container's ports on every interface unless it is told otherwise.</summary>
    internal static void Bind(CreateContainerParameters container)
    {
        foreach (var binding in container.HostConfig!.PortBindings!.Values.SelectMany(bindings => bindings))
            binding.HostIP = IPAddress.Loopback.ToString();
    }
}
