using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>How months are grouped into a triangle's rows and columns.</summary>
public sealed record TriangleShape(Grain Grain, Grain DevelopmentGrain, int YearEnd = 12)
{
    internal static IReadOnlyList<Assumption> Assumptions { get; } =
        [CommonAssumptions.Grain, CommonAssumptions.DevelopmentGrain, CommonAssumptions.YearEnd];

    internal PeriodCalendar OriginCalendar => new(Grain, YearEnd);

    /// <exception cref="RefusalException">The development grain is longer than the grain.</exception>
    internal static TriangleShape From(Basis basis)
    {
        var grain = basis.Get(CommonAssumptions.Grain);
        var development = basis.Get(CommonAssumptions.DevelopmentGrain) ?? grain;
        return development <= grain
            ? new(grain, development, basis.Get(CommonAssumptions.YearEnd))
            : throw new RefusalException(
                RefusalCode.InvalidAssumption, $"[[developmentGrain]] {development.Name()} is longer than [[grain]] {grain.Name()}.");
    }

    /// <summary>
    /// Sums movements into a triangle. The axes come from the calendar, so a period without movement is there. Ages
    /// count back from the valuation month (6, 18, 30 in June), so that every column compares like with like.
    /// </summary>
    /// <param name="historyFrom">The cells of earlier dates are missing.</param>
    internal Triangle Build(MovementTable movements, Measure measure, DateOnly asOf, DateOnly? historyFrom = null)
    {
        var valuation = YearMonth.Of(asOf);
        var calendar = OriginCalendar;
        var step = (int)DevelopmentGrain;
        var cells = movements.Cells.Where(cell => cell.Key.Calendar <= valuation).ToList();
        YearMonth[] starts = cells.Count == 0 ? [] : [.. calendar.Starts(cells.Min(cell => cell.Key.Origin), valuation)];

        var rows = Array.ConvertAll(starts, start => new decimal[(valuation - start) / step + 1]);
        foreach (var (key, movement) in cells)
        {
            var row = rows[(key.Origin - starts[0]) / calendar.Months];
            row[row.Length - 1 - (valuation - key.Calendar) / step] += movement[measure];
        }

        var ages = Enumerable.Range(0, rows.FirstOrDefault()?.Length ?? 0).Select(age => (valuation - starts[0]) % step + 1 + age * step);
        var seen = historyFrom is not { } start ? int.MaxValue : start > asOf ? 0 : (valuation - YearMonth.Of(start)) / step + 1;
        return new Triangle(
            measure, Array.ConvertAll(starts, calendar.Label), [.. ages], Array.ConvertAll(rows, row => Cumulate(row, seen)))
        {
            AsOf = asOf,
            OriginStarts = starts,
            Shape = this,
        };
    }

    /// <param name="seen">How many of the latest diagonals are known.</param>
    private static decimal?[] Cumulate(decimal[] increments, int seen)
    {
        var sum = 0m;
        var cells = Array.ConvertAll(increments, increment => (decimal?)(sum += increment));
        Array.Clear(cells, 0, Math.Max(0, cells.Length - seen));
        return cells;
    }
}
