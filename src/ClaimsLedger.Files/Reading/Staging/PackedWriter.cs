using System.Runtime.CompilerServices;
using System.Text;

namespace ClaimsLedger.Files;

/// <summary>Writes values in as few bytes as they need, for a <see cref="PackedReader"/>. A number has seven bits a byte.</summary>
internal ref struct PackedWriter(Span<byte> bytes)
{
    public const int MostForNumber = 10;
    public const int MostForAmount = 1 + 2 * MostForNumber;

    private readonly Span<byte> bytes = bytes;

    public int Length { get; private set; }

    public static int MostFor(string? text) => text is null ? 0 : MostForNumber + 3 * text.Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Number(long value)
    {
        unchecked
        {
            var rest = (ulong)value;
            for (; rest >= 0x80; rest >>= 7)
                bytes[Length++] = (byte)(rest | 0x80);
            bytes[Length++] = (byte)rest;
        }
    }

    /// <summary>Keeps the scale too, since an event holds its amount as it was given.</summary>
    public void Amount(decimal value)
    {
        Span<int> bits = stackalloc int[4];
        decimal.GetBits(value, bits);
        Number(2 * value.Scale + (decimal.IsNegative(value) ? 1 : 0));
        Number(((long)bits[1] << 32) | unchecked((uint)bits[0]));
        Number(bits[2]);
    }

    public void Text(string text)
    {
        Number(Encoding.UTF8.GetByteCount(text));
        Length += Encoding.UTF8.GetBytes(text, bytes[Length..]);
    }
}
