using System.Text.Json.Nodes;

namespace ClaimsLedger.Web;

internal static class JsonItems
{
    /// <summary>The items of a list among a result's parameters, or none if the method gives no such list.</summary>
    public static IEnumerable<JsonNode> Items(this JsonNode parameters, string name) =>
        (parameters[name] as JsonArray ?? []).OfType<JsonNode>();
}
