using System.Net;
using System.Net.Sockets;
using ClaimsLedger.Servers;
using ClaimsLedger.Testing;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace ClaimsLedger.Bus.Tests;

public class OutageTests(PostgresServer postgres, RabbitServer rabbit) : BusTest(postgres, rabbit)
{
    private static readonly byte[][] Events = [.. UntidyClaims.Events(seed: 3, claims: 30).Select(Json)];
    private static readonly byte[] Bad = [.. "not json"u8];

    [Fact]
    public async Task Messages_wait_while_the_database_is_down()
    {
        await Postgres.SetReachableAsync(Database, false);
        await Client.PublishAsync([.. Events, Bad]);
        await Node.LogsAsync("Messages wait on the queue");
        await Node.BecomesAsync(HealthStatus.Unhealthy);

        await Postgres.SetReachableAsync(Database, true);

        await HoldsAsync(Events.Length, rejected: 1);
        await Node.BecomesAsync(HealthStatus.Healthy);
        await AssertLeftOnQueueAsync(0);
    }

    [Fact]
    public async Task A_node_that_stops_before_it_could_commit_acknowledges_nothing()
    {
        await Postgres.SetReachableAsync(Database, false);
        await Client.PublishAsync([.. Events, Bad]);
        await Node.LogsAsync("Messages wait on the queue");

        await AssertLeftOnQueueAsync(Events.Length + 1);

        await Postgres.SetReachableAsync(Database, true);
        Node = await BusNode.StartAsync(Database, Broker);
        await HoldsAsync(Events.Length, rejected: 1);
    }

    [Fact]
    public async Task A_broker_that_dies_between_delivery_and_acknowledgement_loses_and_doubles_nothing()
    {
        Assert.SkipWhen(Rabbit.Node is null, "Only a private RabbitMQ node can be killed and restarted.");
        await Postgres.SetReachableAsync(Database, false);
        await Client.PublishAsync([.. Events, Bad]);
        await Node.LogsAsync("Messages wait on the queue");

        await Rabbit.Node.KillAsync();
        try
        {
            await Postgres.SetReachableAsync(Database, true);
            await Node.LogsAsync("Connection Failed");
            Assert.Equal(HealthStatus.Unhealthy, await Node.HealthAsync());
            Assert.NotEqual(0, await Ledger.Events.HeadAsync(Cancellation));
        }
        finally
        {
            await Rabbit.Node.StartAsync();
        }

        await Node.BecomesAsync(HealthStatus.Healthy);
        await using var client = await AmqpClient.ConnectAsync(Broker);
        await client.PublishAsync(ClaimScript.Events("last", "2024-01-01 occurred").Select(Json));
        await HoldsAsync(Events.Length + 1, rejected: 1);
    }

    [Fact]
    public async Task A_queue_that_was_deleted_is_made_and_bound_again()
    {
        await Client.Channel.QueueDeleteAsync(ClaimEventBus.ClaimEvents, ifUnused: false, ifEmpty: false, cancellationToken: Cancellation);

        await Eventually.TrueAsync(
            () => Node.Log.Count(line => line.StartsWith("Consumer Ok", StringComparison.Ordinal) && line.Contains("claim-events")) == 2);

        await Client.PublishAsync(Events);
        await HoldsAsync(Events.Length);
    }

    [Fact]
    public async Task Restarts_on_a_read_only_database_count_as_no_deliveries()
    {
        await Node.DisposeAsync();
        await PostgresServer.SetReadOnlyAsync(Database, true);
        await Client.PublishAsync(Events);

        Node = await BusNode.StartAsync(Database, Broker, waitUntilReady: false);
        await Node.LogsAsync("No messages are taken");
        await AssertLeftOnQueueAsync(Events.Length);

        var first = await Client.Channel.BasicGetAsync(ClaimEventBus.ClaimEvents, autoAck: true, Cancellation);
        Assert.False(first!.Redelivered);
        Node = await BusNode.StartAsync(Database, Broker, waitUntilReady: false);
        await Node.LogsAsync("No messages are taken");
        await PostgresServer.SetReadOnlyAsync(Database, false);
        await HoldsAsync(Events.Length - 1);
    }

    [Fact]
    public async Task Of_several_hosts_the_first_that_answers_is_taken()
    {
        await Node.DisposeAsync();

        // A socket that is bound and does not listen refuses every connection.
        using var dead = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        dead.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        Node = await BusNode.StartAsync(Database, Broker.Replace("@", $"@{dead.LocalEndPoint},", StringComparison.Ordinal));

        await Client.PublishAsync(Events);
        await HoldsAsync(Events.Length);
    }

    [Fact]
    public async Task A_wrong_password_fails_the_health_check_is_not_logged_and_is_tried_again()
    {
        var wrong = new UriBuilder(Broker) { Password = "s3cret-word" }.Uri.AbsoluteUri;

        await using var node = await BusNode.StartAsync(Database, wrong, waitUntilReady: false);

        await node.LogsAsync("ACCESS_REFUSED");
        node.Log.Clear();
        await node.LogsAsync("ACCESS_REFUSED");
        Assert.Equal(HealthStatus.Unhealthy, await node.HealthAsync());
        Assert.DoesNotContain(node.Log, line => line.Contains("s3cret-word", StringComparison.Ordinal));
    }
}
