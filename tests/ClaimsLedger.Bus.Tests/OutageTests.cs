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
    public async Task A_wrong_password_fails_the_health_check_and_is_not_logged()
    {
        var wrong = new UriBuilder(Broker) { Password = "s3cret-word" }.Uri.AbsoluteUri;

        await using var node = await BusNode.StartAsync(Database, wrong, waitUntilReady: false);

        await node.LogsAsync("ACCESS_REFUSED");
        Assert.Equal(HealthStatus.Unhealthy, await node.HealthAsync());
        Assert.DoesNotContain(node.Log, line => line.Contains("s3cret-word", StringComparison.Ordinal));
    }
}
