namespace ClaimsLedger.Reserving;

/// <summary>A mean squared error of prediction, in its two parts.</summary>
internal record struct PredictionVariance(double Process, double Parameter)
{
    public readonly double Error => Math.Sqrt(Process + Parameter);
}

/// <summary>
/// The variance of the change in the chain ladder's ultimates over some periods. Over all of them it is the mean
/// squared error of Mack (1993, 1999); over a year it is that of Merz and Wüthrich (2008), in their linear approximation.
/// </summary>
/// <param name="paths">For each origin its latest value, each later age and its ultimate.</param>
/// <param name="earned">The share of each origin's ultimate that is reserved for.</param>
internal sealed class MackModel(DevelopmentPattern pattern, MackStep[] steps, double[][] paths, IReadOnlyList<double> earned)
{
    public IReadOnlyList<MackStep> Steps => steps;

    public (PredictionVariance[] Origins, PredictionVariance Total) ToUltimate() => Over(steps.Length);

    public (PredictionVariance[] Origins, PredictionVariance Total) OverYears(int years) => Over(years * 12 / pattern.Triangle.StepMonths);

    /// <summary>The error of each future year's change, as seen from today. Their squares add up to Mack's.</summary>
    public double[] ErrorByFutureYear()
    {
        var years = (steps.Length * pattern.Triangle.StepMonths + 11) / 12;
        double[] variances = [.. Enumerable.Range(0, years + 1).Select(year => OverYears(year).Total).Select(v => v.Process + v.Parameter)];
        return [.. variances.Zip(variances.Skip(1), (before, after) => Math.Sqrt(Math.Max(0, after - before)))];
    }

    private (PredictionVariance[] Origins, PredictionVariance Total) Over(int periods)
    {
        var origins = new PredictionVariance[paths.Length];
        var total = default(PredictionVariance);
        var onward = 1.0;
        for (var age = steps.Length - 1; age >= 0; age--)
        {
            AddStep(age, periods, onward, origins, ref total);
            onward *= steps[age].Factor;
        }

        return (origins, total);
    }

    /// <summary>
    /// An origin that takes this step within the periods feels its own link ratio in full. One that takes it later feels
    /// only how those new ratios move the factor. Either is then carried to ultimate by the factors <paramref name="onward"/>.
    /// </summary>
    private void AddStep(int age, int periods, double onward, PredictionVariance[] origins, ref PredictionVariance total)
    {
        var (cells, rules) = (pattern.Cells, pattern.Rules);
        var (sigmaSquared, errorSquared) = (Square(onward * steps[age].Sigma), Square(onward * steps[age].FactorError));
        double newWeight = 0, waiting = 0;
        for (var origin = 0; origin < paths.Length; origin++)
        {
            var ahead = age - cells.LatestAge(origin);
            if (ahead >= periods)
                waiting += earned[origin] * paths[origin][ahead];
            else if (ahead >= 0)
                newWeight += rules.Weight(paths[origin][ahead]);
        }

        // The share of the next estimate that each unit of new weight has. Today's weight is sigma squared over error squared.
        var credibility = errorSquared == 0 || newWeight == 0 ? 0 : errorSquared / (sigmaSquared + errorSquared * newWeight);
        var exposed = 0.0;
        for (var origin = 0; origin < paths.Length; origin++)
        {
            var ahead = age - cells.LatestAge(origin);
            if (ahead < 0 || paths[origin][ahead] is not (not 0 and var whole))
                continue;
            var cell = earned[origin] * whole;
            if (ahead >= periods)
            {
                origins[origin].Process += sigmaSquared * Square(cell * credibility) * newWeight;
                origins[origin].Parameter += errorSquared * Square(cell * credibility * newWeight);
                continue;
            }

            var weight = rules.Weight(whole);
            origins[origin].Process += sigmaSquared * Square(cell) / weight;
            origins[origin].Parameter += errorSquared * Square(cell);

            var effect = cell + waiting * credibility * weight;
            total.Process += sigmaSquared * Square(effect) / weight;
            exposed += effect;
        }

        // Every origin shares the one error in the factor.
        total.Parameter += errorSquared * Square(exposed);
    }

    private static double Square(double x) => x * x;
}
