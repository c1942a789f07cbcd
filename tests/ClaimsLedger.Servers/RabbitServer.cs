using System.Text;
using System.Text.Json;
using DotNet.Testcontainers.Builders;
using Testcontainers.RabbitMq;
using static System.FormattableString;

namespace ClaimsLedger.Servers;

/// <summary>
/// The RabbitMQ of a test run, started on first use: a private node where the server is installed, and else a container,
/// each on loopback. Register it with <c>[assembly: AssemblyFixture(typeof(RabbitServer))]</c>.
/// </summary>
public sealed class RabbitServer : IAsyncDisposable
{
    // They are made as the broker boots, since rabbitmqctl takes a second for each.
    private const int VirtualHosts = 16;
    private const string User = "tests";

    private readonly string password = Guid.NewGuid().ToString("N");
    private readonly Lazy<Task<int>> port;
    private IAsyncDisposable? server;
    private int used;

    public RabbitServer() => port = new(() => RabbitNode.IsInstalled ? StartNodeAsync() : StartContainerAsync());

    /// <summary>The private node, once it has been started, for a test that kills and restarts it. Null in a container.</summary>
    public RabbitNode? Node => server as RabbitNode;

    /// <summary>The URL of a virtual host that no other test has used.</summary>
    public async Task<string> NewVirtualHostAsync()
    {
        var number = Interlocked.Increment(ref used);
        return number <= VirtualHosts
            ? Invariant($"amqp://{User}:{password}@127.0.0.1:{await port.Value}/test-{number}")
            : throw new InvalidOperationException($"Raise {nameof(RabbitServer)}.{nameof(VirtualHosts)}.");
    }

    public ValueTask DisposeAsync() => server?.DisposeAsync() ?? ValueTask.CompletedTask;

    private string Definitions()
    {
        var names = Enumerable.Range(1, VirtualHosts).Select(number => Invariant($"test-{number}")).ToList();
        return JsonSerializer.Serialize(new
        {
            users = new[] { new { name = User, password, tags = "" } },
            vhosts = names.Select(name => new { name }),
            permissions = names.Select(vhost => new { user = User, vhost, configure = ".*", write = ".*", read = ".*" }),
        });
    }

    private async Task<int> StartNodeAsync()
    {
        var node = new RabbitNode(Definitions());
        server = node;
        await node.StartAsync();
        return node.Port;
    }

    private async Task<int> StartContainerAsync()
    {
        var container = new RabbitMqBuilder("rabbitmq:3.13-alpine")
            .WithResourceMapping(Encoding.UTF8.GetBytes(Definitions()), FilePath.Of("/etc/rabbitmq/definitions.json"))
            .WithResourceMapping(
                "load_definitions = /etc/rabbitmq/definitions.json\n"u8.ToArray(), FilePath.Of("/etc/rabbitmq/conf.d/20-tests.conf"))
            .WithCreateParameterModifier(Loopback.Bind)
            .Build();
        server = container;
        await container.StartAsync();
        return container.GetMappedPublicPort(RabbitMqBuilder.RabbitMqPort);
    }
}
