using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// The chain ladder on reported counts, in Taylor and Xu's over-dispersed Poisson form: the claims reported in a period
/// have a mean in proportion to those reported before it, and a variance in proportion to that mean.
/// </summary>
internal sealed class ReportingModel
{
    private readonly double[] growth;
    private readonly double[] volumes;

    /// <exception cref="RefusalException">A count is negative, or an origin needs a factor that is undefined.</exception>
    public ReportingModel(Triangle reported)
    {
        Pattern = DevelopmentPattern.Fit(reported);
        if (Cells.Where((_, _, count) => count < 0) is [_, ..] negative)
            throw new RefusalException(RefusalCode.NegativeCount, $"The number of claims reported is below zero: {Cells.Name(negative)}.");
        RequireFactors();

        growth = [.. Pattern.Steps.Select(step => (step.Factor ?? 1) - 1)];
        volumes = [.. Pattern.Steps.Select(step => step.Links.Where(link => link.IsUsed).Sum(link => link.From))];
        Dispersion = PearsonDispersion();
        Forecast = Project(growth, random: null);
    }

    public DevelopmentPattern Pattern { get; }

    public DevelopmentCells Cells => Pattern.Cells;

    /// <summary>That of a Poisson where the triangle is too small to tell.</summary>
    public double Dispersion { get; }

    /// <summary>Cumulative counts by origin and age. Up to an origin's latest known age they are all its latest count.</summary>
    public double[][] Forecast { get; }

    /// <summary>The growth factors that another triangle from this model would have given.</summary>
    public double[] DrawGrowth(SeededRandom random) =>
        [.. growth.Select((rate, age) => volumes[age] > 0 ? random.Amount(rate, Dispersion * Math.Abs(rate) / volumes[age]) : rate)];

    /// <param name="random">Adds process error, if it is given.</param>
    public double[][] Project(double[] rates, SeededRandom? random)
    {
        var counts = new double[Cells.Origins][];
        for (var origin = 0; origin < counts.Length; origin++)
        {
            var row = counts[origin] = new double[Cells.Ages];
            Array.Fill(row, Cells.Latest(origin));
            for (var age = Cells.LatestAge(origin) + 1; age < row.Length; age++)
            {
                var expected = rates[age - 1] * row[age - 1];
                row[age] = Math.Max(0, row[age - 1] + (random?.Amount(expected, Dispersion * Math.Abs(expected)) ?? expected));
            }
        }

        return counts;
    }

    private void RequireFactors()
    {
        var stuck = Enumerable.Range(0, Cells.Origins)
            .Where(origin => Cells.Latest(origin) > 0 && Pattern.FactorToLastAge(Cells.LatestAge(origin)) is null)
            .Select(origin => (origin, Cells.LatestAge(origin)))
            .ToList();
        if (stuck.Count > 0)
        {
            throw new RefusalException(
                RefusalCode.UndefinedFactor,
                $"The reported count cannot be developed from {Cells.Name(stuck)}, as earlier origins had no claim so young. "
                + "Use a longer [[grain]].");
        }
    }

    private double PearsonDispersion()
    {
        var (sum, freedom) = (0.0, 0);
        foreach (var (age, step) in Pattern.Steps.Index().Where(step => growth[step.Index] != 0))
        {
            var links = step.Links.Where(link => link.ShowsVariance).ToList();
            sum += links.Sum(link => Math.Pow(link.To - link.From * (1 + growth[age]), 2) / Math.Abs(link.From * growth[age]));
            freedom += Math.Max(0, links.Count - 1);
        }

        return freedom > 0 ? sum / freedom : 1;
    }
}
