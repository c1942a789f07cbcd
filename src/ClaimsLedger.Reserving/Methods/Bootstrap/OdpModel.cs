using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// The over-dispersed Poisson model behind the chain ladder (England and Verrall 2002, appendix 3): fitted increments,
/// worked back from the latest diagonal, and their Pearson residuals. A negative fitted increment has the variance of its size.
/// </summary>
internal sealed class OdpModel
{
    /// <exception cref="RefusalException">A factor is zero, so the cells before it cannot be fitted.</exception>
    public OdpModel(TriangleDevelopment development)
    {
        Development = development;
        var (cells, steps) = (development.Cells, development.Pattern.Steps);
        Fitted = [.. Enumerable.Range(0, cells.Origins).Select(FitRow)];
        Linked = Array.ConvertAll(Fitted, row => new bool[row.Length]);
        foreach (var (age, step) in steps.Index())
        {
            foreach (var link in step.Links)
                Linked[link.Origin][age + 1] = link.IsUsed;
        }

        var observed = cells.Where((origin, age, _) => age == 0 || Linked[origin][age]);
        Unexplained = observed.FindAll(cell => Fitted[cell.Origin][cell.Age] == 0 && Increment(cell.Origin, cell.Age) != 0);
        Residuals =
        [
            .. from cell in observed
               let fitted = Fitted[cell.Origin][cell.Age]
               where fitted != 0
               select (cell.Origin, cell.Age, (Increment(cell.Origin, cell.Age) - fitted) / Math.Sqrt(Math.Abs(fitted))),
        ];

        // A row or column of zeros is fitted exactly, and counts neither its cells nor its parameter.
        var parameters = Residuals.DistinctBy(cell => cell.Origin).Count() + Residuals.DistinctBy(cell => cell.Age).Count() - 1;
        DegreesOfFreedom = Residuals.Count - parameters;
        Scale = DegreesOfFreedom > 0 ? Residuals.Sum(cell => cell.Value * cell.Value) / DegreesOfFreedom : 0;
    }

    public TriangleDevelopment Development { get; }

    /// <summary>The fitted increments of each origin, up to its latest age.</summary>
    public double[][] Fitted { get; }

    /// <summary>Whether the link ratio that ends in each of those cells goes into its factor.</summary>
    public bool[][] Linked { get; }

    /// <summary>Unscaled, and with the two corners, whose residuals are zero.</summary>
    public IReadOnlyList<(int Origin, int Age, double Value)> Residuals { get; }

    /// <summary>Cells that moved although their fitted increment is zero, and so have no residual.</summary>
    public IReadOnlyList<(int Origin, int Age)> Unexplained { get; }

    public int DegreesOfFreedom { get; }

    /// <summary>The variance of an increment over its mean.</summary>
    public double Scale { get; }

    /// <summary>
    /// The residuals to draw from, widened for the parameters that were fitted. Where cells are left out, the rest no longer
    /// balance and would shift every draw one way, so they are centred.
    /// </summary>
    public double[] Pool()
    {
        if (Residuals.Count == 0)
            return [0];
        var centre = Residuals.Count < Fitted.Sum(row => row.Count(mean => mean != 0)) ? Residuals.Average(cell => cell.Value) : 0;
        return [.. Residuals.Select(cell => (cell.Value - centre) * Math.Sqrt((double)Residuals.Count / DegreesOfFreedom))];
    }

    /// <summary>
    /// The first column whose factor divides by a sum that resampling can bring near zero, if there is one. Such draws may
    /// be too rare to show in a run, and still rule the moments.
    /// </summary>
    public int? FragileAge()
    {
        const double SafeDeviations = 4;
        var (sums, variances) = (new double[Development.Cells.Ages], new double[Development.Cells.Ages]);
        foreach (var (row, linked) in Fitted.Zip(Linked))
        {
            var (cumulative, size) = (0.0, 0.0);
            for (var age = 0; age < row.Length - 1; age++)
            {
                (cumulative, size) = (cumulative + row[age], size + Math.Abs(row[age]));
                if (linked[age + 1])
                    (sums[age], variances[age]) = (sums[age] + cumulative, variances[age] + Scale * size);
            }
        }

        bool IsNeeded(int age) => Fitted.Where((row, origin) => row.Length <= age + 1 && Development.Cells.Latest(origin) != 0).Any();
        return Enumerable.Range(0, sums.Length)
            .Where(age => Math.Abs(sums[age]) < SafeDeviations * Math.Sqrt(variances[age]) && IsNeeded(age))
            .Cast<int?>().FirstOrDefault();
    }

    private double Increment(int origin, int age) => Development.Cells.Increment(origin, age)!.Value;

    private double[] FitRow(int origin)
    {
        var row = new double[Development.Cells.LatestAge(origin) + 1];
        var cumulative = Development.Cells.Latest(origin);
        for (var age = row.Length - 1; age > 0 && cumulative != 0; age--)
        {
            var before = Development.Pattern.Steps[age - 1].Factor switch
            {
                null => 0,
                0 => throw new RefusalException(
                    RefusalCode.ZeroFactor,
                    $"The bootstrap cannot fit {Development.Triangle.CellName(origin, age - 1)}, "
                    + "because the factor from that age is zero."),
                var factor => cumulative / factor.Value,
            };
            (row[age], cumulative) = (cumulative - before, before);
        }

        row[0] = cumulative;
        return row;
    }
}
