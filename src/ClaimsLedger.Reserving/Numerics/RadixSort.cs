using System.Runtime.InteropServices;

namespace ClaimsLedger.Reserving;

/// <summary>
/// Sorts simulated outcomes. On random data a comparison sort mispredicts every other branch, and costs as much as the draws.
/// </summary>
internal static class RadixSort
{
    private const int DigitBits = 11;
    private const int DigitMask = (1 << DigitBits) - 1;
    private const int Shortest = 512;

    public static void Sort(double[] values)
    {
        if (values.Length < Shortest)
        {
            Array.Sort(values);
            return;
        }

        // Six digits cover the 64 bits, and an even number of passes ends in the array that it began in.
        var from = MemoryMarshal.Cast<double, long>(values.AsSpan());
        Span<long> to = GC.AllocateUninitializedArray<long>(values.Length);
        Span<int> starts = stackalloc int[DigitMask + 1];
        for (var shift = 0; shift < 64; shift += DigitBits)
        {
            starts.Clear();
            foreach (var bits in from)
                starts[Digit(bits, shift)]++;
            for (var (digit, start) = (0, 0); digit < starts.Length; digit++)
                (starts[digit], start) = (start, start + starts[digit]);
            foreach (var bits in from)
                to[starts[Digit(bits, shift)]++] = bits;

            var sorted = to;
            to = from;
            from = sorted;
        }
    }

    // Doubles order as unsigned integers do, once a negative one has all its bits flipped and a positive one its sign.
    private static int Digit(long bits, int shift) => (int)(((bits ^ ((bits >> 63) | long.MinValue)) >>> shift) & DigitMask);
}
