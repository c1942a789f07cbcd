using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The tests of one month that the regression uses.</summary>
internal readonly record struct MonthTests(EstimateRatios[] Revisions, EstimateRatios[] Settlements);

/// <summary>
/// The evidence on case adequacy a(m), with prices p(m), for an estimate that was set in month v and tested in month m:
/// <code>
/// revision:    ln(new / old)       = a(m) - a(v) + p(m) - p(v) + controls
/// settlement:  ln(estimate / paid) =        a(v) + p(v) - p(m) + controls
/// </code>
/// Estimates that rise with prices leave settlements as they were, so inflation goes to p. The controls are the claim's age
/// and the gap from v to m, so a change of speed goes to them.
/// </summary>
internal sealed class AdequacyRegression
{
    private const int MonthsBetweenKnots = 6;

    // Prices bend at each knot by about this much, in logarithms: a yearly rate that moves by 4 points.
    private const double PriceBend = 0.02;

    // What one month's tests have in common by chance, such as the handlers who were on duty.
    private const double MonthEffect = 0.015;

    // Estimates that are all but exact prove no more than this, and a thin class is taken to be as loose as the second.
    private const double LeastVariance = 0.15 * 0.15;
    private const double PriorVariance = 0.5 * 0.5;
    private const double PriorTests = 10;

    private const double Ridge = 1e-3;
    private const int TermsOfATest = 8;

    private static readonly double[] AgeLimits = [1, 2, 4, 7, 11, 12, 24];
    private static readonly double[] GapLimits = [1, 2, 3, 5, 8, 12, 24];
    private static readonly int Classes = 2 * (AgeLimits.Length + 1);

    private static readonly byte[] AgeBands = BandsBy(AgeLimits);
    private static readonly byte[] GapBands = BandsBy(GapLimits);

    private readonly int knots;
    private readonly int size;
    private readonly double[] variances;
    private readonly double[][] normal;
    private readonly Sweeps sweeps;

    /// <param name="months">The tests of each month from <paramref name="first"/> on.</param>
    public AdequacyRegression(YearMonth first, IReadOnlyList<MonthTests> months)
    {
        (First, Months) = (first, months.Count);
        knots = (Months - 1) / MonthsBetweenKnots + 2;
        size = Months + knots + Classes + 2 * (GapLimits.Length + 1);
        variances = VariancesOf(months);
        sweeps = new Sweeps([.. months.Select(tests => tests.Revisions)]);

        // The last column holds the right-hand side.
        normal = [.. Enumerable.Range(0, size).Select(_ => new double[size + 1])];
        foreach (var (month, tests) in months.Index())
        {
            Observe(month, tests.Revisions);
            Observe(month, tests.Settlements);
        }

        AddPriors();

        // Gauss-Jordan elimination of the prices and controls, whose priors make every pivot positive.
        for (var pivot = Months; pivot < size; pivot++)
        {
            for (var row = 0; row < size; row++)
            {
                if (row != pivot && normal[row][pivot] != 0)
                    Vectors.AddScaled(normal[row], normal[pivot], -normal[row][pivot] / normal[pivot][pivot]);
            }
        }
    }

    public YearMonth First { get; }

    public int Months { get; }

    /// <summary>The normal equations of the monthly levels, with the prices and controls profiled out.</summary>
    public double Information(int month, int other) => normal[month][other];

    public double Score(int month) => normal[month][size];

    /// <summary>Every coefficient, given the level of each month.</summary>
    public double[] Coefficients(double[] levels) => [
        .. levels,
        .. normal.Index().Skip(Months).Select(row => (row.Item[size] - levels.Zip(row.Item, (a, b) => a * b).Sum()) / row.Item[row.Index]),
    ];

    /// <summary>The mean residual of one month's tests of one kind, and its variance. A later month has the last one's level.</summary>
    public (double Mean, double Variance)? Residual(YearMonth month, EstimateRatios[] tests, double[] coefficients)
    {
        var sweep = month - First < Months ? sweeps[month - First] : sweeps.Assess(month - First, tests);
        double weights = 0, sum = 0;
        Span<(int Place, double Factor)> terms = stackalloc (int, double)[TermsOfATest];
        foreach (ref readonly var ratios in tests.AsSpan())
        {
            var fitted = 0.0;
            FillTerms(terms, month - First, ratios, sweep);
            foreach (var (place, factor) in terms)
                fitted += factor * coefficients[place];
            weights += ratios.Count / variances[ClassOf(ratios)];
            sum += (ratios.Sum - ratios.Count * fitted) / variances[ClassOf(ratios)];
        }

        return weights > 0 ? (sum / weights, 1 / weights + SharedVariance(tests[0].Test, sweep)) : null;
    }

    /// <summary>The band of each number of months, up to the first that is beyond every limit.</summary>
    private static byte[] BandsBy(double[] limits) =>
        [.. Enumerable.Range(0, (int)limits[^1] + 2).Select(months => StateSpace.BandOf(months, limits))];

