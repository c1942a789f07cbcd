using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using MathNet.Numerics.Interpolation;

namespace ClaimsLedger.Files;

/// <summary>
/// A triangle of whole periods whose last diagonal falls short, as when year ends are followed by a June. Taken as whole, that
/// diagonal would lower every factor and pass for more mature than it is. So the earlier cells are interpolated to the same point
/// of their periods, and each column compares like with like.
/// </summary>
internal static class PartDiagonal
{
    /// <summary>The months by which the last of some valuations falls short of the even steps before it. Zero if it does not.</summary>
    public static int AmongValuations(IEnumerable<int> months, int longestStep)
    {
        int[] sorted = [.. months.Distinct().Order()];
        int[] gaps = [.. sorted.Zip(sorted.Skip(1), (before, after) => after - before)];
        return gaps is [var step, .., var last] && last < step && step <= longestStep && Enum.IsDefined((Grain)step)
            && gaps[..^1].All(gap => gap == step)
            ? step - last
            : 0;
    }

    /// <summary>The same for ages in months, such as 12, 24 and then 30, where all but the last diagonal's are whole periods.</summary>
    public static int AmongAges(IEnumerable<(int Row, int Age)> cells, int period)
    {
        var ends = cells.Select(cell => (cell.Row, End: cell.Row * period + cell.Age)).Distinct().ToList();
        var odd = ends.FindAll(cell => cell.End % period != 0);
        var last = ends.Max(cell => cell.End);
        return odd.Count > 1 && odd.Count < ends.Count && odd.TrueForAll(cell => cell.End == last) ? period - last % period : 0;
    }

    /// <summary>The same, from the date that the user gives the last diagonal.</summary>
    /// <exception cref="RefusalException">The date is not within the triangle's last period.</exception>
    public static int Until(DateOnly date, Triangle triangle)
    {
        var months = triangle.AsOf is { } asOf ? YearMonth.Of(asOf) - YearMonth.Of(date) : -1;
        return months >= 0 && months < Math.Min(triangle.StepMonths, triangle.Ages[0]) && date == YearMonth.Of(date).LastDay
            ? months
            : throw new RefusalException(
                RefusalCode.InvalidSelection,
                $"--last-diagonal is {date.ToIso()}, but must be a month end in the triangle's last period, which "
                + (triangle.AsOf is { } end ? $"ends on {end.ToIso()}." : "has no date."));
    }

    /// <param name="whole">Cumulative, with its last diagonal standing at the ages that it has not reached.</param>
    public static Triangle Restate(Triangle whole, int shortBy)
    {
        int[] ages = [.. whole.Ages.Select(age => age - shortBy)];
        var firstShare = Math.Pow((double)ages[0] / whole.Ages[0], FirstPower(whole));
        var curves = whole.Values.Select(CurveOf).ToList();
        var restated = whole.BeforeLatest((origin, age) => age == 0 ? firstShare * (double?)whole.Values[origin][0]
            : whole.Values[origin][age - 1] is null ? null
            : curves[origin]?.Interpolate(ages[age]));
        return restated with { Ages = ages, AsOf = whole.AsOf is { } date ? (YearMonth.Of(date) - shortBy).LastDay : null };

        // A monotone cubic bends with the row, and never overshoots its cells.
        CubicSpline? CurveOf(IReadOnlyList<decimal?> row, int origin)
        {
            double AgeOf(int column) => whole.MonthsTo(origin, column) == whole.MonthsToValuation() ? ages[column] : whole.Ages[column];
            var known = row.Index().Where(cell => cell.Item is not null).ToList();
            return known.Count < 2
                ? null
                : CubicSpline.InterpolatePchipSorted(
                    [0, .. known.Select(cell => AgeOf(cell.Index))], [0, .. known.Select(cell => (double)cell.Item!)]);
        }
    }

    public static Note Describe(string file, int shortBy) => new(
        NoteCode.PartDiagonal,
        FormattableString.Invariant($"{file}: the last diagonal is {shortBy} month(s) short of a whole period. ")
        + "It is kept as given, and the earlier cells were interpolated to the same ages. The youngest origin leans most on that, "
        + "so give earlier valuations at these ages if you have them.");

    /// <summary>
    /// A first cell grows with the time that has been exposed, and again with its losses' age. The second power is read from the
    /// first factor, over which the average loss becomes three times as old.
    /// </summary>
    private static double FirstPower(Triangle whole)
    {
        var pairs = whole.Values.Where(row => row is [not null, not null, _, ..]).ToList();
        var factor = pairs.Sum(row => row[0]) is > 0 and var first ? (double)(pairs.Sum(row => row[1]) / first)!.Value : 3;
        return whole.StepMonths < (int)whole.Shape.Grain ? 2 : 1 + Math.Log(Math.Clamp(factor, 1, 9)) / Math.Log(3);
    }
}
