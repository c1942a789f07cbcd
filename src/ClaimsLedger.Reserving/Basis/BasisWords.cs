using System.Text.Json.Nodes;

namespace ClaimsLedger.Reserving;

/// <summary>Assumptions as a reader would have them, with no JSON.</summary>
internal static class BasisWords
{
    public static string Of(JsonNode? value) => value switch
    {
        null => "not set",
        JsonArray { Count: 0 } => "none",
        JsonArray items => string.Join(items.Any(item => item is JsonObject) ? "; " : ", ", items.Select(Of)),
        JsonObject parts => string.Join(", ", parts.Select(part => $"{part.Key} {Nested(part.Value)}")),
        _ => Assumption.TextOf(value),
    };

    /// <summary>What differs between two bases, a sentence each. Of a list, only the items that came or went are named.</summary>
    public static IEnumerable<string> Changes(JsonObject before, JsonObject after) =>
        from name in before.Select(pair => pair.Key).Union(after.Select(pair => pair.Key))
        where !JsonNode.DeepEquals(before[name], after[name])
        from change in ChangesOf(before[name], after[name])
        select $"{name}: {change}";

    /// <summary>What the first basis has and the second has not, a sentence each.</summary>
    public static IEnumerable<string> Lost(JsonObject before, JsonObject after) =>
        from pair in before
        from item in Items(pair.Value).Except(Items(after[pair.Key]))
        select $"{pair.Key}: {item}.";

    private static List<string> Items(JsonNode? value) => value switch
    {
        null => [],
        JsonArray list => [.. list.Select(Of)],
        JsonObject parts => [.. parts.Select(part => $"{part.Key} {Nested(part.Value)}")],
        _ => [Of(value)],
    };

    private static string Nested(JsonNode? value) => value is JsonValue ? Of(value) : $"({Of(value)})";

    private static IEnumerable<string> ChangesOf(JsonNode? before, JsonNode? after)
    {
        if ((before ?? after) is JsonObject && (after ?? before) is JsonObject)
            return Changes(before?.AsObject() ?? [], after?.AsObject() ?? []);
        if (before is not (JsonArray or null) || after is not (JsonArray or null))
            return [$"from {Of(before)} to {Of(after)}"];

        var (old, now) = (Items(before), Items(after));
        List<string> changes = [.. old.Except(now).Select(item => $"removed {item}"), .. now.Except(old).Select(item => $"added {item}")];
        return changes.Count > 0 ? changes : [$"now {Of(after)}"];
    }
}
