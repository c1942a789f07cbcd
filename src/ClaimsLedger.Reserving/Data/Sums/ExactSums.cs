using System.Runtime.CompilerServices;

namespace ClaimsLedger.Reserving;

/// <summary>
/// A sum of each <see cref="Power"/> in 128-bit fixed point. A term is rounded once, by itself, and integers add
/// exactly, so the sums do not depend on the order in which claims come and go.
/// </summary>
/// <param name="owner">Whoever may change it in place.</param>
internal sealed class ExactSums(object owner)
{
    // A term stops growing here, which leaves room for a thousand such in a cell. Only the cube of 46 billion reaches it.
    private const double LargestTerm = 1e35;
    private const double LargestLong = 9e18;
    private const double TwoToThe64 = 18446744073709551616.0;

    private Terms terms;

    public object Owner => owner;

    public Span<Int128> Values => terms;

    public bool IsZero => terms[Power.Count] == 0 && !Values.ContainsAnyExcept(Int128.Zero);

    public double this[int power]
    {
        get
        {
            // Int128's own conversion is several times slower, and a first fit makes millions of them.
            var low = unchecked((long)terms[power]);
            var high = (long)(terms[power] >> 64) - (low >> 63);
            return (high * TwoToThe64 + low) / StepsInOne(power);
        }
    }

    public void Add(double opening, double payment, double closing, int sign)
    {
        Span<double> products = stackalloc double[Power.Length];
        Power.Fill(products, opening, payment, closing);
        for (var i = 0; i < Power.Length; i++)
        {
            var term = sign * Math.Round(products[i] * StepsInOne(i));
            terms[i] += Math.Abs(term) < LargestLong ? (long)term : (Int128)Math.Clamp(term, -LargestTerm, LargestTerm);
        }
    }

    public void Add(ExactSums other)
    {
        for (var i = 0; i < Power.Length; i++)
            terms[i] += other.terms[i];
    }

    public PowerSums ToDoubles()
    {
        PowerSums sums = default;
        for (var i = 0; i < Power.Length; i++)
            sums[i] = this[i];
        return sums;
    }

    public ExactSums CopyFor(object newOwner) => new(newOwner) { terms = terms };

    private static double StepsInOne(int power) => power switch
    {
        Power.Count => 1,
        < Power.OOO => 1e6,
        _ => 1e3,
    };

    [InlineArray(Power.Length)]
    private struct Terms
    {
        private Int128 first;
    }
}
