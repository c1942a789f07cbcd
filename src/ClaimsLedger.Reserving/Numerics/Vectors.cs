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

    /// <summary>Sets each sum to the total, over the flows, of the closing size times the term of the state that it goes to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Combine(Span<double> sums, double[][] termsByState, ReadOnlySpan<Flow> flows)
    {
        var (i, width) = (0, Vector<double>.Count);
        for (; i + 4 * width <= sums.Length; i += 4 * width)
        {
            Vector<double> a = default, b = default, c = default, d = default;
            foreach (var (to, closing) in flows)
            {
                var terms = MemoryMarshal.Cast<double, Vector<double>>(termsByState[to].AsSpan(i, 4 * width));
                (a, b, c, d) = (a + terms[0] * closing, b + terms[1] * closing, c + terms[2] * closing, d + terms[3] * closing);
            }

            var wide = MemoryMarshal.Cast<double, Vector<double>>(sums[i..]);
            (wide[0], wide[1], wide[2], wide[3]) = (a, b, c, d);
        }

        sums[i..].Clear();
        foreach (var (to, closing) in flows)
            AddScaled(sums[i..], termsByState[to].AsSpan(i..sums.Length), closing);
    }
}

/// <summary>The expected size that a unit ends a month with in the state numbered <paramref name="To"/>.</summary>
internal readonly record struct Flow(int To, double Closing);
