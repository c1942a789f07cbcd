using System.Buffers;
using System.Buffers.Binary;

namespace ClaimsLedger.Reserving;

/// <summary>
/// The stored form of a page of sums. For each cell: its key, a bit for each sum that is not zero, and those sums, each as a
/// length and that many bytes.
/// </summary>
internal static class PackedCells
{
    public const int LongestCell = HeadBytes + Power.Length * 17;

    private const int KeyBytes = 10;
    private const int HeadBytes = KeyBytes + 4;

    /// <summary>Each cell's key and the place of its bytes, in the order in which they were written.</summary>
    public static IEnumerable<(Cell Key, Range Place)> In(byte[] bytes)
    {
        for (var start = 0; start < bytes.Length;)
        {
            var end = start + LengthOf(bytes.AsSpan(start));
            yield return (KeyOf(bytes.AsSpan(start..end)), start..end);
            start = end;
        }
    }

    /// <summary>The page that these parts add up to, with its cells in order. Only a cell that is in several is unpacked.</summary>
    public static byte[] Merge(IReadOnlyList<byte[]> parts)
    {
        List<Piece> pieces = [.. parts.SelectMany(part => In(part).Select(cell => new Piece(cell.Key, part.AsMemory(cell.Place))))];
        if (parts is [var only] && AreInOrder(pieces))
            return only;

        pieces.Sort();
        var buffer = ArrayPool<byte>.Shared.Rent(parts.Sum(part => part.Length) + LongestCell);
        var merged = buffer[..WriteMerged(buffer, pieces)];
        ArrayPool<byte>.Shared.Return(buffer);
        return merged;
    }

    /// <summary>Sets <paramref name="sums"/> to those of the cell that <paramref name="bytes"/> begin with.</summary>
    public static ExactSums Read(ReadOnlySpan<byte> bytes, ExactSums sums)
    {
        sums.Values.Clear();
        Span<byte> wide = stackalloc byte[16];
        var next = HeadBytes;
        for (var present = PresentIn(bytes); present != 0; present &= present - 1)
        {
            var digits = bytes.Slice(next + 1, bytes[next]);
            var isNegative = digits[^1] >= 0x80;
            wide.Fill(isNegative ? byte.MaxValue : byte.MinValue);
            digits.CopyTo(wide);
            sums.Values[int.TrailingZeroCount(present)] = BinaryPrimitives.ReadInt128LittleEndian(wide);
            next += 1 + digits.Length;
        }

        return sums;
    }

    /// <param name="bytes">With room for the <see cref="LongestCell"/>.</param>
    /// <returns>The number of bytes written.</returns>
    public static int Write(Span<byte> bytes, Cell cell, ExactSums sums)
    {
        var values = sums.Values;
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

    private static Cell KeyOf(ReadOnlySpan<byte> cell) => new(
        BinaryPrimitives.ReadInt16LittleEndian(cell),
        BinaryPrimitives.ReadInt32LittleEndian(cell[2..]),
        BinaryPrimitives.ReadInt32LittleEndian(cell[6..]));

    private static int PresentIn(ReadOnlySpan<byte> cell) => BinaryPrimitives.ReadInt32LittleEndian(cell[KeyBytes..]);

    private static int LengthOf(ReadOnlySpan<byte> cell)
    {
        var length = HeadBytes;
        for (var left = int.PopCount(PresentIn(cell)); left > 0; left--)
            length += 1 + cell[length];
        return length;
    }

    private static bool AreInOrder(List<Piece> pieces) => pieces.Zip(pieces.Skip(1)).All(pair => pair.First.CompareTo(pair.Second) < 0);

    /// <param name="pieces">In order.</param>
    /// <returns>The number of bytes written.</returns>
    private static int WriteMerged(Span<byte> bytes, List<Piece> pieces)
    {
        var (total, addend) = (new ExactSums(pieces), new ExactSums(pieces));
        var written = 0;
        for (var next = 0; next < pieces.Count;)
        {
            var first = pieces[next++];
            if (next == pieces.Count || pieces[next].Key != first.Key)
            {
                first.Bytes.Span.CopyTo(bytes[written..]);
                written += first.Bytes.Length;
                continue;
            }

            Read(first.Bytes.Span, total);
            for (; next < pieces.Count && pieces[next].Key == first.Key; next++)
                total.Add(Read(pieces[next].Bytes.Span, addend));
            if (!total.IsZero)
                written += Write(bytes[written..], first.Key, total);
        }

        return written;
    }

    /// <summary>What one part adds to one cell.</summary>
    private readonly record struct Piece(Cell Key, ReadOnlyMemory<byte> Bytes) : IComparable<Piece>
    {
        public int CompareTo(Piece other) => Key.CompareTo(other.Key);
    }
}
