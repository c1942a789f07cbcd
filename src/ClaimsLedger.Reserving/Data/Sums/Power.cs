namespace ClaimsLedger.Reserving;

/// <summary>
/// The products, up to the third degree, of the three amounts of a claim-month: its opening size O, its payment X and its
/// closing size C. Each is a place in a vector of sums.
/// </summary>
internal static class Power
{
    public const int Count = 0;
    public const int O = 1, X = 2, C = 3;
    public const int OO = 4, OX = 5, OC = 6, XX = 7, XC = 8, CC = 9;
    public const int OOO = 10, OOX = 11, OOC = 12, OXX = 13, OXC = 14, OCC = 15, XXX = 16, XXC = 17, XCC = 18, CCC = 19;
    public const int Length = 20;

    public static void Fill(Span<double> into, double o, double x, double c)
    {
        ReadOnlySpan<double> products =
        [
            1,
            o, x, c,
            o * o, o * x, o * c, x * x, x * c, c * c,
            o * o * o, o * o * x, o * o * c, o * x * x, o * x * c, o * c * c, x * x * x, x * x * c, x * c * c, c * c * c,
        ];
        products.CopyTo(into);
    }
}
