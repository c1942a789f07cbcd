using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The one way in which results become JSON: camel case, absent figures left out, and nothing rounded.</summary>
public static class ResultJson
{
    internal static JsonSerializerOptions Options { get; } = Configure(new JsonSerializerOptions());

    /// <summary>Applies these conventions to options that a host has made.</summary>
    internal static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        options.PropertyNamingPolicy = JsonNamingPolicy.CamelCase;
        options.DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull;
        options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower));
        options.Converters.Add(new TrimmedDecimalConverter());
        options.Converters.Add(new YearMonthConverter());
        options.TypeInfoResolver = (options.TypeInfoResolver ?? new DefaultJsonTypeInfoResolver())
            .WithAddedModifier(NameTheView)
            .WithAddedModifier(SpellFlags);
        return options;
    }

    public static string Serialize(object result) => JsonSerializer.Serialize(result, Options);

    /// <summary>An object's properties as JSON, for a result's <c>parameters</c>.</summary>
    internal static JsonObject ToObject(object value) => JsonSerializer.SerializeToNode(value, Options)!.AsObject();

    private static void NameTheView(JsonTypeInfo type)
    {
        var claimView = type.Properties.FirstOrDefault(property => property.PropertyType == typeof(ResultView));
        if (claimView is not null && type.Properties.All(property => property.Name != "view"))
            claimView.Name = "view";
    }

    // The command line and the API give one document, and its messages name options as flags.
    private static void SpellFlags(JsonTypeInfo type)
    {
        var message = type.Properties.FirstOrDefault(property => property.Name is "message" or "reason");
        if (type.Type.IsAssignableTo(typeof(IWorded)))
            message!.Get = item => OptionNames.AsFlags(((IWorded)item).Wording);
    }

    private sealed class TrimmedDecimalConverter : JsonConverter<decimal>
    {
        public override decimal Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => reader.GetDecimal();

        public override void Write(Utf8JsonWriter writer, decimal value, JsonSerializerOptions options) =>
            writer.WriteNumberValue(Money.Trimmed(value));
    }

    private sealed class YearMonthConverter : JsonConverter<YearMonth>
    {
        public override YearMonth Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            YearMonth.TryParse(reader.GetString(), out var month) ? month : throw new JsonException("A month must be yyyy-MM.");

        public override void Write(Utf8JsonWriter writer, YearMonth value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.ToString());
    }
}