    private static int BandOf(int months, byte[] bands) => bands[Math.Min(months, bands.Length - 1)];

    private static int ClassOf(in EstimateRatios ratios) => 2 * BandOf(ratios.Age, AgeBands) + (int)ratios.Test;

    private static double[] VariancesOf(IReadOnlyList<MonthTests> months)
    {
        var (counts, sums, squares) = (new double[Classes], new double[Classes], new double[Classes]);
        foreach (var tests in months.Select(month => month.Revisions).Concat(months.Select(month => month.Settlements)))
        {
            foreach (ref readonly var ratios in tests.AsSpan())
            {
                var group = ClassOf(ratios);
                counts[group] += ratios.Count;
                sums[group] += ratios.Sum;
                squares[group] += ratios.Squares;
            }
        }

        return [.. counts.Select((count, i) => Blend(count, squares[i] - sums[i] * sums[i] / Math.Max(1, count)))];

        static double Blend(double count, double spread) =>
            Math.Max(LeastVariance, (spread + PriorTests * PriorVariance) / (count + PriorTests));
    }

    private static double SharedVariance(EstimateTest test, in Sweep sweep) =>
        MonthEffect * MonthEffect + (test == EstimateTest.Revision ? sweep.Doubt * sweep.Doubt : 0);

    /// <param name="sweep">That of the month of the test.</param>
    private void FillTerms(Span<(int Place, double Factor)> terms, int month, in EstimateRatios ratios, in Sweep sweep)
    {
        var set = month - ratios.Gap;
        var isRevision = ratios.Test == EstimateTest.Revision;
        var sign = isRevision ? 1 : -1;

        // A mark-up has none of a review's drift, which the next review or the settlement then has in its place.
        var reviewed = isRevision ? 1 - sweep.MarkedUp : 1;
        var staleFor = ratios.Gap + (int)Math.Round(sweeps[set].MarkedUp * sweeps[set].MeanGap);
        var (knotNow, pastNow) = KnotOf(month);
        var (knotSet, pastSet) = KnotOf(month - staleFor);
        terms[0] = (Math.Min(month, Months - 1), isRevision ? 1 : 0);
        terms[1] = (Math.Clamp(set, 0, Months - 1), -sign);
        terms[2] = (knotNow, reviewed * sign * (1 - pastNow));
        terms[3] = (knotNow + 1, reviewed * sign * pastNow);
        terms[4] = (knotSet, -reviewed * sign * (1 - pastSet));
        terms[5] = (knotSet + 1, -reviewed * sign * pastSet);
        terms[6] = (Months + knots + ClassOf(ratios), reviewed);
        terms[7] = (Months + knots + Classes + 2 * BandOf(staleFor, GapBands) + (int)ratios.Test, reviewed);
    }

    // Knots are counted back from the last month, and the line through the two at either end goes on beyond it.
    private (int Place, double Past) KnotOf(int month)
    {
        var position = (Months - 1.0 - month) / MonthsBetweenKnots;
        var knot = Math.Clamp((int)position, 0, knots - 2);
        return (Months + knot, position - knot);
    }

    private void Observe(int month, EstimateRatios[] tests)
    {
        if (tests.Length == 0)
            return;
        var (totals, weights) = (new double[size + 1], 0.0);
        Span<(int Place, double Factor)> terms = stackalloc (int, double)[TermsOfATest];
        foreach (ref readonly var ratios in tests.AsSpan())
        {
            var precision = 1 / variances[ClassOf(ratios)];
            FillTerms(terms, month, ratios, sweeps[month]);
            foreach (var (row, factor) in terms)
            {
                var (equation, weight) = (normal[row], precision * ratios.Count * factor);
                foreach (var (column, other) in terms)
                    equation[column] += weight * other;
                equation[size] += precision * ratios.Sum * factor;
                totals[row] += weight;
            }

            totals[size] += precision * ratios.Sum;
            weights += precision * ratios.Count;
        }

        // What the month's tests share is a random effect, which is integrated out.
        var shared = 1 / (weights + 1 / SharedVariance(tests[0].Test, sweeps[month]));
        for (var row = 0; row < size; row++)
        {
            if (totals[row] != 0)
                Vectors.AddScaled(normal[row], totals, -shared * totals[row]);
        }
    }

    private void AddPriors()
    {
        ReadOnlySpan<double> bend = [1, -2, 1];
        for (var knot = Months; knot + bend.Length <= Months + knots; knot++)
        {
            for (var i = 0; i < bend.Length; i++)
            {
                for (var j = 0; j < bend.Length; j++)
                    normal[knot + i][knot + j] += bend[i] * bend[j] / (PriceBend * PriceBend);
            }
        }

        for (var place = Months; place < size; place++)
            normal[place][place] += Ridge;
    }
}
