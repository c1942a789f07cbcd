using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// Cumulative values by origin and age. An observed zero, a missing cell and a future cell are three things: the first
/// is 0, the second null, and the third lies past the end of its row.
/// </summary>
/// <param name="Origins">Labels, oldest first.</param>
/// <param name="Ages">Months from the start of the origin period, at equal steps.</param>
public sealed record Triangle(
    Measure Measure, IReadOnlyList<string> Origins, IReadOnlyList<int> Ages, IReadOnlyList<IReadOnlyList<decimal?>> Values)
{
    /// <summary>The date of the latest diagonal. Null for a triangle that carries no dates.</summary>
    public DateOnly? AsOf { get; init; }

    /// <summary>The first month of each origin period. Null for a triangle that carries no dates.</summary>
    public IReadOnlyList<YearMonth>? OriginStarts { get; init; }

    public TriangleShape Shape { get; init; } = new(Grain.Year, Grain.Year);

    /// <summary>The change in each cell from the one before it. An increment beside a missing cell is missing.</summary>
    public IReadOnlyList<IReadOnlyList<decimal?>> Increments() =>
        [.. Values.Select(row => row.Select((value, age) => age == 0 ? value : value - row[age - 1]).ToArray())];

    /// <summary>Each cell over the one before it; null where either is missing or the earlier is zero.</summary>
    public IReadOnlyList<IReadOnlyList<decimal?>> LinkRatios() =>
        [.. Values.Select(row => row.Zip(row.Skip(1), (from, to) => from == 0 ? null : to / from).ToArray())];
}
