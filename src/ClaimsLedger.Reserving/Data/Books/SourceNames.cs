using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The names that a source has at any date, by which a misspelt one is told from one that chooses no claim just now.</summary>
/// <param name="conditions">The attributes whose values are kept.</param>
internal sealed class SourceNames(ClaimAttributes conditions)
{
    private readonly HashSet<string> attributes = [];
    private readonly HashSet<KeyValuePair<string, string>> values = [];

    public HashSet<string> Segments { get; } = [];

    public HashSet<string> CostTypes { get; } = [];

    /// <summary>By segment: the date of its last opening balance.</summary>
    public Dictionary<string, DateOnly> HistoryStarts { get; } = [];

    /// <summary>Each condition has been seen on some claim.</summary>
    public bool HasConditions => conditions.All(values.Contains);

    public void Add(ClaimHistory claim)
    {
        Segments.Add(claim.Segment);
        CostTypes.UnionWith(CostFilter.TypesOf(claim));
        if (claim.HistoryFrom is { } opening)
            AddHistoryStart(claim.Segment, opening);
        if (conditions.Count == 0)
            return;
        foreach (var pair in claim.Attributes.SelectMany(dated => dated.Attributes))
        {
            attributes.Add(pair.Key);
            if (conditions[pair.Key] is not null)
                values.Add(pair);
        }
    }

    public void Add(SourceNames other)
    {
        Segments.UnionWith(other.Segments);
        CostTypes.UnionWith(other.CostTypes);
        attributes.UnionWith(other.attributes);
        values.UnionWith(other.values);
        foreach (var (segment, date) in other.HistoryStarts)
            AddHistoryStart(segment, date);
    }

    public void Clear()
    {
        Segments.Clear();
        CostTypes.Clear();
        HistoryStarts.Clear();
        attributes.Clear();
        values.Clear();
    }

    public void AddHistoryStart(string segment, DateOnly date)
    {
        if (date > HistoryStarts.GetValueOrDefault(segment))
            HistoryStarts[segment] = date;
    }

    public DateOnly? HistoryStartOf(string? segment) =>
        segment is not null && HistoryStarts.TryGetValue(segment, out var date) ? date : null;

    /// <exception cref="RefusalException">There are claims, and none has ever had a condition's attribute, or its value.</exception>
    public void RequireConditions()
    {
        if (Segments.Count == 0 || HasConditions)
            return;

        var (key, value) = conditions.First(condition => !values.Contains(condition));
        var knownValues = values.Where(known => known.Key == key).Select(known => known.Value);
        var fault = attributes.Contains(key)
            ? $"No claim has {Rejection.Quote(value)} as its {Rejection.Quote(key)}. {Spelling.Advice(value, knownValues)}"
            : $"No claim has the attribute {Rejection.Quote(key)}. {Spelling.Advice(key, attributes)}";
        var comparing = key.AsSpan().ContainsAny("<>!")
            ? " [[where]] takes KEY=VALUE, and compares no amounts. To cap each claim, give [[retention]] and [[net]]."
            : "";
        throw new RefusalException(RefusalCode.UnknownAttribute, fault + comparing);
    }
}
