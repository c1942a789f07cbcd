using System.Buffers;
using System.Buffers.Binary;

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

    private readonly SortedList<Cell, ExactSums> cells = [];
    private Moves? moves;

    public object Owner => owner;

    public int Count => cells.Count;

    public Moves Moves => moves ??= new Moves(cells);

    public void Add(Cell cell, double opening, double payment, double closing, int sign)
    {
        var index = cells.IndexOfKey(cell);
        var sums = index < 0 ? new ExactSums() : cells.GetValueAtIndex(index);
        sums.Add(opening, payment, closing, sign);
        if (index < 0)
        {
            cells.Add(cell, sums);
            moves?.Insert(cells.IndexOfKey(cell), cell, sums);
        }
        else if (sums.IsZero)
        {
            cells.RemoveAt(index);
            moves?.RemoveAt(index);
        }
        else
        {
            moves?.Replace(index, cell, sums);
        }
    }

    public void Add(SumsPage other)
    {
        foreach (var (cell, sums) in other.cells)
            Take(cell, sums.Copy());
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
            var sums = new ExactSums();
            for (; present != 0; present &= present - 1)
            {
                var length = bytes[0];
                wide.Fill((byte)((sbyte)bytes[length] >> 7));
                bytes.Slice(1, length).CopyTo(wide);
                sums.Values[int.TrailingZeroCount(present)] = BinaryPrimitives.ReadInt128LittleEndian(wide);
                bytes = bytes[(1 + length)..];
            }

            Take(cell, sums);
        }
    }

    /// <summary>
    /// For each cell: its key, a bit for each sum that is not zero, and those sums, each as a length and that many bytes.
    /// </summary>
    public byte[] ToBytes()
    {
        var writer = new ArrayBufferWriter<byte>(Math.Max(1, Count) * LongestCell / 2);
        foreach (var (cell, exact) in cells)
        {
            var bytes = writer.GetSpan(LongestCell);
            var sums = exact.Values;
            var (written, present) = (HeadBytes, 0);
            for (var power = 0; power < sums.Length; power++)
            {
                if (sums[power] == 0)
                    continue;
                var length = 1 + (128 - (int)Int128.LeadingZeroCount(sums[power] ^ sums[power] >> 127)) / 8;
                bytes[written] = (byte)length;
                BinaryPrimitives.WriteInt128LittleEndian(bytes[(written + 1)..], sums[power]);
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

    private void Take(Cell cell, ExactSums sums)
    {
        moves = null;
        if (!cells.TryGetValue(cell, out var held))
        {
            cells.Add(cell, sums);
            return;
        }

        held.Add(sums);
        if (held.IsZero)
            cells.Remove(cell);
    }
}
