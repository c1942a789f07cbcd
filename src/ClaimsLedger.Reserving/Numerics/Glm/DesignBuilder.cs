namespace ClaimsLedger.Reserving;

/// <summary>Spells out a model's formula over some rows. Where terms are aliased, the one that was added later gives way.</summary>
internal sealed class DesignBuilder<TRow>
{
    private readonly IReadOnlyList<TRow> rows;
    private readonly bool hasIntercept;
    private readonly List<string> terms = [];
    private readonly List<DesignMatrix.Entry>[] entries;

    public DesignBuilder(IReadOnlyList<TRow> rows, bool intercept = true)
    {
        this.rows = rows;
        hasIntercept = intercept;
        entries = [.. rows.Select(_ => new List<DesignMatrix.Entry>())];
        if (intercept)
            Numeric(DesignMatrix.InterceptName, _ => 1);
    }

    public DesignBuilder<TRow> Numeric(string name, Func<TRow, double> value)
    {
        for (var row = 0; row < rows.Count; row++)
        {
            if (value(rows[row]) is not 0 and var x)
                entries[row].Add(new(terms.Count, x));
        }

        terms.Add(name);
        return this;
    }

    /// <summary>A term for each of <paramref name="levels"/>. A row whose level is negative, such as a baseline, has none.</summary>
    public DesignBuilder<TRow> Factor(string name, IEnumerable<string> levels, Func<TRow, int> level)
    {
        for (var row = 0; row < rows.Count; row++)
        {
            if (level(rows[row]) is >= 0 and var index)
                entries[row].Add(new(terms.Count + index, 1));
        }

        terms.AddRange(levels.Select(label => $"{name} {label}"));
        return this;
    }

    public DesignMatrix Build() => new([.. terms], hasIntercept, entries);
}
