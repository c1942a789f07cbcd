using System.Runtime.InteropServices;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>Claims of one report month that are in one state, with the sums of their sizes' powers.</summary>
internal readonly record struct Holding(YearMonth Reported, State State, double Count, double Sizes, double Squares, double Cubes);

/// <summary>The claims of each report month in each state, rolled forward through the steps a month at a time.</summary>
internal sealed class Holdings
{
    private readonly SortedList<int, List<Exact>> byState = [];
    private YearMonth? firstReported;

    /// <summary>In the order of state, then report month.</summary>
    public IEnumerable<Holding> All()
    {
        foreach (var (code, cohorts) in byState)
        {
            for (var i = 0; i < cohorts.Count; i++)
            {
                if (cohorts[i].Count != 0)
                    yield return cohorts[i].ToHolding(firstReported!.Value + i, State.Of(code));
            }
        }
    }

    /// <summary>Takes out the claims that move in a month. What is left lies idle through it.</summary>
    public void Leave(YearMonth month, SumsPage page)
    {
        for (var i = 0; i < page.Count; i++)
        {
            if (page.CellAt(i) is var cell && cell.IsReport)
                continue;
            var sums = page.SumsAt(i).Values;
            Of(cell.From, month - 1 - cell.Age).Add(-sums[Power.Count], -sums[Power.O], -sums[Power.OO], -sums[Power.OOO]);
        }
    }

    /// <summary>Puts in the claims that moved or were reported in a month, as they stand at its end.</summary>
    public void Enter(YearMonth month, SumsPage page)
    {
        firstReported ??= month;
        for (var i = 0; i < page.Count; i++)
        {
            var cell = page.CellAt(i);
            var sums = page.SumsAt(i).Values;
            Of(cell.To, cell.IsReport ? month : month - 1 - cell.Age).Add(sums[Power.Count], sums[Power.C], sums[Power.CC], sums[Power.CCC]);
        }
    }

    private ref Exact Of(int state, YearMonth reported)
    {
        if (!byState.TryGetValue(state, out var cohorts))
            byState.Add(state, cohorts = []);
        var index = reported - firstReported!.Value;
        while (cohorts.Count <= index)
            cohorts.Add(default);
        return ref CollectionsMarshal.AsSpan(cohorts)[index];
    }

    // Still in fixed point, so that a large claim leaves no rounding error behind it.
    private struct Exact
    {
        private Int128 sizes;
        private Int128 squares;
        private Int128 cubes;

        public long Count { get; private set; }

        public void Add(Int128 count, Int128 size, Int128 square, Int128 cube)
        {
            Count += (long)count;
            sizes += size;
            squares += square;
            cubes += cube;
        }

        public readonly Holding ToHolding(YearMonth reported, State state) => new(
            reported,
            state,
            Count,
            ExactSums.ToDouble(sizes, Power.O),
            ExactSums.ToDouble(squares, Power.OO),
            ExactSums.ToDouble(cubes, Power.OOO));
    }
}
