using System.Buffers;
using System.Buffers.Binary;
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
    private const int HeadBytes = 14;
    private const int LongestCell = HeadBytes + Power.Length * 17;

    private List<Cell> cells = [];
    private List<ExactSums> sums = [];
    private Moves? moves;
    private object? reading;

    public object Owner => owner;

    public int Count => cells.Count;

    public Moves Moves => moves ??= new Moves(cells, sums);

    /// <summary>In order.</summary>
    public IEnumerable<(Cell Cell, ExactSums Sums)> Cells => cells.Zip(sums);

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
        where T : class => (T)(reading ??= read(month, cells, sums));

    /// <summary>The copy shares each cell's sums until it changes them.</summary>
    public SumsPage CopyFor(object newOwner) => new(newOwner) { cells = [.. cells], sums = [.. sums], moves = moves?.Copy() };

    public void Add(Cell cell, double opening, double payment, double closing, int sign)
    {
        var index = IndexOf(cell);
        var changed = index < 0 ? new ExactSums(owner) : Writable(index);
        changed.Add(opening, payment, closing, sign);
        Keep(index, cell, changed);
    }

    public void Add(SumsPage other)
    {
        for (var i = 0; i < other.Count; i++)
            Take(other.cells[i], other.sums[i].CopyFor(owner));
    }

    /// <summary>Adds what <see cref="ToBytes"/> wrote.</summary>
    public void Add(ReadOnlySpan<byte> bytes)
    {
        Span<byte> wide = stackalloc byte[16];
        while (!bytes.IsEmpty)
        {
            var cell = new Cell(
                BinaryPrimitives.ReadInt16LittleEndian(bytes),
                BinaryPrimitives.ReadInt32LittleEndian(bytes[2..]),
                BinaryPrimitives.ReadInt32LittleEndian(bytes[6..]));
            var present = BinaryPrimitives.ReadInt32LittleEndian(bytes[10..]);
            bytes = bytes[HeadBytes..];
            var read = new ExactSums(owner);
            for (; present != 0; present &= present - 1)
            {
                var length = bytes[0];
                var isNegative = bytes[length] >= 0x80;
                wide.Fill(isNegative ? byte.MaxValue : byte.MinValue);
                bytes.Slice(1, length).CopyTo(wide);
                read.Values[int.TrailingZeroCount(present)] = BinaryPrimitives.ReadInt128LittleEndian(wide);
                bytes = bytes[(1 + length)..];
            }

            Take(cell, read);
        }
    }

    /// <summary>
    /// For each cell: its key, a bit for each sum that is not zero, and those sums, each as a length and that many bytes.
    /// </summary>
    public byte[] ToBytes()
    {
        var writer = new ArrayBufferWriter<byte>(Math.Max(1, Count) * LongestCell / 2);
        foreach (var (cell, exact) in cells.Zip(sums))
        {
            var bytes = writer.GetSpan(LongestCell);
            var values = exact.Values;
            var (written, present) = (HeadBytes, 0);
            for (var power = 0; power < values.Length; power++)
            {
                if (values[power] == 0)
                    continue;
                var length = 1 + (128 - (int)Int128.LeadingZeroCount(values[power] ^ values[power] >> 127)) / 8;
                bytes[written] = (byte)length;
                BinaryPrimitives.WriteInt128LittleEndian(bytes[(written + 1)..], values[power]);
                written += 1 + length;
                present |= 1 << power;
            }

            BinaryPrimitives.WriteInt16LittleEndian(bytes, (short)cell.Age);
            BinaryPrimitives.WriteInt32LittleEndian(bytes[2..], cell.From);
            BinaryPrimitives.WriteInt32LittleEndian(bytes[6..], cell.To);
            BinaryPrimitives.WriteInt32LittleEndian(bytes[10..], present);
            writer.Advance(written);
        }

        return writer.WrittenSpan.ToArray();
    }

    private int IndexOf(Cell cell) => CollectionsMarshal.AsSpan(cells).BinarySearch(cell);

    private ExactSums Writable(int index) => sums[index].Owner == owner ? sums[index] : sums[index] = sums[index].CopyFor(owner);

    // Many cells come this way at once, and converting the page afresh is then cheaper than keeping it in step.
    private void Take(Cell cell, ExactSums more)
    {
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
