using System.Diagnostics.CodeAnalysis;
using System.Net.Mime;
using ClaimsLedger.Store;
using MassTransit;
using MassTransit.Serialization;

namespace ClaimsLedger.Bus;

/// <summary>
/// Has MassTransit carry bodies without reading them, whatever their content type. Its own readers turn a blank amount into
/// zero and "12,50" into 1250, and send a body that is not JSON to an error queue.
/// </summary>
internal sealed class UntouchedBytes : ISerializerFactory, IMessageSerializer, IMessageDeserializer
{
    public ContentType ContentType { get; } = new(MediaTypeNames.Application.Json);

    public IMessageSerializer CreateSerializer() => this;

    public IMessageDeserializer CreateDeserializer() => this;

    public MessageBody GetMessageBody<T>(SendContext<T> context)
        where T : class => throw new NotSupportedException("Nothing is sent through MassTransit.");

    public MessageBody GetMessageBody(string text) => new StringMessageBody(text);

    public ConsumeContext Deserialize(ReceiveContext receiveContext) =>
        new BodyConsumeContext(
            receiveContext, new Delivery(new IncomingMessage(receiveContext.Body.GetBytes(), receiveContext.Redelivered)));

    public SerializerContext Deserialize(MessageBody body, Headers headers, Uri? destinationAddress = null) =>
        new Delivery(new IncomingMessage(body.GetBytes(), redelivered: false));

    public void Probe(ProbeContext context) => context.CreateScope("untouched-bytes");

    /// <summary>It shows none of the sender's headers: a batch would drop a second message with the same id, whatever its body.</summary>
    private sealed class Delivery(IncomingMessage incoming) : BaseSerializerContext(
        SystemTextJsonMessageSerializer.Instance, new RawMessageContext(EmptyHeaders.Instance, null, default), Types)
    {
        private static readonly string[] Types = [MessageUrn.ForTypeString<IncomingMessage>()];

        public override bool TryGetMessage<T>(out T? message)
            where T : class => (message = incoming as T) is not null;

        public override bool TryGetMessage(Type messageType, [NotNullWhen(true)] out object? message) =>
            (message = messageType.IsInstanceOfType(incoming) ? incoming : null) is not null;

        // These serve to forward or reschedule a message, which the consumer never does.
        public override IMessageSerializer GetMessageSerializer() => throw new NotSupportedException();

        public override IMessageSerializer GetMessageSerializer<T>(MessageEnvelope envelope, T message) =>
            throw new NotSupportedException();

        public override IMessageSerializer GetMessageSerializer(object message, string[] messageTypes) => throw new NotSupportedException();

        public override Dictionary<string, object> ToDictionary<T>(T? message)
            where T : class => throw new NotSupportedException();
    }
}
