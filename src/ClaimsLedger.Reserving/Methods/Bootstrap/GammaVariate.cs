namespace ClaimsLedger.Reserving;

/// <summary>
/// Gamma draws by Marsaglia and Tsang (2000), on normal draws from their ziggurat. The library's sampler takes over half
/// of a bootstrap's time, and a later version of it could change what a seed gives.
/// </summary>
internal static class GammaVariate
{
    // The normal density is covered by this many strips of equal area, of which the lowest holds the tail.
    private const int Strips = 256;
    private const double TailStart = 3.6541528853610088;
    private const double StripArea = 0.004928673233974658;

    private static readonly double[] Edges = FindEdges();

    /// <summary>With unit scale.</summary>
    public static double Draw(SeededRandom random, double shape)
    {
        if (shape < 1)
            return Draw(random, shape + 1) * Math.Pow(random.NextDouble(), 1 / shape);

        var d = shape - 1.0 / 3;
        var c = 1 / Math.Sqrt(9 * d);
        while (true)
        {
            var x = Normal(random);
            var (v, u) = (1 + c * x, random.NextDouble());
            v *= v * v;
            if (v > 0 && (u < 1 - 0.0331 * x * x * x * x || Math.Log(u) < x * x / 2 + d * (1 - v + Math.Log(v))))
                return d * v;
        }
    }

    public static double Normal(SeededRandom random)
    {
        while (true)
        {
            // The strip and the place across it come from different bits.
            var bits = random.NextBits();
            var strip = (int)(bits % Strips);
            var x = (unchecked((long)bits) >> 11) * (1.0 / (1L << 52)) * Edges[strip];
            if (Math.Abs(x) < Edges[strip + 1])
                return x;
            if (strip == 0)
                return Math.CopySign(Tail(random), x);
            if (double.Lerp(Density(Edges[strip]), Density(Edges[strip + 1]), random.NextDouble()) < Density(x))
                return x;
        }
    }

    private static double Tail(SeededRandom random)
    {
        while (true)
        {
            var excess = -Math.Log(random.NextDouble()) / TailStart;
            if (-2 * Math.Log(random.NextDouble()) > excess * excess)
                return TailStart + excess;
        }
    }

    private static double Density(double x) => Math.Exp(-x * x / 2);

    private static double[] FindEdges()
    {
        var edges = new double[Strips + 1];
        (edges[0], edges[1]) = (StripArea / Density(TailStart), TailStart);
        for (var strip = 2; strip < Strips; strip++)
            edges[strip] = Math.Sqrt(-2 * Math.Log(StripArea / edges[strip - 1] + Density(edges[strip - 1])));
        return edges;
    }
}
