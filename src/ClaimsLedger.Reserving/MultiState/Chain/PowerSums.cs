using System.Runtime.CompilerServices;
using static ClaimsLedger.Reserving.Power;

namespace ClaimsLedger.Reserving;

/// <summary>A weighted sum of each <see cref="Power"/> over some claim-months.</summary>
[InlineArray(Length)]
internal struct PowerSums
{
    private double first;

    /// <summary>The powers of one claim-month. They are also the factors that scale each of the three amounts.</summary>
    public static PowerSums Of(double opening, double payment, double closing)
    {
        PowerSums powers = default;
        Fill(powers, opening, payment, closing);
        return powers;
    }

    /// <summary>Claim-months in which nothing moved, from the sums of their sizes' powers.</summary>
    public static PowerSums Idle(double count, double sizes, double squares, double cubes)
    {
        PowerSums sums = default;
        sums[Count] = count;
        sums[O] = sums[C] = sizes;
        sums[OO] = sums[OC] = sums[CC] = squares;
        sums[OOO] = sums[OOC] = sums[OCC] = sums[CCC] = cubes;
        return sums;
    }

    public void Add(in PowerSums other, double weight) => Vectors.AddScaled(this, other, weight);

    public readonly PowerSums Times(in PowerSums factors)
    {
        var product = this;
        for (var i = 0; i < Length; i++)
            product[i] *= factors[i];
        return product;
    }

    /// <summary>The sum of (oO + xX + cC)².</summary>
    public readonly double Squares(double o, double x, double c) =>
        o * o * this[OO] + x * x * this[XX] + c * c * this[CC] + 2 * (o * x * this[OX] + o * c * this[OC] + x * c * this[XC]);

    /// <summary>The sum of (oO + xX + cC)³.</summary>
    public readonly double Cubes(double o, double x, double c) =>
        o * o * o * this[OOO] + x * x * x * this[XXX] + c * c * c * this[CCC] + 6 * o * x * c * this[OXC]
        + 3 * (o * o * (x * this[OOX] + c * this[OOC]) + x * x * (o * this[OXX] + c * this[XXC]) + c * c * (o * this[OCC] + x * this[XCC]));

    /// <summary>The sum of (oO + xX + cC) C².</summary>
    public readonly double TimesClosingSquared(double o, double x, double c) => o * this[OCC] + x * this[XCC] + c * this[CCC];
}
