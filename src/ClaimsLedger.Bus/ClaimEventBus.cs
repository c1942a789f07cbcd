using ClaimsLedger.Store;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;

namespace ClaimsLedger.Bus;

/// <summary>Connects a host's <see cref="Ledger"/> to RabbitMQ.</summary>
public static class ClaimEventBus
{
    /// <summary>The durable fanout exchange to which claims systems publish, and the quorum queue that is bound to it.</summary>
    public const string ClaimEvents = "claim-events";

    /// <summary>The durable fanout exchange to which each new live reserve is published.</summary>
    public const string ReservesUpdated = "reserves-updated";

    private const int MessagesFetched = 2_000;

    // The client has a task for each message that may be in flight, and every delivery wakes all of those that are idle.
    private const int BatchMessages = 160;
    private const int BatchesInFlight = 5;

    // Much shorter, and the commits take the processor time that the live reserve needs.
    private static readonly TimeSpan BatchTime = TimeSpan.FromMilliseconds(20);

    /// <summary>
    /// Adds the consumer, an <see cref="IReservePublisher"/>, and a health check tagged <c>ready</c>. The host
    /// must have a <see cref="Ledger"/> among its services. It starts while the broker is away, and connects when it can.
    /// </summary>
    public static IServiceCollection AddClaimEventBus(this IServiceCollection services, BusAddress address)
    {
        services.AddSingleton(address).AddSingleton<BrokerLogin>().AddSingleton<LedgerGate>();
        services.AddSingleton<IReservePublisher, ReservePublisher>();
        services.AddSingleton<Holdups>().AddHealthChecks().AddCheck<BusHealth>("bus", tags: ["ready"]);

        // Batches in hand get this long to commit. What is not acknowledged by then goes back to the queue.
        services.Configure<MassTransitHostOptions>(host =>
            (host.ConsumerStopTimeout, host.StopTimeout) = (TimeSpan.FromSeconds(3), TimeSpan.FromSeconds(10)));
        return services.AddMassTransit(registration =>
        {
            registration.DisableUsageTelemetry();

            // A tag of its own keeps MassTransit's check from being one of those that say "ready".
            registration.ConfigureHealthCheckOptions(check => check.Tags.Add("masstransit"));
            registration.AddConsumer<ClaimEventConsumer>(consumer => consumer.Options<BatchOptions>(batch =>
                batch.SetMessageLimit(BatchMessages).SetTimeLimit(BatchTime).SetConcurrencyLimit(BatchesInFlight)));
            registration.UsingRabbitMq((context, bus) =>
            {
                address.ApplyTo(bus, context.GetRequiredService<BrokerLogin>().WaitAsync);
                bus.ClearSerialization();
                bus.AddSerializer(new UntouchedBytes(), isSerializer: true);
                bus.AddDeserializer(new UntouchedBytes(), isDefault: true);

                bus.ReceiveEndpoint(ClaimEvents, queue =>
                {
                    queue.SetQuorumQueue();
                    queue.ConfigureChannel(channel => channel.UseFilter(context.GetRequiredService<LedgerGate>()));
                    queue.ConfigureConsumeTopology = false;
                    queue.PrefetchCount = MessagesFetched;
                    queue.ConcurrentMessageLimit = BatchMessages * BatchesInFlight;

                    // A message that is not stored goes back to the queue, and never to one that nobody reads.
                    queue.PublishFaults = false;
                    queue.RethrowFaultedMessages();
                    queue.ThrowOnSkippedMessages();
                    queue.ConfigureConsumer<ClaimEventConsumer>(context);
                });
            });
        });
    }
}
