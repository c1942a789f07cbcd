using System.Numerics;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using static System.FormattableString;

namespace ClaimsLedger.Reserving;

/// <summary>Reinsurance of each claim: an excess-of-loss layer, and then a quota share of what that leaves.</summary>
public sealed record Treaty
{
    internal const double LargestAmount = 1e15;

    private static readonly JsonSerializerOptions Strict = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        AllowDuplicateProperties = false,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false) },
    };

    /// <summary>Null covers every segment.</summary>
    public string? Segment { get; init; }

    /// <summary>Labels of any grain, such as <c>2019</c> or <c>2019-Q3</c>. Null covers every origin.</summary>
    public IReadOnlyList<string>? Origins { get; init; }

    /// <summary>Which of a claim's dates must fall in <see cref="Origins"/>. Null takes that of the view.</summary>
    public OriginBasis? OriginBasis { get; init; }

    public double? Retention { get; init; }

    /// <summary>The width of the layer. Null leaves it unlimited.</summary>
    public double? Limit { get; init; }

    /// <summary>The share that is ceded.</summary>
    public double? QuotaShare { get; init; }

    internal static Assumption<IReadOnlyList<Treaty>> Assumption { get; } = new(
        "treaties",
        "Reinsurance that differs by segment or origin",
        "a JSON list of treaties, each with a retention and perhaps a limit, or a quotaShare from 0 to 1, or both, as in "
        + """[{"segment": "motor", "origins": ["2019"], "retention": 250000, "limit": 750000, "quotaShare": 0.3}]""",
        [],
        Read,
        treaties => JsonSerializer.SerializeToNode(treaties, Strict));

    /// <summary>Its terms, as a sentence has them.</summary>
    internal string Terms => string.Join(" and ", new[]
    {
        Retention is null ? null : Invariant($"{(Limit is { } width ? Invariant($"{width:#,0.##}") : "all")} above {Retention:#,0.##}"),
        QuotaShare is null ? null : Invariant($"a {100 * QuotaShare:0.####}% quota share"),
    }.OfType<string>());

    private bool IsValid =>
        (Retention is not null || QuotaShare is not null)
        && (Limit is null || Retention is not null)
        && Retention is null or (>= 0 and <= LargestAmount)
        && Limit is null or (>= 0 and <= LargestAmount)
        && QuotaShare is null or (>= 0 and <= 1)
        && Origins is null or [_, ..];

    /// <summary>What is kept of one claim's total: booked money as a decimal, or simulated money as a double.</summary>
    internal T Net<T>(T gross)
        where T : INumber<T>
    {
        var aboveRetention = Retention is { } retention ? T.Max(gross - T.CreateChecked(retention), T.Zero) : T.Zero;
        var inLayer = Limit is { } limit ? T.Min(aboveRetention, T.CreateChecked(limit)) : aboveRetention;
        var afterLayer = gross - inLayer;
        return QuotaShare is { } share ? afterLayer * (T.One - T.CreateChecked(share)) : afterLayer;
    }

    private static bool Read(JsonNode given, out IReadOnlyList<Treaty> treaties)
    {
        treaties = [];
        try
        {
            // A flag or a query parameter holds the list as text.
            if (JsonNode.Parse(Reserving.Assumption.TextOf(given)) is not JsonArray items || items.Any(item => item is not JsonObject))
                return false;
            treaties = [.. items.Select(item => WithLabelsAsText(item!).Deserialize<Treaty>(Strict)!)];
            return treaties.All(treaty => treaty.IsValid);
        }
        catch (Exception e) when (e is JsonException or ArgumentException or InvalidOperationException)
        {
            return false;
        }
    }

    // A year is as often written as a number.
    private static JsonNode WithLabelsAsText(JsonNode treaty)
    {
        if (treaty["origins"] is JsonArray labels)
            treaty["origins"] = new JsonArray([.. labels.Select(label => JsonValue.Create(Reserving.Assumption.TextOf(label ?? "null")))]);
        return treaty;
    }
}
