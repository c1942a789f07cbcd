using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// A triangle's cells as a model takes them. At a valuation in mid-month the latest diagonal is short of its ages, so
/// the rest of the month is added to it, at the rate at which earlier origins developed.
/// </summary>
internal sealed class DevelopmentCells
{
    private readonly double?[][] rows;
    private readonly int[] latestAges;

    /// <param name="fitsEarlyGrowth">In mid-month, the youngest origins follow an <see cref="EarlyGrowth"/>.</param>
    public DevelopmentCells(Triangle triangle, bool fitsEarlyGrowth = false)
    {
        Triangle = triangle;
        rows = [.. triangle.Values.Select(ToDoubles)];
        latestAges = Array.ConvertAll(rows, row => Math.Max(0, Array.FindLastIndex(row, cell => cell is not null)));
        MonthLeft = triangle.AsOf is { } date ? YearMonth.ShareLeftAfter(date) : 0;
        if (MonthLeft > 0)
            CompleteTheMonth(fitsEarlyGrowth ? FitEarlyGrowth() : null);
    }

    public Triangle Triangle { get; }

    public int Origins => rows.Length;

    public int Ages => Triangle.Ages.Count;

    /// <summary>The share of the valuation month that is still to come.</summary>
    public double MonthLeft { get; }

    /// <summary>No origin has a cell but its latest, as after a single extract.</summary>
    public bool IsOneDiagonal => Array.TrueForAll(rows, row => row.SkipLast(1).All(cell => cell is null));

    /// <summary>Null where the cell is missing or in the future.</summary>
    public double? this[int origin, int age] => age < rows[origin].Length ? rows[origin][age] : null;

    /// <summary>The change from the cell before. Null beside a missing cell.</summary>
    public double? Increment(int origin, int age) => this[origin, age] - (age == 0 ? 0 : this[origin, age - 1]);

    /// <summary>The column from which an origin develops: that of its newest known cell.</summary>
    public int LatestAge(int origin) => latestAges[origin];

    /// <summary>Zero for an origin with no known cell.</summary>
    public double Latest(int origin) => this[origin, latestAges[origin]] ?? 0;

    public bool IsOnLatestDiagonal(int origin, int age) => age == rows[origin].Length - 1;

    /// <summary>The known cells that pass a test, by origin and then age.</summary>
    public List<(int Origin, int Age)> Where(Func<int, int, double, bool> test)
    {
        var found = new List<(int, int)>();
        for (var origin = 0; origin < rows.Length; origin++)
        {
            for (var age = 0; age < rows[origin].Length; age++)
            {
                if (rows[origin][age] is { } value && test(origin, age, value))
                    found.Add((origin, age));
            }
        }

        return found;
    }

    /// <summary>The first few of some cells, for a note.</summary>
    public string Name(IReadOnlyList<(int Origin, int Age)> cells) => Note.List(cells, cell => Triangle.CellName(cell.Origin, cell.Age));

    private static double?[] ToDoubles(IReadOnlyList<decimal?> row)
    {
        var cells = new double?[row.Count];
        for (var age = 0; age < cells.Length; age++)
            cells[age] = (double?)row[age];
        return cells;
    }

    /// <summary>Null for origins of a month, whose delays are long beside them, and where no origin shows a first factor.</summary>
    private EarlyGrowth? FitEarlyGrowth()
    {
        var pairs = Array.FindAll(rows, row => row is [not null, not null, _, ..]);
        var (first, second) = (pairs.Sum(row => row[0]!.Value), pairs.Sum(row => row[1]!.Value));
        return first > 0 && Triangle.Shape.Grain > Grain.Month
            ? EarlyGrowth.Giving(second / first, Triangle.Ages[0], Triangle.Ages[1], (int)Triangle.Shape.Grain)
            : null;
    }

    /// <summary>Of the development into a column, the share that the rest of the month brings.</summary>
    private double ShareLeft(int age, EarlyGrowth? early)
    {
        var (from, to) = (age == 0 ? 0 : Triangle.Ages[age - 1], Triangle.Ages[age]);
        if (early is not null && from < early.PeriodMonths)
            return early.ShareOfLast(MonthLeft, from, to);

        // A first cell grows with the square of time, since its claims are still occurring.
        return age == 0 ? 1 - Math.Pow(1 - MonthLeft / to, 2) : MonthLeft / Triangle.StepMonths;
    }

    private void CompleteTheMonth(EarlyGrowth? early)
    {
        foreach (var row in rows.Where(row => row.Length > 0))
        {
            var age = row.Length - 1;
            var whole = Array.FindAll(
                rows, other => other.Length > row.Length && other[age] is not null && other[Math.Max(age - 1, 0)] is not null);
            if (whole.Length > 0 && age == 0)
                row[0] += ShareLeft(age, early) * whole.Average(other => other[0]);
            else if (age > 0 && whole.Sum(other => other[age - 1]) is > 0 and var opening)
                row[age] += ShareLeft(age, early) * (whole.Sum(other => other[age]) / opening - 1) * (row[age - 1] ?? 0);
        }
    }
}
