using System.Runtime.CompilerServices;
using System.Text;

namespace ClaimsLedger.Files;

/// <summary>Reads what a <see cref="PackedWriter"/> wrote.</summary>
internal ref struct PackedReader(ReadOnlySpan<byte> bytes)
{
    private readonly ReadOnlySpan<byte> bytes = bytes;

    public int Position { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Number()
    {
        unchecked
        {
            var value = 0L;
            for (var shift = 0; ; shift += 7)
            {
                var next = bytes[Position++];
                value |= (long)(next & 0x7F) << shift;
                if (next < 0x80)
                    return value;
            }
        }
    }

    public decimal Amount()
    {
        var (scaleAndSign, low, high) = (Number(), Number(), Number());
        return unchecked(new decimal((int)low, (int)(low >> 32), (int)high, long.IsOddInteger(scaleAndSign), (byte)(scaleAndSign / 2)));
    }

    public string Text()
    {
        var length = (int)Number();
        var text = Encoding.UTF8.GetString(bytes.Slice(Position, length));
        Position += length;
        return text;
    }
}
