using System.Runtime.InteropServices;

namespace ClaimsLedger.Reserving;

/// <summary>A <see cref="Cell"/> with its sums as doubles. Its states are places in <see cref="Moves.States"/>.</summary>
internal readonly struct Move(int age, int from, int to, in PowerSums sums)
{
    public readonly PowerSums Sums = sums;

    public int Age { get; } = age;

    public int From { get; } = from;

    public int To { get; } = to;

    public bool IsReport => From == 0;
}

/// <summary>A page of sums as a fit reads it. The page keeps this in step cell by cell, so a refit converts nothing.</summary>
internal sealed class Moves
{
    private readonly List<Move> moves;
    private int[]? unestimated;

    public Moves(SumsPage page)
    {
        moves = new(page.Count);
        foreach (var (cell, sums) in page.Cells)
            moves.Add(Convert(cell, sums));
    }

    private Moves(Moves other) => (moves, States, unestimated) = ([.. other.moves], other.States, other.unestimated);

    public static Moves None { get; } = new(new SumsPage(owner: new()));

    /// <summary>The unreported state, then any others that the moves name or have named.</summary>
    public State[] States { get; private set; } = [State.Unreported];

    /// <summary>In the order of the page's cells.</summary>
    public ReadOnlySpan<Move> All => CollectionsMarshal.AsSpan(moves);

    /// <summary>
    /// The places in <see cref="All"/> of the reports, and of the moves of open claims with no estimate. They are few, and
    /// reading only them spares a pass over memory.
    /// </summary>
    public ReadOnlySpan<int> Unestimated => unestimated ??= [.. Enumerable.Range(0, moves.Count).Where(IsUnestimated)];

    public Moves Copy() => new(this);

    public void Insert(int index, Cell cell, ExactSums sums)
    {
        // A list would double, and in a server every page soon gets one more cell.
        if (moves.Count == moves.Capacity)
            moves.Capacity += 4 + moves.Count / 16;
        moves.Insert(index, Convert(cell, sums));
        unestimated = null;
    }

    public void Replace(int index, Cell cell, ExactSums sums) => moves[index] = Convert(cell, sums);

    public void RemoveAt(int index)
    {
        moves.RemoveAt(index);
        unestimated = null;
    }

    private bool IsUnestimated(int place) => All[place].IsReport || States[All[place].From] is { IsOpen: true, HasEstimate: false };

    private Move Convert(Cell cell, ExactSums sums) => new(cell.Age, PlaceOf(cell.From), PlaceOf(cell.To), sums.ToDoubles());

    private int PlaceOf(int code)
    {
        for (var place = 0; place < States.Length; place++)
        {
            if (States[place].Code == code)
                return place;
        }

        States = [.. States, State.Of(code)];
        return States.Length - 1;
    }
}
