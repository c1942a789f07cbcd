using System.Numerics;
using System.Runtime.CompilerServices;

namespace ClaimsLedger.Reserving;

internal static class Vectors
{
    /// <summary>Adds <paramref name="factor"/> times each term. It multiplies and then adds, so every processor rounds alike.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> sums, ReadOnlySpan<double> terms, double factor)
    {
        var i = 0;
        for (; i <= terms.Length - Vector<double>.Count; i += Vector<double>.Count)
            (new Vector<double>(sums[i..]) + new Vector<double>(terms[i..]) * factor).CopyTo(sums[i..]);
        for (; i < terms.Length; i++)
            sums[i] += terms[i] * factor;
    }
}
