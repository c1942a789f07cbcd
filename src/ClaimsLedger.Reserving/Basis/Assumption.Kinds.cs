using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

public abstract partial class Assumption
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    internal static Assumption<double> Number(string name, string description, double fallback, double min, double max) => new(
        name,
        description,
        string.Create(Invariant, $"a number from {min} to {max}"),
        fallback,
        (JsonNode given, out double value) =>
            double.TryParse(TextOf(given), NumberStyles.Float, Invariant, out value) && value >= min && value <= max,
        value => value);

    internal static Assumption<int> WholeNumber(string name, string description, int fallback, int min, int max) => new(
        name,
        description,
        string.Create(Invariant, $"a whole number from {min} to {max}"),
        fallback,
        (JsonNode given, out int value) =>
            int.TryParse(TextOf(given), NumberStyles.Integer, Invariant, out value) && value >= min && value <= max,
        value => value);

    internal static Assumption<bool> Switch(string name, string description, bool fallback = false) =>
        new(name, description, "true or false", fallback, (JsonNode given, out bool on) => bool.TryParse(TextOf(given), out on), on => on)
        {
            Form = AssumptionForm.Switch,
        };

    internal static Assumption<string?> Text(string name, string description, string? fallback = null) => new(
        name,
        description,
        "text",
        fallback,
        (JsonNode given, out string? value) => (value = TextOf(given)).Length > 0 && given is JsonValue,
        value => value);

    internal static Assumption<DateOnly?> Date(string name, string description) => Optional(new Assumption<DateOnly>(
        name,
        description,
        "a date such as 2019-12-31",
        default,
        (JsonNode given, out DateOnly value) => IsoDate.TryParse(TextOf(given), out value),
        value => value.ToIso()));

    internal static Assumption<YearMonth?> Month(string name, string description) => Optional(new Assumption<YearMonth>(
        name,
        description,
        "a month such as 2019-12",
        default,
        (JsonNode given, out YearMonth value) => YearMonth.TryParse(TextOf(given), out value),
        value => value.ToString()));

    /// <summary>One of <paramref name="allowed"/>, or of all the enum's values, by its name in kebab case.</summary>
    internal static Assumption<T> Choice<T>(string name, string description, T fallback, params T[] allowed)
        where T : struct, Enum
    {
        var values = allowed.Length > 0 ? allowed : Enum.GetValues<T>();
        var names = Array.ConvertAll(values, value => value.Name());
        return new(name, description, "one of " + string.Join(", ", names), fallback, Read, value => value.Name()) { Choices = names };

        bool Read(JsonNode given, out T value)
        {
            var index = Array.FindIndex(names, choice => choice.Equals(TextOf(given), StringComparison.OrdinalIgnoreCase));
            value = index < 0 ? default : values[index];
            return index >= 0;
        }
    }

    /// <summary>The same assumption with no default: null unless it is given.</summary>
    internal static Assumption<T?> Optional<T>(Assumption<T> required)
        where T : struct
    {
        return new(required.Name, required.Description, required.Expected, null, Read, value => value is { } v ? required.Write(v) : null)
        {
            Choices = required.Choices,
            Form = required.Form,
            Replaces = required.Replaces,
        };

        bool Read(JsonNode given, out T? value) => (value = required.Read(given)).HasValue;
    }

    /// <summary>Any number of <paramref name="item"/>: a JSON array, or text with commas between the items.</summary>
    internal static Assumption<IReadOnlyList<T>> ListOf<T>(Assumption<T> item, params T[] fallback)
    {
        return new(item.Name, item.Description, $"a list, each {item.Expected}", fallback, Read, Write)
        {
            Form = AssumptionForm.List,
            SplitItems = item.SplitItems,
        };

        JsonNode Write(IReadOnlyList<T> values) => new JsonArray([.. values.Select(item.Write)]);

        bool Read(JsonNode given, out IReadOnlyList<T> values)
        {
            var split = item.SplitItems
                ?? (text => text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries));
            var items = given as JsonArray ?? split(TextOf(given)).Select(text => (JsonNode?)text);
            values = [.. items.Select(node => item.Read(node ?? "null"))];
            return true;
        }
    }

    /// <summary>The object or array that a file holds, or that a flag or a query parameter holds as text. Null if it is neither.</summary>
    internal static JsonNode? StructureOf(JsonNode given)
    {
        try
        {
            var text = TextOf(given).TrimStart();
            return text is ['{' or '[', ..] ? JsonNode.Parse(text, documentOptions: new() { AllowDuplicateProperties = false }) : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    /// <summary>A string's text, or any other value's JSON, so that one reader serves flags and files.</summary>
    internal static string TextOf(JsonNode given) =>
        given.GetValueKind() == JsonValueKind.String ? given.GetValue<string>() : given.ToJsonString();
}
