namespace ClaimsLedger.Files;

/// <summary>A cell that a message can point to.</summary>
internal sealed record Witness(long Row, int Column, string Quoted);

/// <summary>What a column's cells say for each of two rival readings, such as day first and month first.</summary>
internal sealed class Evidence<TReading>(TReading first, TReading second)
    where TReading : struct, Enum
{
    private long forFirst;
    private long forSecond;

    /// <summary>The first cell that only the first reading fits.</summary>
    public Witness? OfFirst { get; private set; }

    public Witness? OfSecond { get; private set; }

    /// <summary>The first cell that both readings fit, with different values.</summary>
    public Witness? Doubtful { get; private set; }

    /// <summary>The reading that most of the telling cells fit, or null if no cell tells.</summary>
    public TReading? Favoured => forFirst + forSecond == 0 ? null : forFirst >= forSecond ? first : second;

    /// <summary>
    /// Both readings are in real use, so a doubtful cell could be either. A few strays are not that: they are bad rows.
    /// </summary>
    public bool IsMixed => Doubtful is not null && 10 * Math.Min(forFirst, forSecond) > Math.Max(forFirst, forSecond);

    /// <summary>Takes a cell whose value depends on the reading.</summary>
    public void Add(bool fitsFirst, bool fitsSecond, Cell cell, long row, int column)
    {
        if (fitsFirst && fitsSecond)
        {
            Doubtful ??= new Witness(row, column, cell.Quoted);
        }
        else if (fitsFirst)
        {
            forFirst++;
            OfFirst ??= new Witness(row, column, cell.Quoted);
        }
        else if (fitsSecond)
        {
            forSecond++;
            OfSecond ??= new Witness(row, column, cell.Quoted);
        }
    }
}
