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

    public Moves(SortedList<Cell, ExactSums> cells)
    {
        moves = new(cells.Count);
        foreach (var (cell, sums) in cells)
            moves.Add(Convert(cell, sums));
    }

    public static Moves None { get; } = new([]);

    /// <summary>The unreported state, then any others that the moves name or have named.</summary>
    public State[] States { get; private set; } = [State.Unreported];

    /// <summary>In the order of the page's cells.</summary>
    public ReadOnlySpan<Move> All => CollectionsMarshal.AsSpan(moves);

    public void Insert(int index, Cell cell, ExactSums sums) => moves.Insert(index, Convert(cell, sums));

    public void Replace(int index, Cell cell, ExactSums sums) => moves[index] = Convert(cell, sums);

    public void RemoveAt(int index) => moves.RemoveAt(index);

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
