using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// One named choice that an analysis takes. It is declared once, and from that it is a command-line flag, a query
/// parameter and a key of a basis file.
/// </summary>
public abstract partial class Assumption
{
    private protected Assumption(string name, string description, string expected)
    {
        Name = name;
        Description = description;
        Expected = expected;
    }

    /// <summary>In camel case, as in a basis file or a query.</summary>
    public string Name { get; }

    public string Flag => OptionNames.FlagOf(Name);

    public string Description { get; }

    /// <summary>What a valid value is, in words that finish "must be ...".</summary>
    public string Expected { get; }

    /// <summary>The values to choose from, if they can be listed.</summary>
    public IReadOnlyList<string> Choices { get; internal init; } = [];

    internal AssumptionForm Form { get; init; }

    /// <summary>The name of another that cannot be set with it. Laid over a basis, it takes that one's place.</summary>
    internal string? Replaces { get; init; }

    /// <summary>Cuts a flag's text into the items of a list, where not every comma parts two items.</summary>
    internal Func<string, IEnumerable<string>>? SplitItems { get; init; }

    /// <summary>How a message names it.</summary>
    internal string Mark => OptionNames.Mark(Name);

    /// <summary>The value that <paramref name="basis"/> gives, or else the default, as a basis file would hold it.</summary>
    /// <exception cref="RefusalException">The value given is not valid.</exception>
    public abstract JsonNode? Resolve(Basis basis);

    /// <summary>The value of a flag or a query parameter, which for a list may have been given several times.</summary>
    internal JsonNode ValueOf(IReadOnlyList<string> texts) => SplitItems is null || texts.Count == 1
        ? string.Join(',', texts)
        : new JsonArray([.. texts.SelectMany(SplitItems).Select(item => JsonValue.Create(item))]);
}

/// <summary>How an assumption is typed as a flag.</summary>
internal enum AssumptionForm
{
    Value,

    /// <summary>The flag alone means true.</summary>
    Switch,

    /// <summary>The flag may be repeated, or given values with commas between them.</summary>
    List,
}

/// <summary>Reads a value from JSON. A flag or query parameter arrives as a JSON string, whatever its type.</summary>
internal delegate bool AssumptionReader<T>(JsonNode given, out T value);

/// <inheritdoc/>
internal sealed class Assumption<T>(
    string name, string description, string expected, T fallback, AssumptionReader<T> read, Func<T, JsonNode?> write)
    : Assumption(name, description, expected)
{
    private const int LongText = 40;

    private readonly ConditionalWeakTable<string, StrongBox<T>> known = [];

    public T Default => fallback;

    /// <summary>The same assumption for a method that starts from another value.</summary>
    public Assumption<T> WithDefault(T value) => new(Name, Description, Expected, value, read, write) { Choices = Choices, Form = Form };

    public Assumption<T> InPlaceOf(string other) =>
        new(Name, Description, Expected, fallback, read, write) { Form = Form, Replaces = other };

    /// <summary>The same assumption, left out of a result's basis where it says nothing.</summary>
    public Assumption<T> OmittedIf(Func<T, bool> isEmpty) =>
        new(
            Name,
            Description,
            Expected,
            fallback,
            read,
            value => isEmpty(value) ? null : write(value))
        {
            Form = Form,
            SplitItems = SplitItems,
        };

    public override JsonNode? Resolve(Basis basis) => write(basis.Get(this));

    internal JsonNode? Write(T value) => write(value);

    /// <summary>Reads what a basis holds. A list may be long and is read by every fit, so each text of one is read only once.</summary>
    internal T ReadText(string json) => json.Length < LongText || typeof(T) == typeof(JsonNode)
        ? Read(JsonNode.Parse(json)!)
        : known.GetValue(json, text => new(Read(JsonNode.Parse(text)!))).Value!;

    internal T Read(JsonNode given) => read(given, out var value)
        ? value
        : throw new RefusalException(RefusalCode.InvalidAssumption, $"{Mark} is {Rejection.Quote(TextOf(given))}, but must be {Expected}.");
}
