using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using ClaimsLedger.Claims;
using static System.FormattableString;

namespace ClaimsLedger.Reserving;

/// <summary>Weights or an override for some origins. Of those that cover a segment's origin, the last stands.</summary>
internal sealed record UltimateSelection
{
    public const double WeightTolerance = 1e-9;

    private static readonly JsonSerializerOptions Strict =
        ResultJson.Configure(new JsonSerializerOptions { UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow });

    private static readonly string[] Keys = ["segment", "origins", "latest", "weights", "ultimate", "reason"];

    public static Assumption<IReadOnlyList<UltimateSelection>> Assumption { get; } = new(
        "selections",
        "For the method selected: weights of methods, or an ultimate with a reason, by segment and origin",
        """a list such as [{"weights": {"multi-state": 1}}, {"latest": 1, "weights": {"cape-cod": 1}}]""",
        [],
        Read,
        selections => selections.Count == 0 ? null : JsonSerializer.SerializeToNode(selections, Strict));

    /// <summary>Null covers every segment.</summary>
    public string? Segment { get; init; }

    /// <summary>With neither these nor <see cref="Latest"/>, it covers every origin.</summary>
    public IReadOnlyList<string>? Origins { get; init; }

    /// <summary>So many of the newest origins, whichever they are at the valuation.</summary>
    public int? Latest { get; init; }

    public IReadOnlyDictionary<string, double>? Weights { get; init; }

    public double? Ultimate { get; init; }

    public string? Reason { get; init; }

    public bool BearsOn(string? segment) => (Segment ?? segment) == segment;

    public bool Covers(IReadOnlyList<string> origins, int row) =>
        Origins?.Contains(origins[row]) ?? (Latest is null || row >= origins.Count - Latest);

    private static bool Read(JsonNode given, out IReadOnlyList<UltimateSelection> selections)
    {
        selections = [];
        if (Reserving.Assumption.StructureOf(given) is not JsonArray items || items.Any(item => item is not JsonObject))
            return false;

        selections = [.. items.Select((item, place) => ReadOne(item!.AsObject(), place + 1))];
        return true;
    }

    private static UltimateSelection ReadOne(JsonObject item, int number)
    {
        var scope = new[] { item["segment"], item["origins"] }.OfType<JsonNode>().Select(part => Rejection.Quote(NameOf(part))).ToList();
        try
        {
            var selection = Parse(item);
            selection.RequireScope();
            selection.RequireWeightsOrUltimate();
            return selection;
        }
        catch (RefusalException refusal)
        {
            var about = scope.Count == 0 ? "" : $", for {string.Join(" in ", scope)}";
            throw Note.Of(refusal).ToRefusal(Invariant($"Number {number} of the [[selections]]{about}: "));
        }

        static string NameOf(JsonNode part) =>
            part is JsonArray list ? string.Join(", ", list.OfType<JsonNode>().Select(NameOf)) : Reserving.Assumption.TextOf(part);
    }

    private static UltimateSelection Parse(JsonObject item)
    {
        if (item.Select(pair => pair.Key).Except(Keys).FirstOrDefault() is { } unknown)
            throw Invalid($"It has no key {Rejection.Quote(unknown)}. {Spelling.Advice(unknown, Keys)}");

        // A year is as often typed as a number.
        if (item["origins"] is JsonArray origins)
            item["origins"] = new JsonArray([.. origins.Select(origin => JsonValue.Create(Reserving.Assumption.TextOf(origin ?? "")))]);
        try
        {
            return item.Deserialize<UltimateSelection>(Strict)!;
        }
        catch (JsonException e)
        {
            throw Invalid($"The value of {Rejection.Quote(e.Path?.TrimStart('$', '.'))} is of the wrong kind.");
        }
    }

    private static RefusalException Invalid(string fault) => new(RefusalCode.InvalidAssumption, fault);

    private void RequireScope()
    {
        if (Origins is not null && Latest is not null)
            throw Invalid("Give 'origins' or 'latest', not both.");
        if (Origins is [] || Latest < 1)
            throw Invalid("It covers no origin.");
    }

    private void RequireWeightsOrUltimate()
    {
        if ((Weights is null) == (Ultimate is null))
            throw Invalid("Give either 'weights' or an 'ultimate'.");

        if (Weights is null)
        {
            if (Origins is not [_])
                throw Invalid("An ultimate is that of one origin. Name it in 'origins'.");
            if (Ultimate is not (>= -1e18 and <= 1e18))
                throw Invalid("The ultimate is too large to be one.");
            if (string.IsNullOrWhiteSpace(Reason))
                throw new RefusalException(RefusalCode.MissingReason, "An override needs a reason.");
            return;
        }

        foreach (var (method, weight) in Weights)
        {
            SelectedMethod.Weighable(method);
            if (weight is not (>= 0 and <= 1))
            {
                throw new RefusalException(
                    RefusalCode.InvalidWeights, Invariant($"The weight of {method} is {weight}, but must be from 0 to 1."));
            }
        }

        var sum = Weights.Values.Sum();
        if (Math.Abs(sum - 1) > WeightTolerance)
        {
            throw new RefusalException(
                RefusalCode.InvalidWeights, Invariant($"The weights add up to {sum:0.##########}, but must add up to 1."));
        }
    }
}
