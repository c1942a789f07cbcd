using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using ClaimsLedger.Claims;
using JasperFx;
using JasperFx.Events;
using Marten;
using Npgsql;

namespace ClaimsLedger.Store;

/// <summary>
/// Marten's options, each spelt out. The schema that they imply is the first migration, and a test holds the two together.
/// </summary>
internal static class MartenSetup
{
    public static void Configure(StoreOptions options, NpgsqlDataSource database)
    {
        options.Connection(database);
        options.DatabaseSchemaName = "claimsledger";
        options.AutoCreateSchemaObjects = AutoCreate.None;
        options.DisableNpgsqlLogging = true;
        options.UseSystemTextJsonForSerialization(configure: json => json.Converters.Add(new EventConverter()));

        options.Events.StreamIdentity = StreamIdentity.AsString;
        options.Events.AppendMode = EventAppendMode.QuickWithServerTimestamps;
        options.Events.EnableBigIntEvents = true;
        options.Events.EnableUniqueIndexOnEventId = true;
        options.Events.UseListenNotifyForEventAppends = true;
        foreach (var kind in Enum.GetValues<EventKind>())
            options.Events.MapEventType(TypeOf(kind), kind.Name());
    }

    private static Type TypeOf(EventKind kind) => kind switch
    {
        EventKind.Occurred => typeof(Occurred),
        EventKind.Reported => typeof(Reported),
        EventKind.AttributesChanged => typeof(AttributesChanged),
        EventKind.Reopened => typeof(Reopened),
        EventKind.Paid => typeof(Paid),
        EventKind.CaseEstimateChanged => typeof(CaseEstimateChanged),
        EventKind.Settled => typeof(Settled),
        EventKind.Voided => typeof(Voided),
        EventKind.Retracted => typeof(Retracted),
        _ => throw new ArgumentOutOfRangeException(nameof(kind)),
    };

    /// <summary>An event is stored in the shape in which it is sent, and read back by the same strict parser.</summary>
    private sealed class EventConverter : JsonConverter<ClaimEvent>
    {
        public override bool CanConvert(Type typeToConvert) => typeToConvert.IsAssignableTo(typeof(ClaimEvent));

        public override ClaimEvent Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            using var json = JsonDocument.ParseValue(ref reader);
            var parsed = EventJson.Parse(JsonMarshal.GetRawUtf8Value(json.RootElement));
            return parsed.IsValid ? parsed.Event : throw new JsonException(parsed.Rejection.Message);
        }

        public override void Write(Utf8JsonWriter writer, ClaimEvent value, JsonSerializerOptions options) =>
            EventJson.Write(writer, value);
    }
}
