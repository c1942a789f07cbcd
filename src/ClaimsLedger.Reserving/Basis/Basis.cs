using System.Collections.Immutable;
using System.Text.Json;
using System.Text.Json.Nodes;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The assumptions that a user has set, by name. It is immutable; what it lacks takes the method's default.</summary>
public sealed class Basis
{
    // It is kept among the stored names, and is no assumption's.
    private const string FirstRelease = "0.1";

    // Kept as text, because a JsonNode is mutable and has one parent.
    private readonly ImmutableSortedDictionary<string, string> given;

    // Those that come from a close or the live basis, each with the one segment that it was set for, or null for all.
    private readonly ImmutableDictionary<string, string?> stored;

    private Basis(ImmutableSortedDictionary<string, string> given, ImmutableDictionary<string, string?> stored) =>
        (this.given, this.stored) = (given, stored);

    public static Basis Default { get; } = new(ImmutableSortedDictionary.Create<string, string>(StringComparer.Ordinal), []);

    /// <summary>The names of the assumptions that are set.</summary>
    public IEnumerable<string> Names => given.Keys;

    /// <exception cref="RefusalException">The text is not a JSON object.</exception>
    public static Basis Parse(string json)
    {
        try
        {
            var options = new JsonDocumentOptions
            {
                AllowDuplicateProperties = false,
                AllowTrailingCommas = true,
                CommentHandling = JsonCommentHandling.Skip,
            };
            return JsonNode.Parse(json, documentOptions: options) is JsonObject values
                ? Of(values)
                : throw new RefusalException(RefusalCode.InvalidBasis, "A basis must be a JSON object of assumptions by name.");
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            // An escape that is half of a surrogate pair passes the parser, and fails only when its text is read.
            throw new RefusalException(RefusalCode.InvalidBasis, $"The basis is not valid JSON: {e.Message}", e);
        }
    }

    public static Basis Of(JsonObject values) => values.Aggregate(Default, (basis, pair) => basis.With(pair.Key, pair.Value));

    /// <exception cref="RefusalException">The value given is not valid.</exception>
    internal T Get<T>(Assumption<T> assumption) =>
        given.TryGetValue(assumption.Name, out var json) ? assumption.ReadText(json) : assumption.Default;

    internal bool Has(Assumption assumption) => given.ContainsKey(assumption.Name);

    internal Basis With<T>(Assumption<T> assumption, T value) => With(assumption.Name, assumption.Write(value));

    /// <summary>Sets an assumption by name, or with null returns it to its default.</summary>
    public Basis With(string name, JsonNode? value) =>
        new(value is null ? given.Remove(name) : given.SetItem(name, value.ToJsonString()), stored.Remove(name));

    /// <summary>This basis with <paramref name="overrides"/> laid over it.</summary>
    public Basis With(Basis overrides) =>
        new(given.SetItems(overrides.given), stored.RemoveRange(overrides.Names).SetItems(overrides.stored));

    /// <summary>The same, where an override also takes the place of an assumption that it cannot be set with.</summary>
    internal Basis With(Basis overrides, IEnumerable<Assumption> assumptions)
    {
        var replaced = assumptions.Where(overrides.Has).Select(assumption => assumption.Replaces).OfType<string>();
        return replaced.Aggregate(this, (basis, name) => basis.With(name, null)).With(overrides);
    }

    /// <summary>This basis with some assumptions back at their defaults.</summary>
    internal Basis Without(params IEnumerable<Assumption> assumptions) =>
        assumptions.Aggregate(this, (basis, assumption) => basis.With(assumption.Name, null));

    /// <summary>This basis with all but some assumptions back at their defaults.</summary>
    internal Basis Only(IEnumerable<Assumption> assumptions) =>
        Names.Except(assumptions.Select(assumption => assumption.Name)).Aggregate(this, (basis, name) => basis.With(name, null));

    /// <summary>
    /// Marks it as that of a close or of the live reserve. A figure on such a basis must go on being given, so what would be
    /// refused in a user's options gets a note.
    /// </summary>
    internal Basis AsStored(string? segment = null) => new(given, Names.ToImmutableDictionary(name => name, _ => segment));

    /// <summary>Marks it as that of a close by this version of the product.</summary>
    internal Basis ClosedBy(string version) =>
        version.StartsWith(FirstRelease + ".", StringComparison.Ordinal) ? new(given, stored.SetItem(FirstRelease, null)) : this;

    /// <summary>It is that of a close by version 0.1, which must reproduce even where a rule has since been mended.</summary>
    internal bool IsOfFirstRelease => stored.ContainsKey(FirstRelease);

    internal bool IsStored(string name) => stored.ContainsKey(name);

    /// <summary>The one segment that a stored assumption was set for, or null if it was set for all.</summary>
    internal string? StoredFor(string name) => stored.GetValueOrDefault(name);

    /// <summary>Each of <paramref name="used"/> with its value, defaults included.</summary>
    /// <exception cref="RefusalException">A value given is not valid.</exception>
    internal JsonObject Resolve(IEnumerable<Assumption> used)
    {
        var resolved = new JsonObject();
        foreach (var assumption in used)
        {
            if (assumption.Resolve(this) is { } value)
                resolved.TryAdd(assumption.Name, value);
        }

        return resolved;
    }

    /// <summary>The assumptions that are set, as they were given.</summary>
    public JsonObject ToJson() => new(given.Select(pair => KeyValuePair.Create(pair.Key, JsonNode.Parse(pair.Value))));

    public override string ToString() => ToJson().ToJsonString();
}
