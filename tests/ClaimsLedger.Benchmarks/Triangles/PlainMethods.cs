using System.Globalization;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace ClaimsLedger.Benchmarks;

/// <summary>The baselines: each method as its paper spells it out, cell by cell on one thread, for a complete triangle.</summary>
internal static class PlainMethods
{
    /// <summary>The standard deviation of the total reserve.</summary>
    public static double Bootstrap(double[][] triangle, int draws)
    {
        var (size, factors) = (triangle.Length, Factors(triangle));
        var fitted = Array.ConvertAll(
            triangle, row => Increments([.. row.Select((_, age) => row[^1] / Product(factors[age..(row.Length - 1)]))]));
        var residuals = triangle.SelectMany((row, origin) => Increments(row).Zip(fitted[origin], (x, mean) => (x - mean) / Math.Sqrt(mean)))
            .ToArray();
        var freedom = residuals.Length - (2 * size - 1);
        var (scale, widening) = (residuals.Sum(r => r * r) / freedom, Math.Sqrt((double)residuals.Length / freedom));

        var (random, totals) = (new Random(1), new double[draws]);
        for (var draw = 0; draw < draws; draw++)
        {
            var pseudo = Array.ConvertAll(fitted, row => new double[row.Length]);
            for (var origin = 0; origin < size; origin++)
            {
                for (var (age, sum) = (0, 0.0); age < fitted[origin].Length; age++)
                {
                    pseudo[origin][age] = sum += fitted[origin][age]
                        + Math.Sqrt(fitted[origin][age]) * widening * residuals[random.Next(residuals.Length)];
                }
            }

            var refitted = Factors(pseudo);
            foreach (var row in pseudo)
            {
                for (var (age, cell) = (row.Length - 1, row[^1]); age < size - 1; cell *= refitted[age++])
                {
                    var mean = cell * (refitted[age] - 1);
                    totals[draw] += Math.Sign(mean) * Gamma.Sample(random, Math.Abs(mean) / scale, 1 / scale);
                }
            }
        }

        Array.Sort(totals);
        return totals.StandardDeviation();
    }

    /// <summary>The sum over a Schedule P file's companies of Mack's standard error at 1997.</summary>
    public static double MackOnFile(string path) => File.ReadLines(path).Skip(1).Select(line => line.Split(','))
        .Where(cells => int.Parse(cells[3], CultureInfo.InvariantCulture) <= 1997)
        .GroupBy(cells => cells[0])
        .Select(company => company.GroupBy(cells => cells[2], cells => double.Parse(cells[6], CultureInfo.InvariantCulture)))
        .Sum(rows => Mack([.. rows.Select(row => row.ToArray())]));

    private static double Mack(double[][] triangle)
    {
        var (size, factors) = (triangle.Length, Factors(triangle));
        var (variances, ahead, total) = (new double[size - 1], Array.ConvertAll(triangle, row => row[^1]), 0.0);
        for (var age = 0; age < size - 1; age++)
        {
            var known = triangle[..(size - 1 - age)];
            variances[age] = known.Length > 1
                ? known.Sum(row => row[age] * Math.Pow(row[age + 1] / row[age] - factors[age], 2)) / (known.Length - 1)
                : Math.Min(Math.Pow(variances[age - 1], 2) / variances[age - 2], Math.Min(variances[age - 1], variances[age - 2]));
            var developing = ahead[known.Length..].Sum();
            total = total * factors[age] * factors[age]
                + variances[age] * (developing + developing * developing / known.Sum(row => row[age]));
            for (var origin = known.Length; origin < size; origin++)
                ahead[origin] *= factors[age];
        }

        return Math.Sqrt(total);
    }

    private static double[] Factors(double[][] triangle)
    {
        var factors = new double[triangle.Length - 1];
        for (var age = 0; age < factors.Length; age++)
        {
            double opening = 0, closing = 0;
            for (var origin = 0; origin < factors.Length - age; origin++)
                (opening, closing) = (opening + triangle[origin][age], closing + triangle[origin][age + 1]);
            factors[age] = closing / opening;
        }

        return factors;
    }

    private static double[] Increments(double[] row) => [.. row.Select((cell, age) => age == 0 ? cell : cell - row[age - 1])];

    private static double Product(double[] factors) => factors.Aggregate(1.0, (product, factor) => product * factor);
}
