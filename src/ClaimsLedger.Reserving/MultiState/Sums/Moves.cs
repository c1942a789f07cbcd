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

/// <summary>A page of sums as a fit reads it. The page keeps this until it changes, so a refit converts only what has moved.</summary>
/// <param name="States">The unreported state, then the others that the moves name.</param>
internal sealed record Moves(State[] States, Move[] All)
{
    public static Moves None { get; } = new([State.Unreported], []);

    public static Moves Of(SortedList<Cell, ExactSums> cells)
    {
        List<int> codes = [State.Unreported.Code];
        var moves = new Move[cells.Count];
        for (var i = 0; i < moves.Length; i++)
        {
            var cell = cells.GetKeyAtIndex(i);
            moves[i] = new Move(cell.Age, PlaceOf(cell.From), PlaceOf(cell.To), cells.GetValueAtIndex(i).ToDoubles());
        }

        return new([.. codes.Select(State.Of)], moves);

        int PlaceOf(int code)
        {
            if (codes.IndexOf(code) is >= 0 and var place)
                return place;
            codes.Add(code);
            return codes.Count - 1;
        }
    }
}
