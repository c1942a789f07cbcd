using System.Buffers;
using System.Buffers.Binary;

namespace ClaimsLedger.Reserving;

/// <summary>
/// The stored form of a page of sums. For each cell: its key, a bit for each sum that is not zero, and those sums, each as a
/// length and that many bytes.
/// </summary>
internal static class PackedCells
{
    private const int KeyBytes = 10;
    private const int HeadBytes = KeyBytes + 4;
    private const int LongestCell = HeadBytes + Power.Length * 17;

    public static byte[] Pack(IReadOnlyList<Cell> cells, IReadOnlyList<ExactSums> sums)
    {
        var writer = new ArrayBufferWriter<byte>(Math.Max(1, cells.Count) * LongestCell / 2);
        for (var i = 0; i < cells.Count; i++)
            writer.Advance(Write(writer.GetSpan(LongestCell), cells[i], sums[i].Values));
        return writer.WrittenSpan.ToArray();
    }

    /// <summary>The cells' keys, in the order in which they were written.</summary>
    public static List<Cell> Keys(ReadOnlySpan<byte> bytes)
    {
        List<Cell> cells = [];
        while (!bytes.IsEmpty)
        {
            cells.Add(new Cell(
                BinaryPrimitives.ReadInt16LittleEndian(bytes),
                BinaryPrimitives.ReadInt32LittleEndian(bytes[2..]),
                BinaryPrimitives.ReadInt32LittleEndian(bytes[6..])));
            var length = HeadBytes;
            for (var left = int.PopCount(PresentIn(bytes)); left > 0; left--)
                length += 1 + bytes[length];
            bytes = bytes[length..];
        }

        return cells;
    }

    /// <summary>The sums of each of the <see cref="Keys"/>.</summary>
    public static List<ExactSums> Sums(ReadOnlySpan<byte> bytes, object owner)
    {
        List<ExactSums> all = [];
        Span<byte> wide = stackalloc byte[16];
        while (!bytes.IsEmpty)
        {
            var present = PresentIn(bytes);
            bytes = bytes[HeadBytes..];
            var sums = new ExactSums(owner);
            for (; present != 0; present &= present - 1)
            {
                var length = bytes[0];
                var isNegative = bytes[length] >= 0x80;
                wide.Fill(isNegative ? byte.MaxValue : byte.MinValue);
                bytes.Slice(1, length).CopyTo(wide);
                sums.Values[int.TrailingZeroCount(present)] = BinaryPrimitives.ReadInt128LittleEndian(wide);
                bytes = bytes[(1 + length)..];
            }

            all.Add(sums);
        }

        return all;
    }

    private static int PresentIn(ReadOnlySpan<byte> cell) => BinaryPrimitives.ReadInt32LittleEndian(cell[KeyBytes..]);

    /// <returns>The number of bytes written.</returns>
    private static int Write(Span<byte> bytes, Cell cell, ReadOnlySpan<Int128> values)
    {
        var (written, present) = (HeadBytes, 0);
        for (var power = 0; power < values.Length; power++)
        {
            if (values[power] == 0)
                continue;
            var magnitude = values[power] ^ (values[power] >> 127);
            var length = 1 + (128 - (int)Int128.LeadingZeroCount(magnitude)) / 8;
            bytes[written] = (byte)length;
            BinaryPrimitives.WriteInt128LittleEndian(bytes[(written + 1)..], values[power]);
            written += 1 + length;
            present |= 1 << power;
        }

        BinaryPrimitives.WriteInt16LittleEndian(bytes, (short)cell.Age);
        BinaryPrimitives.WriteInt32LittleEndian(bytes[2..], cell.From);
        BinaryPrimitives.WriteInt32LittleEndian(bytes[6..], cell.To);
        BinaryPrimitives.WriteInt32LittleEndian(bytes[KeyBytes..], present);
        return written;
    }
}
