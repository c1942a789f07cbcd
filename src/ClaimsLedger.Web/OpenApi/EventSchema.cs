using System.Text.Json.Nodes;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Web;

/// <summary>
/// The JSON Schema of an event, for a sender to check against. <see cref="EventParser"/> has the last word: it also bounds
/// dates and amounts given as text, and takes a null for a field that is left out.
/// </summary>
internal static class EventSchema
{
    public const string MediaType = "application/schema+json";

    public static JsonObject Create() => new()
    {
        ["$schema"] = "https://json-schema.org/draft/2020-12/schema",
        ["title"] = "Claim event",
        ["oneOf"] = new JsonArray([.. Enum.GetValues<EventKind>().Select(Of)]),
    };

    private static (string, JsonObject) Part() => ("part", Id("A claimant, coverage or exposure within the claim"));

    private static (string, JsonObject) CostType() => ("costType", Name("The kind of money, such as indemnity or expense"));

    private static (string, JsonObject) Opening() =>
        ("opening", new() { ["type"] = "boolean", ["default"] = false, ["description"] = "An opening balance, and no development" });

    private static JsonObject Of(EventKind kind) => kind switch
    {
        EventKind.Occurred => Event(kind, "The loss happened on this date.", [], Describing()),
        EventKind.Reported => Event(kind, "The claim became known, and open.", [], Describing()),
        EventKind.AttributesChanged =>
            Event(kind, "Sets attributes from this date on.", ["attributes"], ("attributes", Attributes(least: 1))),
        EventKind.CaseEstimateChanged => WithOneOf(
            Event(
                kind,
                "Sets the estimate of what is still to pay.",
                [],
                ("outstanding", Amount("The new estimate")),
                ("incurred", Amount("Paid so far plus the new estimate")),
                ("change", Amount("The movement in the estimate")),
                Part(),
                CostType(),
                Opening()),
            ["outstanding", "incurred", "change"]),
        EventKind.Paid => Event(
            kind,
            "A payment.",
            ["amount"],
            ("amount", Amount("Negative for a recovery")),
            ("erodes", new() { ["type"] = "boolean", ["default"] = true, ["description"] = "A positive payment lowers the estimate" }),
            Part(),
            CostType(),
            Opening()),
        EventKind.Settled =>
            Event(kind, "Closes the claim, or one part of it.", [], ("amount", Amount("A final payment")), Part(), CostType(), Opening()),
        EventKind.Voided => Event(kind, "Closes the claim, or one part of it, as no liability.", [], Part(), Opening()),
        EventKind.Reopened =>
            Event(kind, "Opens a closed claim or part.", [], ("outstanding", Amount("The new estimate")), Part(), CostType(), Opening()),
        _ => Event(
            kind,
            "Another event counts as never having happened.",
            ["retracts"],
            ("retracts", Id("Its eventId, of the same source and claim"))),
    };

    private static JsonObject Event(EventKind kind, string description, string[] required, params (string Name, JsonObject Schema)[] own)
    {
        (string Name, JsonObject Schema)[] properties =
        [
            ("type", new() { ["type"] = "string", ["enum"] = new JsonArray(kind.Name()) }),
            ("source", Name($"The sending system; '{ClaimEvent.DefaultSource}' if it is left out")),
            ("eventId", Id("Unique within the source")),
            ("claimId", Id("Ledger-wide")),
            ("date", Date()),
            ("sequence", new() { ["type"] = "integer", ["description"] = "Orders a claim's events within a day" }),
            .. own,
            ("rowOrder", new() { ["type"] = "integer", ["description"] = "Written by export: the order of a file's rows" }),
            ("position", new() { ["type"] = "integer", ["description"] = "Written by export, and ignored" }),
            ("recordedAt", new() { ["type"] = "string", ["description"] = "Written by export, and ignored" }),
        ];
        return new JsonObject
        {
            ["title"] = kind.Name(),
            ["description"] = description,
            ["type"] = "object",
            ["required"] = new JsonArray(["type", "eventId", "claimId", "date", .. required]),
            ["properties"] = new JsonObject(properties.Select(property => KeyValuePair.Create(property.Name, (JsonNode?)property.Schema))),
            ["additionalProperties"] = false,
        };
    }

    private static JsonObject WithOneOf(JsonObject schema, string[] names)
    {
        schema["oneOf"] = new JsonArray([.. names.Select(name => new JsonObject { ["required"] = new JsonArray(name) })]);
        return schema;
    }

    private static (string, JsonObject)[] Describing() =>
        [("segment", Name("The reserving class")), ("currency", Name("Such as EUR")), ("attributes", Attributes(least: 0))];

    private static JsonObject Name(string description) =>
        new() { ["type"] = "string", ["pattern"] = @"\S", ["maxLength"] = EventLimits.NameLength, ["description"] = description };

    private static JsonObject Id(string description)
    {
        var schema = Name(description);
        (schema["type"], schema["minimum"]) = (new JsonArray("string", "integer"), 0);
        return schema;
    }

    private static JsonObject Date() => new()
    {
        ["type"] = "string",
        ["format"] = "date",
        ["pattern"] = "^[0-9]{4}-[0-9]{2}-[0-9]{2}$",
        ["description"] = $"The day that it took effect, from {EventLimits.EarliestDate.ToIso()} to {EventLimits.LatestDate.ToIso()}",
    };

    private static JsonObject Amount(string description) => new()
    {
        ["type"] = new JsonArray("number", "string"),
        ["pattern"] = @"^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)$",
        ["minimum"] = -EventLimits.Amount,
        ["maximum"] = EventLimits.Amount,
        ["description"] = description,
    };

    private static JsonObject Attributes(int least) => new()
    {
        ["type"] = "object",
        ["minProperties"] = least,
        ["maxProperties"] = EventLimits.Attributes,
        ["additionalProperties"] = new JsonObject
        {
            ["type"] = new JsonArray("string", "number", "boolean"),
            ["maxLength"] = EventLimits.AttributeValueLength,
        },
    };
}
