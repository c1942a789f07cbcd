using System.Text.RegularExpressions;
using ClaimsLedger.Claims;
using MassTransit;
using RabbitMQ.Client;

namespace ClaimsLedger.Bus;

/// <summary>Where the broker is: one host, or several of a cluster. Its text never holds a password.</summary>
public sealed partial class BusAddress
{
    // The most that a broker can be set to allow. A message that the client refused would end its connection, again and again.
    private const uint LargestMessage = 512 << 20;

    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(20);

    // The first says who logs in, and where. RabbitMQ's client checks each host's certificate against that host's name.
    private readonly ConnectionFactory[] hosts;

    private BusAddress(ConnectionFactory[] hosts) => this.hosts = hosts;

    private IEnumerable<AmqpTcpEndpoint> Endpoints => hosts.Select(host => host.Endpoint);

    /// <exception cref="RefusalException">
    /// It is not an AMQP URL. The message does not repeat the text, which may hold a password.
    /// </exception>
    public static BusAddress Parse(string text)
    {
        try
        {
            var url = Url().Match(text).Groups;
            return new([.. url["hosts"].Value.Split(',').Select(host => HostAt(new Uri(url["login"].Value + host + url["path"].Value)))]);
        }
        catch (Exception e) when (e is FormatException or ArgumentException)
        {
            throw new RefusalException(
                RefusalCode.InvalidBus,
                "The bus's address cannot be read. Write amqp://user:password@host:5672/vhost, or amqps://, "
                + "with special characters percent-encoded and commas between several hosts.");
        }
    }

    public override string ToString()
    {
        var places = hosts.Select(host => FormattableString.Invariant($"{host.HostName}:{host.Endpoint.Port}"));
        return $"{(hosts[0].Ssl.Enabled ? "amqps" : "amqp")}://{string.Join(',', places)}/{hosts[0].VirtualHost.TrimStart('/')}";
    }

    /// <summary>A connection that is not MassTransit's, to the first host that answers.</summary>
    internal Task<IConnection> ConnectAsync(string name, CancellationToken cancellation) =>
        hosts[0].CreateConnectionAsync(new InOrder(Endpoints), name, cancellation);

    /// <param name="beforeConnecting">Each connection waits for it.</param>
    internal void ApplyTo(IRabbitMqBusFactoryConfigurator bus, Func<Task>? beforeConnecting = null) =>
        bus.Host(hosts[0].HostName, (ushort)hosts[0].Endpoint.Port, hosts[0].VirtualHost, "claimsledger", host =>
        {
            host.Username(hosts[0].UserName);
            host.Password(hosts[0].Password);
            host.Heartbeat(Heartbeat);
            host.MaxMessageSize(LargestMessage);
            host.OnRefreshConnectionFactory = factory =>
            {
                // These carry the rules of TLS. Left to itself, MassTransit takes a certificate that no known authority has signed.
                factory.EndpointResolverFactory = _ => new InOrder(Endpoints);
                return beforeConnecting?.Invoke() ?? Task.CompletedTask;
            };
        });

    private static ConnectionFactory HostAt(Uri url)
    {
        if (url is not { Scheme: "amqp" or "amqps", Host.Length: > 0, Query: "", Fragment: "" } || url.AbsolutePath.Contains('@'))
            throw new FormatException();

        var host = new ConnectionFactory
        {
            Uri = url,
            MaxInboundMessageBodySize = LargestMessage,
            RequestedHeartbeat = Heartbeat,
            AutomaticRecoveryEnabled = false,
        };

        // A URL alone lets a certificate of another name pass.
        (host.Ssl.AcceptablePolicyErrors, host.Ssl.ServerName) = (System.Net.Security.SslPolicyErrors.None, host.HostName);
        return host;
    }

    [GeneratedRegex("^(?<login>[^/]*//([^/]*@)?)(?<hosts>[^/@]*)(?<path>.*)$")]
    private static partial Regex Url();

    private sealed class InOrder(IEnumerable<AmqpTcpEndpoint> endpoints) : IEndpointResolver
    {
        public IEnumerable<AmqpTcpEndpoint> All() => endpoints;
    }
}
