using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using System.Text;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using ClaimsLedger.Servers;
using ClaimsLedger.Store;
using ClaimsLedger.Testing;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using RabbitMQ.Client;

namespace ClaimsLedger.Bus.Tests;

/// <summary>A claims system's own contract, as MassTransit would send it.</summary>
public sealed record PaymentMade(string EventId, string ClaimId, string Type, DateOnly Date, decimal Amount, string? Segment);

public class ConsumerTests(PostgresServer postgres, RabbitServer rabbit) : BusTest(postgres, rabbit)
{
    private const string Payment = """{"eventId":"x","claimId":"X","type":"paid","date":"2024-03-08",""";

    private static readonly byte[][] Malformed =
    [
        [], [0xFF, 0xFE, 0x00, 0x7B], [.. "{}"u8], [.. "null"u8], [.. "[1]"u8], [.. "{\"\\u0000\":\0"u8], [.. "{\"\\ud800\":1}"u8],
        Encoding.UTF8.GetBytes(Payment + "\"amount\":\"12,50\"}"),
        Encoding.UTF8.GetBytes(Payment + "\"amount\":null}"),
        Encoding.UTF8.GetBytes(Payment.Replace("2024", "0201") + "\"amount\":1}"),
        [.. """{"messageType":["urn:message:A:B"],"message":null}"""u8],
        Encoding.UTF8.GetBytes(Payment + "\"amount\":1}" + new string(' ', IncomingMessage.BodyBytes)),
    ];

    [Fact]
    public async Task Two_nodes_take_a_shuffled_and_repeated_portfolio_mixed_with_bad_messages()
    {
        List<ClaimEvent> events = [.. new PortfolioSimulator { AsOf = new DateOnly(2024, 12, 31) }.Events(3_000)];
        var repeated = UntidyClaims.ShuffledWithRepeats(events, seed: 1);
        byte[][] sent = [.. repeated.Select(Json), .. Malformed];
        new Random(1).Shuffle(sent);
        await using var second = await BusNode.StartAsync(Database, Broker);
        var outcomes = new ConcurrentDictionary<string, long>();
        using var meter = Listen(outcomes);

        await Client.PublishAsync(sent);

        await Eventually.TrueAsync(() => outcomes.Values.Sum() >= sent.Length);
        await HoldsAsync(events.Count, Malformed.Length);
        Assert.Equal(
            (events.Count, repeated.Count - events.Count, Malformed.Length),
            (outcomes["accepted"], outcomes["duplicate"], outcomes["rejected"]));
        var fromFile = Book.Of(ClaimFold.FoldAll(events), Selection.All, new DateOnly(2025, 1, 1)).Pooled();
        var fromBus = (await Ledger.ReadBookAsync(Selection.All, DataNeeds.MovementsOnly, null, Cancellation)).Pooled();
        Assert.Equal(((Portfolio)fromFile).Movements.Cells.ToHashSet(), ((Portfolio)fromBus).Movements.Cells.ToHashSet());

        var kept = await Task.WhenAll(
            (await Ledger.Rejected.ListAsync(null, 100, Cancellation)).Select(m => Ledger.Rejected.BodyAsync(m.Id, Cancellation)));
        Assert.Equal(Malformed.Select(Convert.ToBase64String).Order(), kept.Select(Convert.ToBase64String).Order());
        await second.DisposeAsync();
        await AssertLeftOnQueueAsync(0);
    }

    [Fact]
    public async Task No_header_of_the_sender_makes_a_message_go_missing()
    {
        var events = UntidyClaims.Events(seed: 2, claims: 20);
        var id = Guid.NewGuid().ToString();
        BasicProperties[] headers =
        [
            new() { MessageId = id, Headers = Headers(("MessageId", id)) },
            new() { ContentType = "application/vnd.masstransit+json" },
            new() { ContentType = "text/plain; charset=utf-8", MessageId = "not a guid", CorrelationId = "7" },
            new() { ContentType = ";;", ReplyTo = "nobody", Headers = Headers(("Content-Type", 5), ("empty", null)) },
            new() { ContentType = "", Headers = Headers(("Content-Type", ""), ("MT-Redelivery-Count", "many")) },
            new() { Timestamp = new AmqpTimestamp(long.MaxValue), Headers = Headers(("MT-Activity-Id", "?")) },
        ];

        foreach (var (index, properties) in headers.Index())
            await Client.PublishAsync(events.Where((_, i) => i % headers.Length == index).Select(Json), properties);

        await HoldsAsync(events.Count);
        await AssertLeftOnQueueAsync(0);
    }

    [Fact]
    public async Task A_masstransit_sender_is_understood()
    {
        var services = new ServiceCollection().AddMassTransit(registration =>
        {
            registration.DisableUsageTelemetry();
            registration.UsingRabbitMq((_, bus) => BusAddress.Parse(Broker).ApplyTo(bus));
        });
        await using var provider = services.BuildServiceProvider();
        var sender = provider.GetRequiredService<IBusControl>();
        await sender.StartAsync(Cancellation);

        var exchange = await sender.GetSendEndpoint(new Uri("exchange:claim-events"));
        var payment = new PaymentMade("e-1", "C-17", "paid", new DateOnly(2024, 3, 8), 1250.10m, null);
        await exchange.Send(payment, send => send.GetPayload<RabbitMqSendContext>().Mandatory = true, Cancellation);
        await sender.StopAsync(Cancellation);

        await HoldsAsync(1);
        var stored = Assert.Single(await Ledger.Events.OfClaimAsync("C-17", null, Cancellation));
        Assert.Equal(new Paid(1250.10m) { EventId = "e-1", ClaimId = "C-17", Date = new DateOnly(2024, 3, 8) }, stored.Event);
    }

    [Fact]
    public async Task The_queue_is_a_quorum_queue_and_a_reserve_goes_out_as_plain_json()
    {
        var channel = Client.Channel;
        var quorum = Headers(("x-queue-type", "quorum"));

        // The broker refuses a declaration that differs from what exists.
        await channel.QueueDeclareAsync(
            "claim-events", durable: true, exclusive: false, autoDelete: false, quorum, cancellationToken: Cancellation);
        await channel.ExchangeDeclarePassiveAsync("reserves-updated", Cancellation);
        await channel.ExchangeDeclareAsync("reserves-updated", "fanout", durable: true, cancellationToken: Cancellation);
        var inbox = await channel.QueueDeclareAsync(cancellationToken: Cancellation);
        await channel.QueueBindAsync(inbox, "reserves-updated", "", cancellationToken: Cancellation);

        await Node.Publisher.PublishAsync("""{"position":7}"""u8.ToArray(), Cancellation);

        var message = (await channel.BasicGetAsync(inbox, autoAck: true, Cancellation))!;
        Assert.Equal(
            ("""{"position":7}""", "application/json"), (Encoding.UTF8.GetString(message.Body.Span), message.BasicProperties.ContentType));
    }

    private static Dictionary<string, object?> Headers(params (string, object?)[] pairs) => pairs.ToDictionary();

    private static MeterListener Listen(ConcurrentDictionary<string, long> outcomes)
    {
        var listener = new MeterListener
        {
            InstrumentPublished = (instrument, self) =>
            {
                if (instrument.Name == "claimsledger.events")
                    self.EnableMeasurementEvents(instrument);
            },
        };
        listener.SetMeasurementEventCallback<long>(
            (_, count, tags, _) => outcomes.AddOrUpdate((string)tags[0].Value!, count, (_, sum) => sum + count));
        listener.Start();
        return listener;
    }
}
