using System.Globalization;
using System.Text.Json.Nodes;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using ClaimsLedger.Store;
using Microsoft.AspNetCore.WebUtilities;

namespace ClaimsLedger.Web;

/// <summary>A request's parameters: the command line's options, in camel case. It is immutable.</summary>
internal sealed class Query
{
    private readonly KeyValuePair<string, string>[] pairs;

    private Query(KeyValuePair<string, string>[] pairs)
    {
        // PostgreSQL refuses a NUL even as something to look for.
        if (Array.Find(pairs, pair => pair.Value.Contains('\0')).Key is { } name)
            throw new RefusalException(RefusalCode.InvalidParameter, $"{Rejection.Quote(name)} holds a NUL.");
        this.pairs = pairs;
    }

    public static Query Empty { get; } = new([]);

    public IEnumerable<string> Names => pairs.Select(pair => pair.Key);

    public Selection Selection =>
        Selection.Parse(Text(Parameter.AsOf), Text(Parameter.Segment), Text(Parameter.Currency), All(Parameter.Where.Name));

    public KnownAt? KnownAt => Text(Parameter.KnownAt) is { } text ? KnownAt.Parse(text) : null;

    public Breakdown By => Breakdowns.Named(Text(Parameter.By));

    /// <summary>Names are case-sensitive, as they are in a basis file.</summary>
    public static Query Parse(string? queryString)
    {
        if (string.IsNullOrEmpty(queryString))
            return Empty;
        List<KeyValuePair<string, string>> pairs = [];
        foreach (var pair in new QueryStringEnumerable(queryString))
            pairs.Add(new(pair.DecodeName().ToString(), pair.DecodeValue().ToString()));
        return new([.. pairs]);
    }

    public static ValueTask<Query> BindAsync(HttpContext context) => new(Parse(context.Request.QueryString.Value));

    /// <summary>Sets a parameter, or with null takes it out.</summary>
    public Query With(string name, string? value) =>
        new([.. pairs.Where(pair => pair.Key != name), .. value is null ? [] : new[] { KeyValuePair.Create(name, value) }]);

    public string[] All(string name) => pairs.Length == 0 ? [] : [.. pairs.Where(pair => pair.Key == name).Select(pair => pair.Value)];

    /// <exception cref="RefusalException">It is given twice, is not one of its choices, or is required and missing.</exception>
    public string? Text(Parameter parameter) => All(parameter.Name) switch
    {
        [] => parameter.IsRequired ? throw new RefusalException(RefusalCode.InvalidParameter, $"'{parameter.Name}' is required.") : null,
        [var text] => parameter.Choices.Count == 0 || parameter.Choices.Contains(text)
            ? text
            : throw Invalid(parameter, text, $"one of {string.Join(", ", parameter.Choices)}"),
        _ => throw new RefusalException(RefusalCode.InvalidParameter, $"'{parameter.Name}' is given twice."),
    };

    public long? WholeNumber(Parameter parameter, long min = 0, long max = long.MaxValue) => Text(parameter) switch
    {
        null => null,
        var text when long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            && number >= min && number <= max => number,
        var text => throw Invalid(parameter, text, $"a whole number from {min}" + (max == long.MaxValue ? "" : $" to {max}")),
    };

    /// <summary>The name alone means true.</summary>
    public bool? Switch(Parameter parameter) => Text(parameter) switch
    {
        null => null,
        "" => true,
        var text => bool.TryParse(text, out var on) ? on : throw Invalid(parameter, text, "true or false"),
    };

    /// <summary>The assumptions that are given, laid over <paramref name="basis"/>.</summary>
    public Basis Amend(Basis basis, IEnumerable<Assumption> assumptions)
    {
        var given = assumptions.Where(assumption => Names.Contains(assumption.Name)).ToList();
        return basis.With(given.Aggregate(Basis.Default, (typed, assumption) => typed.With(assumption.Name, ValueOf(assumption))), given);
    }

    /// <summary>A misspelt parameter would otherwise give a sound-looking figure for another question.</summary>
    /// <exception cref="RefusalException">A parameter is not among <paramref name="known"/>.</exception>
    public void RefuseAllBut(IEnumerable<Parameter> known)
    {
        if (pairs.Length == 0 || Names.Except(known.Select(parameter => parameter.Name)).FirstOrDefault() is not { } unknown)
            return;
        var plain = unknown.Replace("-", "").Replace("_", "");
        var meant = known.FirstOrDefault(parameter => parameter.Name.Equals(plain, StringComparison.OrdinalIgnoreCase));
        throw new RefusalException(
            RefusalCode.UnknownParameter,
            $"{Rejection.Quote(unknown)} is not a parameter of this route. "
                + (meant is null ? "/openapi/v1.json lists them." : $"Did you mean '{meant.Name}'?"));
    }

    /// <summary>As it goes into a URL, with its <c>?</c>.</summary>
    public override string ToString() =>
        QueryString.Create(pairs.Select(pair => KeyValuePair.Create(pair.Key, (string?)pair.Value))).ToString();

    private JsonNode? ValueOf(Assumption assumption)
    {
        if (assumption.Form == AssumptionForm.List)
            return assumption.ValueOf(All(assumption.Name));
        var text = Text(Parameter.Of(assumption) with { Choices = [] });
        return text == "" && assumption.Form == AssumptionForm.Switch ? "true" : text;
    }

    private static RefusalException Invalid(Parameter parameter, string text, string expected) =>
        new(RefusalCode.InvalidParameter, $"'{parameter.Name}' is {Rejection.Quote(text)}, but must be {expected}.");
}
