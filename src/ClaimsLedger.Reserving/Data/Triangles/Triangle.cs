using System.Globalization;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// Cumulative values by origin and age. An observed zero, a missing cell and a future cell are three things: the first
/// is 0, the second null, and the third lies past the end of its row.
/// </summary>
/// <param name="Origins">Labels of consecutive periods, oldest first.</param>
/// <param name="Ages">Months from the start of the origin period, at equal steps.</param>
public sealed record Triangle(
    Measure Measure, IReadOnlyList<string> Origins, IReadOnlyList<int> Ages, IReadOnlyList<IReadOnlyList<decimal?>> Values)
{
    /// <summary>The date of the latest diagonal. Null for a triangle that carries no dates.</summary>
    public DateOnly? AsOf { get; init; }

    /// <summary>The first month of each origin period. Null for a triangle that carries no dates.</summary>
    public IReadOnlyList<YearMonth>? OriginStarts { get; init; }

    public TriangleShape Shape { get; init; } = new(Grain.Year, Grain.Year);

    /// <summary>The months from one age to the next.</summary>
    internal int StepMonths => (int)Shape.DevelopmentGrain;

    /// <summary>The change in each cell from the one before it. It is null if either of the two is.</summary>
    public IReadOnlyList<IReadOnlyList<decimal?>> Increments() =>
        [.. Values.Select(row => row.Select((value, age) => age == 0 ? value : value - row[age - 1]).ToArray())];

    /// <summary>The triangle whose increments are this one's cells. From a missing increment on, the total is missing.</summary>
    public Triangle Cumulated() => this with
    {
        Values =
        [
            .. Values.Select(row =>
            {
                decimal? sum = 0;
                return row.Select(increment => sum += increment).ToArray();
            }),
        ],
    };

    /// <summary>Each cell over the one before it; null where either is missing or the earlier is zero.</summary>
    public IReadOnlyList<IReadOnlyList<decimal?>> LinkRatios() =>
        [.. Values.Select(row => row.Zip(row.Skip(1), (from, to) => from == 0 ? null : to / from).ToArray())];

    /// <summary>The newest cell of an origin that is not missing, if it has one.</summary>
    public decimal? Latest(int origin) =>
        Values[origin] is [.., { } last] ? last : Values[origin].LastOrDefault(value => value is not null);

    /// <summary>The triangle as it stood that many diagonals ago.</summary>
    public Triangle CutBack(int diagonals)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(diagonals);
        var end = MonthsToValuation() - diagonals * StepMonths;
        var rows = new decimal?[Values.Where((_, origin) => MonthsTo(origin, 0) <= end).Count()][];
        for (var origin = 0; origin < rows.Length; origin++)
        {
            var row = rows[origin] = new decimal?[Math.Min(Values[origin].Count, (end - MonthsTo(origin, 0)) / StepMonths + 1)];
            for (var age = 0; age < row.Length; age++)
                row[age] = Values[origin][age];
        }

        return diagonals == 0 ? this : this with
        {
            Origins = Origins.Take(rows.Length).ToArray(),
            OriginStarts = OriginStarts?.Take(rows.Length).ToArray(),
            Ages = Ages.Take(rows.FirstOrDefault()?.Length ?? 0).ToArray(),
            Values = rows,
            AsOf = AsOf is { } date ? (YearMonth.Of(date) - diagonals * StepMonths).LastDay : null,
        };
    }

    /// <summary>The triangle at its last diagonal on or before <paramref name="date"/>.</summary>
    /// <exception cref="RefusalException">It carries no dates.</exception>
    public Triangle CutAt(DateOnly date)
    {
        var asOf = AsOf ?? throw new RefusalException(
            RefusalCode.NoDates, $"The origins are not dates, so the triangle cannot be cut at {date.ToIso()}. Leave out [[asOf]].");
        return date >= asOf ? this : CutBack((YearMonth.Of(asOf) - YearMonth.LastWholeBy(date) + StepMonths - 1) / StepMonths);
    }

    /// <exception cref="RefusalException">The rows, the ages and the shape do not describe one triangle.</exception>
    internal void RequireWellFormed()
    {
        var fault = Values.Count != Origins.Count ? "does not have one row for each origin"
            : OriginStarts is not null && OriginStarts.Count != Origins.Count ? "does not have one start for each origin"
            : Origins.Distinct().Count() < Origins.Count ? "names an origin twice"
            : Values.Any(row => row.Count > Ages.Count) ? "has a row with more cells than there are ages"
            : Ages.Zip(Ages.Skip(1)).Any(pair => pair.Second - pair.First != StepMonths)
                ? $"has ages that are not months a {Shape.DevelopmentGrain.Name()} apart, as its {nameof(Shape)} says they are"
            : null;
        if (fault is not null)
            throw new RefusalException(RefusalCode.InvalidTriangle, $"The {Measure.Name()} triangle {fault}.");
    }

    /// <summary>Months from the start of the first origin to the end of a cell. The cells of a diagonal share it.</summary>
    internal int MonthsTo(int origin, int age) => origin * (int)Shape.Grain + Ages[0] + age * StepMonths;

    internal int MonthsToValuation() =>
        Values.Count == 0 || Ages.Count == 0 ? 0 : Values.Select((row, origin) => MonthsTo(origin, row.Count - 1)).Max();

    /// <summary>The month that a cell ends with or, without dates, the number of its diagonal from 1.</summary>
    internal string DiagonalOf(int origin, int age) => OriginStarts is [var first, ..]
        ? (first + MonthsTo(origin, age) - 1).ToString()
        : ((MonthsTo(origin, age) - Ages[0]) / StepMonths + 1).ToString(CultureInfo.InvariantCulture);

    internal Origin OriginAt(int row) => new(Origins[row]);

    /// <summary>-1 if it has no such origin.</summary>
    internal int RowOf(Origin origin) => Origins.ToList().IndexOf(origin.Label);

    /// <summary>A cell as a message names it.</summary>
    internal string CellName(int origin, int age) => FormattableString.Invariant($"origin {Origins[origin]} at age {Ages[age]}");
}
