using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ClaimsLedger.Reserving;

internal static class Vectors
{
    /// <summary>Adds <paramref name="factor"/> times each term. It multiplies and then adds, so every processor rounds alike.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> sums, ReadOnlySpan<double> terms, double factor)
    {
        var wideTerms = MemoryMarshal.Cast<double, Vector<double>>(terms);
        var wideSums = MemoryMarshal.Cast<double, Vector<double>>(sums[..terms.Length]);
        for (var i = 0; i < wideTerms.Length; i++)
            wideSums[i] += wideTerms[i] * factor;
        for (var i = wideTerms.Length * Vector<double>.Count; i < terms.Length; i++)
            sums[i] += terms[i] * factor;
    }
}
