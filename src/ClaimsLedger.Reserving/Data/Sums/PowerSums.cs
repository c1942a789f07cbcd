using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static ClaimsLedger.Reserving.Power;

namespace ClaimsLedger.Reserving;

/// <summary>A weighted sum of each <see cref="Power"/> over some claim-months.</summary>
[InlineArray(Length)]
internal struct PowerSums
{
    // The length is a multiple of this, so no load runs past the end.
    private const int Lanes = 4;

    private double first;

    /// <summary>The powers of one claim-month. They are also the factors that scale each of the three amounts.</summary>
    public static PowerSums Of(double opening, double payment, double closing)
    {
        PowerSums powers = default;
        Fill(powers, opening, payment, closing);
        return powers;
    }

    /// <summary>Claim-months in which nothing moved.</summary>
    public static PowerSums Idle(in Sizes sizes)
    {
        PowerSums sums = default;
        sums[Count] = sizes.Count;
        sums[O] = sums[C] = sizes.Sum;
        sums[OO] = sums[OC] = sums[CC] = sizes.Squares;
        sums[OOO] = sums[OOC] = sums[OCC] = sums[CCC] = sizes.Cubes;
        return sums;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in PowerSums other, double weight)
    {
        for (var i = 0; i < Length; i += Lanes)
            (Lane(this, i) + Lane(other, i) * weight).StoreUnsafe(ref first, (nuint)i);
    }

    /// <summary>Adds each of the other's sums times its own factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in PowerSums other, in PowerSums factors)
    {
        for (var i = 0; i < Length; i += Lanes)
            (Lane(this, i) + Lane(other, i) * Lane(factors, i)).StoreUnsafe(ref first, (nuint)i);
    }

    /// <summary>The sum over <paramref name="places"/> of the term there, times its weight counted from <paramref name="first"/>.</summary>
    public static PowerSums Weighted(ReadOnlySpan<PowerSums> terms, ReadOnlySpan<int> places, ReadOnlySpan<double> weights, int first)
    {
        // This is the inner loop of smoothing, and five named sums stay in registers.
        Vector256<double> a = default, b = default, c = default, d = default, e = default;
        foreach (var place in places)
        {
            ref readonly var term = ref terms[place];
            var weight = Vector256.Create(weights[place - first]);
            a += Lane(term, 0) * weight;
            b += Lane(term, Lanes) * weight;
            c += Lane(term, 2 * Lanes) * weight;
            d += Lane(term, 3 * Lanes) * weight;
            e += Lane(term, 4 * Lanes) * weight;
        }

        Unsafe.SkipInit(out PowerSums sum);
        a.StoreUnsafe(ref sum.first);
        b.StoreUnsafe(ref sum.first, Lanes);
        c.StoreUnsafe(ref sum.first, 2 * Lanes);
        d.StoreUnsafe(ref sum.first, 3 * Lanes);
        e.StoreUnsafe(ref sum.first, 4 * Lanes);
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly PowerSums Times(in PowerSums factors)
    {
        Unsafe.SkipInit(out PowerSums product);
        for (var i = 0; i < Length; i += Lanes)
            (Lane(this, i) * Lane(factors, i)).StoreUnsafe(ref product.first, (nuint)i);
        return product;
    }

    /// <summary>The sum of (oO + xX + cC)².</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double Squares(double o, double x, double c) =>
        o * o * this[OO] + x * x * this[XX] + c * c * this[CC] + 2 * (o * x * this[OX] + o * c * this[OC] + x * c * this[XC]);

    /// <summary>The sum of (oO + xX + cC)³.</summary>
    public readonly double Cubes(double o, double x, double c) =>
        o * o * o * this[OOO] + x * x * x * this[XXX] + c * c * c * this[CCC] + 6 * o * x * c * this[OXC]
        + 3 * (o * o * (x * this[OOX] + c * this[OOC]) + x * x * (o * this[OXX] + c * this[XXC]) + c * c * (o * this[OCC] + x * this[XCC]));

    /// <summary>The sum of (oO + xX + cC) C².</summary>
    public readonly double TimesClosingSquared(double o, double x, double c) => o * this[OCC] + x * this[XCC] + c * this[CCC];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Lane(in PowerSums sums, int start) => Vector256.LoadUnsafe(in sums.first, (nuint)start);
}
