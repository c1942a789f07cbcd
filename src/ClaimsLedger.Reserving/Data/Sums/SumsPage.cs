using System.Buffers;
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
    private List<Cell> keys = [];
    private List<Slot> slots = [];

    // A stored cell stays packed until it changes, which most never do. Unpacked, it takes several times the memory.
    private byte[] packed = [];
    private Moves? moves;
    private object? reading;

    public object Owner => owner;

    public int Count => keys.Count;

    public Moves Moves => moves ??= new Moves(this);

    /// <summary>In order.</summary>
    public IReadOnlyList<Cell> Keys => keys;

    /// <summary>In order. A cell's sums must not be changed, and are good only until the next cell is read.</summary>
    public IEnumerable<(Cell Cell, ExactSums Sums)> Cells
    {
        get
        {
            var unpacked = new ExactSums(owner);
            for (var i = 0; i < Count; i++)
                yield return (keys[i], slots[i].Changed ?? PackedCells.Read(packed.AsSpan(slots[i].Place), unpacked));
        }
    }

    /// <summary>What a page that is not of steps says, in the one form that its kind has. It is kept until the page changes.</summary>
    public T Read<T>(YearMonth month, Func<YearMonth, SumsPage, T> read)
        where T : class => (T)(reading ??= read(month, this));

    /// <summary>The copy shares each cell's sums until it changes them.</summary>
    public SumsPage CopyFor(object newOwner) =>
        new(newOwner) { keys = [.. keys], slots = [.. slots], packed = packed, moves = moves?.Copy() };

    public void Add(Cell cell, double opening, double payment, double closing, int sign)
    {
        var index = IndexOf(cell);
        var changed = Writable(index);
        changed.Add(opening, payment, closing, sign);
        Keep(index, cell, changed);
    }

    public void Add(SumsPage other)
    {
        // Converting the page afresh is cheaper than keeping it in step with so many changes.
        moves = null;
        foreach (var (cell, more) in other.Cells)
        {
            var index = IndexOf(cell);
            var changed = Writable(index);
            changed.Add(more);
            Keep(index, cell, changed);
        }
    }

    /// <summary>Adds parts that <see cref="ToBytes"/> wrote, each of one page or of several end to end. It may keep an array.</summary>
    public void Add(IReadOnlyList<byte[]> parts)
    {
        packed = PackedCells.Merge(Count == 0 ? parts : [ToBytes(), .. parts]);
        (keys, slots, moves, reading) = ([], [], null, null);
        foreach (var (key, place) in PackedCells.In(packed))
        {
            keys.Add(key);
            slots.Add(new Slot(Changed: null, place));
        }

        keys.TrimExcess();
        slots.TrimExcess();
    }

    public byte[] ToBytes()
    {
        var writer = new ArrayBufferWriter<byte>(Math.Max(1, Count) * PackedCells.LongestCell / 2);
        foreach (var (cell, sums) in Cells)
            writer.Advance(PackedCells.Write(writer.GetSpan(PackedCells.LongestCell), cell, sums));
        return writer.WrittenSpan.ToArray();
    }

    /// <returns>Where the cell is, or the complement of where it belongs.</returns>
    private int IndexOf(Cell cell) => CollectionsMarshal.AsSpan(keys).BinarySearch(cell);

    /// <summary>The sums at an <see cref="IndexOf"/>, which no other page shares.</summary>
    private ExactSums Writable(int index) => index < 0 ? new ExactSums(owner) : slots[index] switch
    {
        { Changed: null } slot => PackedCells.Read(packed.AsSpan(slot.Place), new ExactSums(owner)),
        { Changed: var sums } => sums.Owner == owner ? sums : sums.CopyFor(owner),
    };

    private void Keep(int index, Cell cell, ExactSums changed)
    {
        reading = null;
        if (index < 0)
        {
            keys.Insert(~index, cell);
            slots.Insert(~index, new Slot(changed));
            moves?.Insert(~index, cell, changed);
        }
        else if (changed.IsZero)
        {
            keys.RemoveAt(index);
            slots.RemoveAt(index);
            moves?.RemoveAt(index);
        }
        else
        {
            if (slots[index].Changed != changed)
                slots[index] = new Slot(changed);
            moves?.Replace(index, cell, changed);
        }
    }

    /// <summary>A cell's sums, or if they have not changed, the place of their packed bytes.</summary>
    private readonly record struct Slot(ExactSums? Changed, Range Place = default);
}
