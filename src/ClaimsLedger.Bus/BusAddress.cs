using System.Net.Security;
using System.Security.Authentication;
using ClaimsLedger.Claims;
using MassTransit;
using RabbitMQ.Client;

namespace ClaimsLedger.Bus;

/// <summary>Where the broker is. Its text never holds a password.</summary>
public sealed class BusAddress
{
    // The most that a broker can be set to allow. A message that the client refused would end its connection, again and again.
    private const uint LargestMessage = 512 << 20;

    private readonly ConnectionFactory parts;

    private BusAddress(ConnectionFactory parts) => this.parts = parts;

    /// <exception cref="RefusalException">
    /// It is not an AMQP URL. The message does not repeat the text, which may hold a password.
    /// </exception>
    public static BusAddress Parse(string text)
    {
        try
        {
            var url = new Uri(text);
            return url is { Scheme: "amqp" or "amqps", Host.Length: > 0, Query: "", Fragment: "" } && !url.AbsolutePath.Contains('@')
                ? new(new ConnectionFactory { Uri = url })
                : throw new FormatException();
        }
        catch (Exception e) when (e is FormatException or ArgumentException)
        {
            throw new RefusalException(
                RefusalCode.InvalidBus,
                "The bus's address cannot be read. Write amqp://user:password@host:5672/vhost, or amqps://, "
                + "with special characters percent-encoded.");
        }
    }

    public override string ToString() => FormattableString.Invariant(
        $"{(parts.Ssl.Enabled ? "amqps" : "amqp")}://{parts.HostName}:{parts.Endpoint.Port}/{parts.VirtualHost.TrimStart('/')}");

    internal void ApplyTo(IRabbitMqBusFactoryConfigurator bus) =>
        bus.Host(parts.HostName, (ushort)parts.Endpoint.Port, parts.VirtualHost, "claimsledger", host =>
        {
            host.Username(parts.UserName);
            host.Password(parts.Password);
            host.Heartbeat(TimeSpan.FromSeconds(20));
            host.MaxMessageSize(LargestMessage);
            host.PublisherConfirmation = true;
            if (!parts.Ssl.Enabled)
                return;
            host.UseSsl(tls =>
            {
                // Left to itself, MassTransit takes a certificate that no known authority has signed.
                tls.EnforcePolicyErrors(
                    SslPolicyErrors.RemoteCertificateChainErrors | SslPolicyErrors.RemoteCertificateNameMismatch
                    | SslPolicyErrors.RemoteCertificateNotAvailable);
                tls.ServerName = parts.HostName;
                tls.Protocol = SslProtocols.None;
            });
        });
}
