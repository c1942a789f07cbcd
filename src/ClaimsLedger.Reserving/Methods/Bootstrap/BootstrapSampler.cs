namespace ClaimsLedger.Reserving;

/// <summary>
/// Makes one draw at a time, without allocating: a pseudo triangle from resampled residuals, its chain ladder, and a
/// future around that. A thread has a sampler of its own.
/// </summary>
internal sealed class BootstrapSampler
{
    private readonly OdpModel model;
    private readonly ProcessSampler process;
    private readonly SeededRandom random = new(0);
    private readonly double[] pool;
    private readonly double[][] roots;
    private readonly int stepsInYear;

    // By age. The last step is the tail, which has no link ratios and is the same in every draw.
    private readonly double[] observedOpening, observedClosing, opening, closing, factors, rises, falls;

    // By origin: the real triangle's latest value, the pseudo triangle's, and the real one a year on.
    private readonly double[] observed, latest, nextYear;

    public BootstrapSampler(OdpModel model, ProcessDistribution distribution)
    {
        var (cells, steps) = (model.Development.Cells, model.Development.Pattern.Steps);
        (this.model, process, pool) = (model, new(distribution, model.Scale), model.Pool());
        roots = Array.ConvertAll(model.Fitted, row => Array.ConvertAll(row, mean => Math.Sqrt(Math.Abs(mean))));
        stepsInYear = 12 / cells.Triangle.StepMonths;
        observedOpening = [.. steps.Select(step => step.Links.Sum(link => link.IsUsed ? link.From : 0)), 0];
        observedClosing = [.. steps.Select(step => step.Links.Sum(link => link.IsUsed ? link.To : 0)), 0];
        (opening, closing, factors) = (new double[cells.Ages], new double[cells.Ages], new double[cells.Ages]);
        (rises, falls) = (new double[cells.Ages + 1], new double[cells.Ages + 1]);
        observed = [.. Enumerable.Range(0, cells.Origins).Select(cells.Latest)];
        (latest, nextYear) = (new double[cells.Origins], new double[cells.Origins]);
    }

    /// <param name="future">Gets each origin's development to ultimate.</param>
    /// <param name="oneYear">Gets each origin's development in the next year, plus the chain ladder reserve that is then set.</param>
    public void Draw(int seed, int number, Span<double> future, Span<double> oneYear)
    {
        random.Restart(seed, number);
        Resample();
        Refit();
        SumRisesAndFalls();

        observedOpening.CopyTo(opening, 0);
        observedClosing.CopyTo(closing, 0);
        for (var origin = 0; origin < latest.Length; origin++)
            future[origin] = Develop(origin);
        Rereserve(oneYear);
    }

    private void Resample()
    {
        Span<double> from = opening, to = closing;
        ReadOnlySpan<double> residuals = pool;
        from.Clear();
        to.Clear();
        for (var origin = 0; origin < latest.Length; origin++)
        {
            var (means, root, linked) = (model.Fitted[origin], roots[origin], model.Linked[origin]);
            var (cumulative, bits) = (0.0, 0UL);
            for (var age = 0; age < means.Length; age++)
            {
                // Each half of a random word picks a residual.
                bits = age % 2 == 0 ? random.NextBits() : bits >> 32;
                var before = cumulative;
                var picked = unchecked((int)((uint)bits * (ulong)residuals.Length >> 32));
                cumulative += means[age] + root[age] * residuals[picked];
                if (linked[age])
                {
                    from[age - 1] += before;
                    to[age - 1] += cumulative;
                }
            }

            latest[origin] = cumulative;
        }
    }

    private void Refit()
    {
        for (var age = 0; age < factors.Length - 1; age++)
            factors[age] = opening[age] == 0 ? 1 : closing[age] / opening[age];
        factors[^1] = model.Development.Tail.Factor;
    }

    /// <summary>For a cell of 1 at each age, the sum of the later increments that are positive, and of those that are negative.</summary>
    private void SumRisesAndFalls()
    {
        for (var age = factors.Length - 1; age >= 0; age--)
        {
            var factor = factors[age];
            var (up, down) = factor >= 0 ? (rises[age + 1], falls[age + 1]) : (falls[age + 1], rises[age + 1]);

            // A test of the sign here would be mispredicted half the time on a factor near one.
            var rise = (factor - 1 + Math.Abs(factor - 1)) / 2;
            (rises[age], falls[age]) = (factor * up + rise, factor * down + (factor - 1 - rise));
        }
    }

    /// <summary>
    /// The next year is drawn cell by cell, and joins the real triangle. The rest is two draws, however many cells it has.
    /// </summary>
    private double Develop(int origin)
    {
        var start = observed[origin];
        var (expected, actual, age) = (latest[origin], start, model.Fitted[origin].Length - 1);
        for (var end = Math.Min(age + stepsInYear, factors.Length); age < end; age++)
        {
            opening[age] += actual;
            actual += process.Draw(random, expected * (factors[age] - 1));
            closing[age] += actual;
            expected *= factors[age];
        }

        nextYear[origin] = actual;
        return actual - start + process.Draw(random, expected * rises[age]) + process.Draw(random, expected * falls[age]);
    }

    private void Rereserve(Span<double> oneYear)
    {
        Refit();
        for (var age = factors.Length - 2; age >= 0; age--)
            factors[age] *= factors[age + 1];
        for (var origin = 0; origin < latest.Length; origin++)
        {
            var age = model.Fitted[origin].Length - 1 + stepsInYear;
            oneYear[origin] = nextYear[origin] * (age < factors.Length ? factors[age] : 1) - observed[origin];
        }
    }
}
