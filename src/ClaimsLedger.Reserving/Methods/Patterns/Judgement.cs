using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace ClaimsLedger.Reserving;

/// <summary>A departure from the data, kept in the basis with its reason. It bears on every triangle unless it names some.</summary>
internal abstract record Judgement
{
    private static readonly JsonSerializerOptions Strict = ResultJson.Configure(new JsonSerializerOptions
    {
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        RespectRequiredConstructorParameters = true,
        RespectNullableAnnotations = true,
    });

    public string? Segment { get; init; }

    public Measure? Measure { get; init; }

    public string? Reason { get; init; }

    public bool BearsOn(string? segment, Measure measure) => (Segment ?? segment) == segment && (Measure ?? measure) == measure;

    /// <summary>A list whose items are objects in a basis file, and in a flag a short form with <c>:reason</c> after it.</summary>
    private protected static Assumption<IReadOnlyList<T>> ListOf<T>(
        string name, string description, string expected, char sign, Func<string, T?> parse, Func<T, bool> isValid)
        where T : Judgement
    {
        return Assumption.ListOf(
            new Assumption<T>(name, description, expected, null!, Read, item => JsonSerializer.SerializeToNode(item, Strict))
            {
                SplitItems = Split,
            });

        // A comma in a reason is part of it, unless what follows is an item, or a mistyped one.
        IEnumerable<string> Split(string text)
        {
            if (Assumption.StructureOf(text) is JsonArray list)
                return list.Select(item => Assumption.TextOf(item ?? "null"));

            List<string> items = [];
            foreach (var piece in text.Split(','))
            {
                if (items is [.., var last] && last.Contains(':') && !LooksLikeItem(piece))
                    items[^1] = $"{last},{piece}";
                else
                    items.Add(piece);
            }

            return items.Select(item => item.Trim().TrimEnd(',')).Where(item => item.Length > 0);
        }

        bool LooksLikeItem(string piece)
        {
            var head = piece.Split(':')[0].Trim();
            return parse(head) is not null || (head is [>= '0' and <= '9', ..] && head.Contains(sign));
        }

        bool Read(JsonNode given, out T item)
        {
            item = (Assumption.StructureOf(given) is JsonObject own ? FromObject(own) : FromText(Assumption.TextOf(given)))!;
            return item is not null && isValid(item);
        }

        T? FromText(string text) => text.Split(':', 2, StringSplitOptions.TrimEntries) is var parts && parse(parts[0]) is { } item
            ? item with { Reason = parts.ElementAtOrDefault(1) }
            : null;

        static T? FromObject(JsonNode given)
        {
            try
            {
                return given.Deserialize<T>(Strict);
            }
            catch (JsonException)
            {
                return null;
            }
        }
    }

    private protected static bool TryParseAge(string text, out int age) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out age);
}

/// <summary>The link ratio of <paramref name="Origin"/> from <paramref name="Age"/> months is left out.</summary>
internal sealed record ExcludedLink(string Origin, int Age) : Judgement
{
    public static Assumption<IReadOnlyList<ExcludedLink>> Assumption { get; } = ListOf(
        "exclude",
        "Leave out a link ratio, given as ORIGIN@AGE or ORIGIN@AGE:REASON",
        """an origin and an age in months, such as 2019@12 or {"origin": "2019", "age": 12}""",
        '@',
        text => text.Split('@') is [var origin, var months] && TryParseAge(months, out var age) ? new ExcludedLink(origin, age) : null,
        link => link.Origin.Length > 0 && link.Age > 0);
}

/// <summary>The factor from <paramref name="Age"/> months to the next age, in place of the average.</summary>
internal sealed record ChosenFactor(int Age, double Factor) : Judgement
{
    public static Assumption<IReadOnlyList<ChosenFactor>> Assumption { get; } = ListOf(
        "factors",
        "Choose the factor from an age, given as AGE=FACTOR or AGE=FACTOR:REASON",
        """an age in months and a factor above 0, such as 12=1.5 or {"age": 12, "factor": 1.5}""",
        '=',
        text => text.Split('=') is [var months, var number]
            && TryParseAge(months, out var age)
            && double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out var factor)
                ? new ChosenFactor(age, factor)
                : null,
        chosen => chosen is { Age: > 0, Factor: > 0 and <= 1e9 });

    /// <summary>Only a factor that was carried from other ages has any.</summary>
    public IReadOnlyList<FactorPart>? Parts { get; init; }

    /// <summary>Parts that do not make up the factor are from before someone changed it, and then all of it is chosen.</summary>
    public IReadOnlyList<FactorPart> PartsOver(int months)
    {
        var parts = Parts ?? [];
        var fillTheStep = parts.All(part => part is { Months: > 0, Factor: > 0 }) && parts.Sum(part => (long)part.Months) == months;
        var makeTheFactor = fillTheStep && Math.Abs(FactorPart.ProductOf(parts) / Factor - 1) < 1e-9;
        return makeTheFactor && parts.Any(part => part.Chosen) ? parts : [new(months, Factor, Chosen: true)];
    }
}
