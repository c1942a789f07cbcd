using System.Text;
using ClaimsLedger.Claims;
using ClaimsLedger.Servers;
using ClaimsLedger.Store;

[assembly: AssemblyFixture(typeof(PostgresServer))]
[assembly: AssemblyFixture(typeof(RabbitServer))]

// The count of outcomes is the process's, and one test kills the broker.
[assembly: CollectionBehavior(CollectionBehavior.CollectionPerAssembly)]

namespace ClaimsLedger.Bus.Tests;

/// <summary>A test with a database and a virtual host of its own, a node that consumes, and a plain client.</summary>
public abstract class BusTest(PostgresServer postgres, RabbitServer rabbit) : IAsyncLifetime
{
    protected static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    protected PostgresServer Postgres => postgres;

    protected RabbitServer Rabbit => rabbit;

    protected string Database { get; private set; } = "";

    protected string Broker { get; private set; } = "";

    protected AmqpClient Client { get; private set; } = null!;

    protected Ledger Ledger => Node.Ledger;

    private protected BusNode Node { get; set; } = null!;

    public async ValueTask InitializeAsync()
    {
        var broker = rabbit.NewVirtualHostAsync();
        (Database, Broker) = (await postgres.NewDatabaseAsync(), await broker);
        Node = await BusNode.StartAsync(Database, Broker);
        Client = await AmqpClient.ConnectAsync(Broker);
    }

    public async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        await Client.DisposeAsync();
        await Node.DisposeAsync();
    }

    protected static byte[] Json(ClaimEvent e) => Encoding.UTF8.GetBytes(EventJson.ToJson(e));

    protected Task HoldsAsync(long events, long rejected = 0) => Eventually.TrueAsync(async () =>
        await Ledger.Events.HeadAsync(Cancellation) == events && await Ledger.Rejected.CountAsync(Cancellation) == rejected);

    /// <summary>Stops the node, and asserts how many messages it left unacknowledged.</summary>
    protected async Task AssertLeftOnQueueAsync(int messages)
    {
        await Node.DisposeAsync();
        await Eventually.TrueAsync(async () =>
            await Client.Channel.QueueDeclarePassiveAsync(ClaimEventBus.ClaimEvents, Cancellation) is { ConsumerCount: 0 } queue
            && queue.MessageCount == messages);
    }
}
