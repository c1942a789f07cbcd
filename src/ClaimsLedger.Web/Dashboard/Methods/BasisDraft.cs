using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using System.Text.Json.Nodes;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Web;

/// <summary>
/// A basis as the text of a form's fields. An empty field takes the default, and a field that is left alone stays as it was.
/// </summary>
internal sealed class BasisDraft(Basis start)
{
    private readonly JsonObject given = start.ToJson();
    private readonly Dictionary<string, string> typed = [];

    public Basis Start => start;

    public bool IsEdited => typed.Count > 0;

    public string Method
    {
        get => this[ReserveBasis.Method.Name] is [_, ..] name ? name : ReservingMethods.DefaultName;
        set => this[ReserveBasis.Method.Name] = value;
    }

    /// <summary>The method's own assumptions, those of every method, and any other that is set, so that none is hidden.</summary>
    public IEnumerable<Assumption> Fields =>
        ReserveBasis.OfMethods(start.With(ReserveBasis.Method, Method)).Concat(ReserveBasis.OfEveryMethod).Concat(ViewAssumptions.All)
            .Concat(ReserveBasis.All.Where(other => given.ContainsKey(other.Name) || typed.ContainsKey(other.Name)))
            .DistinctBy(assumption => assumption.Name).ExceptBy(NotFields, assumption => assumption.Name);

    /// <summary>The method has a control of its own, and the rest are set on the page of the review.</summary>
    private static string[] NotFields =>
        [ReserveBasis.Method.Name, UltimateSelection.Assumption.Name, SegmentBases.Assumption.Name, ChosenTail.Assumption.Name];

    [AllowNull]
    public string this[string name]
    {
        get => typed.GetValueOrDefault(name) ?? TextOf(given[name]);
        set => typed[name] = value?.Trim() ?? "";
    }

    public static string DefaultOf(Assumption assumption) => TextOf(assumption.Resolve(Basis.Default));

    /// <exception cref="RefusalException">A value is not valid.</exception>
    public Basis ToBasis()
    {
        var basis = typed.Aggregate(start, (sofar, field) => sofar.With(field.Key, Parse(field.Key, field.Value)));
        ReserveAnalysis.Instance.Prepare(basis);

        // The text 0.03 is kept as the number that a basis file would hold.
        return Fields.Where(assumption => typed.GetValueOrDefault(assumption.Name) is [_, ..])
            .Aggregate(basis, (sofar, assumption) => sofar.With(assumption.Name, assumption.Resolve(basis)));
    }

    private static string TextOf(JsonNode? value) => value switch
    {
        null => "",
        JsonArray { Count: > 0 } list when list.All(item => item is JsonValue) => string.Join(", ", list.Select(TextOf)),
        _ => Assumption.TextOf(value),
    };

    private static JsonNode? Parse(string name, string text)
    {
        try
        {
            return text is "" ? null
                : text[0] is '[' or '{' ? JsonNode.Parse(text, documentOptions: new() { AllowDuplicateProperties = false })
                : text;
        }
        catch (JsonException e)
        {
            throw new RefusalException(RefusalCode.InvalidAssumption, $"'{name}' is not valid JSON: {e.Message}", e);
        }
    }
}
