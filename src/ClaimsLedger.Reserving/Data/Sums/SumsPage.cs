using System.Runtime.InteropServices;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The claims of one age that went from one state to another, or that moved money within one.</summary>
/// <param name="Age">Months since the report, at the start of the step. Out of the unreported state, the reporting delay.</param>
internal readonly record struct Cell(int Age, int From, int To) : IComparable<Cell>
{
    public int CompareTo(Cell other) => Age != other.Age ? Age - other.Age : From != other.From ? From - other.From : To - other.To;
}

/// <summary>One month's cells that are not zero. They are kept in order, so that a fit adds its doubles in one order.</summary>
/// <param name="owner">Whoever may change it in place. Anyone else shares it, and must copy it first.</param>
internal sealed class SumsPage(object owner)
{
    private List<Cell> cells = [];

    // A stored page stays packed until it changes, which most never do. Unpacked, it takes several times the memory.
    private byte[]? packed;
    private List<ExactSums> sums = [];
    private Moves? moves;
    private object? reading;

    public object Owner => owner;

    public int Count => cells.Count;

    public Moves Moves => moves ??= new Moves(cells, Sums);

    /// <summary>In order.</summary>
    public IEnumerable<(Cell Cell, ExactSums Sums)> Cells => cells.Zip(Sums);

    private List<ExactSums> Sums => packed is null ? sums : PackedCells.Sums(packed, owner);

    /// <summary>The bytes of the page that these parts add up to.</summary>
    public static byte[] Merge(IEnumerable<byte[]> parts)
    {
        var page = new SumsPage(owner: new());
        foreach (var part in parts)
            page.Add(part);
        return page.ToBytes();
    }

    /// <summary>What a page that is not of steps says, in the one form that its kind has. It is kept until the page changes.</summary>
    public T Read<T>(YearMonth month, Func<YearMonth, IReadOnlyList<Cell>, IReadOnlyList<ExactSums>, T> read)
        where T : class => (T)(reading ??= read(month, cells, Sums));

    /// <summary>The copy shares each cell's sums until it changes them.</summary>
    public SumsPage CopyFor(object newOwner) =>
        new(newOwner) { cells = [.. cells], packed = packed, sums = [.. sums], moves = moves?.Copy() };

    public void Add(Cell cell, double opening, double payment, double closing, int sign)
    {
        Unpack();
        var index = IndexOf(cell);
        var changed = index < 0 ? new ExactSums(owner) : Writable(index);
        changed.Add(opening, payment, closing, sign);
        Keep(index, cell, changed);
    }

    public void Add(SumsPage other)
    {
        foreach (var (cell, more) in other.Cells)
            Take(cell, more.CopyFor(owner));
    }

    /// <summary>Adds what <see cref="ToBytes"/> wrote, of one page or of several end to end. The page may keep the array.</summary>
    public void Add(byte[] bytes)
    {
        var keys = PackedCells.Keys(bytes);
        if (Count == 0 && AreInOrder(keys))
        {
            (cells, packed, moves, reading) = (keys, bytes, null, null);
            return;
        }

        foreach (var (cell, more) in keys.Zip(PackedCells.Sums(bytes, owner)))
            Take(cell, more);
    }

    public byte[] ToBytes() => packed ?? PackedCells.Pack(cells, sums);

    private static bool AreInOrder(List<Cell> keys)
    {
        for (var i = 1; i < keys.Count; i++)
        {
            if (keys[i - 1].CompareTo(keys[i]) >= 0)
                return false;
        }

        return true;
    }

    private void Unpack()
    {
        if (packed is not null)
            (sums, packed) = (Sums, null);
    }

    private int IndexOf(Cell cell) => CollectionsMarshal.AsSpan(cells).BinarySearch(cell);

    private ExactSums Writable(int index) => sums[index].Owner == owner ? sums[index] : sums[index] = sums[index].CopyFor(owner);

    // Many cells come this way at once, and converting the page afresh is then cheaper than keeping it in step.
    private void Take(Cell cell, ExactSums more)
    {
        Unpack();
        moves = null;
        var index = IndexOf(cell);
        if (index >= 0)
            Writable(index).Add(more);
        Keep(index, cell, index < 0 ? more : sums[index]);
    }

    /// <param name="index">Where the cell is, or the complement of where it belongs.</param>
    private void Keep(int index, Cell cell, ExactSums changed)
    {
        reading = null;
        if (index < 0)
        {
            cells.Insert(~index, cell);
            sums.Insert(~index, changed);
            moves?.Insert(~index, cell, changed);
        }
        else if (changed.IsZero)
        {
            cells.RemoveAt(index);
            sums.RemoveAt(index);
            moves?.RemoveAt(index);
        }
        else
        {
            moves?.Replace(index, cell, changed);
        }
    }
}
