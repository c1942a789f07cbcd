namespace ClaimsLedger.Files;

/// <summary>One pass over a table's rows, in any format. A cell is good until the next <see cref="Read"/>.</summary>
internal abstract class RowReader : IFilePass
{
    protected const int KnownColumns = 64;

    /// <summary>From 1, as a spreadsheet would number the row. In JSON it is the line, or the item of the array.</summary>
    public long Number { get; protected set; }

    public int Count { get; protected set; }

    /// <summary>Why the row's cells cannot be trusted, or null if they can.</summary>
    public string? Fault { get; protected set; }

    /// <summary>The share of the file that has been read.</summary>
    public abstract double Share { get; }

    /// <summary>A bit for each of the first columns, which a reader may set if the cell is empty.</summary>
    protected ulong KnownEmpty { get; set; }

    /// <summary>Blank past the row's end.</summary>
    public abstract Cell this[int column] { get; }

    public abstract bool Read();

    /// <summary>Quicker than fetching the cell, but false says nothing.</summary>
    public bool IsKnownEmpty(int column) => column < KnownColumns && (KnownEmpty & (1UL << column)) != 0;

    public TableRow Keep() => new(this);

    public abstract void Dispose();
}
