using System.Net.Mime;
using MassTransit;
using MassTransit.Serialization;

namespace Pipeline.Workers.Bus;

/// <summary>Stands for a message whose body MassTransit leaves alone.</summary>
internal sealed class RawMessage;

/// <summary>
/// Makes every message a <see cref="RawMessage"/>, whatever its content type, headers and body. MassTransit's own readers take "12,50"
/// for 1250 and a missing field for zero, so the consumers read the bytes themselves.
/// </summary>
internal sealed class RawMessages : ISerializerFactory, IMessageDeserializer
{
    private static readonly MessageBody Nothing = new StringMessageBody("{}");

    private readonly SystemTextJsonRawMessageSerializer _json = new(RawSerializerOptions.AnyMessageType);
    private SerializerContext? _empty;

    public ContentType ContentType => _json.ContentType;

    public IMessageSerializer CreateSerializer() => _json;

    public IMessageDeserializer CreateDeserializer() => this;

    public ConsumeContext Deserialize(ReceiveContext receiveContext) =>
        new BodyConsumeContext(receiveContext, _empty ??= _json.Deserialize(Nothing, EmptyHeaders.Instance, receiveContext.InputAddress));

    public SerializerContext Deserialize(MessageBody body, Headers headers, Uri? destinationAddress = null) =>
        _json.Deserialize(Nothing, EmptyHeaders.Instance, destinationAddress);

    public MessageBody GetMessageBody(string text) => _json.GetMessageBody(text);

    public void Probe(ProbeContext context) => context.CreateScope("raw");
}

/// <summary>Sends bytes as they are, without an envelope.</summary>
internal sealed class RawBody(byte[] body, string mediaType) : IMessageSerializer
{
    public ContentType ContentType { get; } = new(mediaType);

    public MessageBody GetMessageBody<T>(SendContext<T> context)
        where T : class => new BytesMessageBody(body);
}
