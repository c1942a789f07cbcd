using System.Globalization;
using System.Text.Json.Nodes;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The loss ratio that the actuary expects: one for every origin, or one for each.</summary>
/// <param name="Others">That of an origin which is not listed.</param>
internal sealed record PriorLossRatios(IReadOnlyDictionary<string, double> ByOrigin, double? Others)
{
    private const string OthersKey = "default";

    public static Assumption<PriorLossRatios> Assumption { get; } = new(
        "lossRatio",
        "The expected ultimate for each unit of exposure, for all origins or by origin: 0.65 is 65% of premium",
        """a number of zero or more, or such numbers by origin, as in {"2019": 0.7, "default": 0.65}""",
        new(new Dictionary<string, double>(), 1),
        Read,
        ratios => ratios.ToJson());

    /// <summary>The exposure is itself the expected ultimate.</summary>
    public bool IsUnit => ByOrigin.Count == 0 && Others == 1;

    public double? this[string origin] => ByOrigin.TryGetValue(origin, out var ratio) ? ratio : Others;

    /// <exception cref="RefusalException">The basis gives loss ratios by origin, and none for this one.</exception>
    public static double Of(Basis basis, string origin) => basis.Get(Assumption)[origin]
        ?? throw new RefusalException(
            RefusalCode.MissingLossRatio, $"[[lossRatio]] has none for origin {origin}. Give it one, or give one as '{OthersKey}'.");

    private static bool Read(JsonNode given, out PriorLossRatios ratios)
    {
        var byOrigin = new Dictionary<string, double>();
        var entries = Reserving.Assumption.StructureOf(given) as JsonObject ?? new() { [OthersKey] = given.DeepClone() };
        foreach (var (origin, value) in entries)
        {
            var text = Reserving.Assumption.TextOf(value ?? "");
            if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var ratio) && ratio is >= 0 and <= 1e12)
                byOrigin[origin] = ratio;
        }

        var areAllValid = entries.Count > 0 && byOrigin.Count == entries.Count;
        ratios = new(byOrigin, byOrigin.Remove(OthersKey, out var others) ? others : null);
        return areAllValid;
    }

    private JsonNode? ToJson()
    {
        if (ByOrigin.Count == 0)
            return Others;

        var inOrder = ByOrigin.OrderBy(pair => pair.Key, StringComparer.Ordinal);
        var json = new JsonObject(inOrder.Select(pair => KeyValuePair.Create(pair.Key, (JsonNode?)pair.Value)));
        if (Others is { } others)
            json[OthersKey] = others;
        return json;
    }
}
