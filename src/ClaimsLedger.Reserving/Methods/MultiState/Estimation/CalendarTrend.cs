namespace ClaimsLedger.Reserving;

/// <summary>
/// The calendar trend in the amounts that no case estimate foretold: first estimates, and what open claims pay without one.
/// It is the slope of a log-linear quasi-Poisson fit with a level for each transition and age, so a change in their
/// mix is not taken for inflation.
/// </summary>
/// <param name="Force">The yearly force of inflation, drawn towards nil as far as the data is thin.</param>
/// <param name="StandardError">Of <paramref name="Force"/>.</param>
/// <param name="MeanLag">The years from the middle of the weighted amounts to the last whole month.</param>
internal sealed record CalendarTrend(double Force, double StandardError, double MeanLag)
{
    // Before any data, claims inflation is taken to lie within 10% a year of nil, two times in three.
    private const double PriorDeviation = 0.10;
    private const double Steepest = 0.4;

    // The variance of an amount over its squared mean, as if seen on ten of them: a few equal amounts prove no trend.
    private const double PriorDispersion = 2;
    private const double PriorAmounts = 10;

    public double YearlyRate => Math.Exp(Force) - 1;

    public static CalendarTrend Estimate(StateSums sums, Recency recency, Restatement restatement)
    {
        var groups = Observe(sums, recency, restatement);
        if (groups.Count == 0)
            return new(0, PriorDeviation, 0);

        var force = 0.0;
        var fit = Score(groups, force);
        for (var iteration = 0; iteration < 4 && fit.Information > 0; iteration++)
        {
            force = Math.Clamp(force + fit.Score / fit.Information, -Steepest, Steepest);
            fit = Score(groups, force);
        }

        var precision = fit.Variance > 0 ? fit.Information * fit.Information / fit.Variance : 0;
        var posterior = precision + 1 / (PriorDeviation * PriorDeviation);
        return new(force * precision / posterior, Math.Sqrt(1 / posterior), fit.MeanLag);
    }

    private static List<List<Amounts>> Observe(StateSums sums, Recency recency, Restatement restatement)
    {
        var groups = new OrderedDictionary<Cell, List<Amounts>>();
        foreach (var (month, moves) in sums.Steps(recency.Last))
        {
            var when = recency.Of(month);
            var (monthsAgo, weight) = (recency.Last - month, when.Weight);
            if (weight <= 0)
                continue;
            foreach (var place in moves.Unestimated)
            {
                ref readonly var move = ref moves.All[place];
                if (!restatement.Counts(when, move))
                    continue;
                ref readonly var powers = ref move.Sums;
                var cell = new Cell(move.Age, moves.States[move.From].Code, moves.States[move.To].Code);
                var closing = sums.Space.IsProportional(moves.States[move.To]) ? restatement.Deflators(when, move).Closing : 0;
                if (!groups.TryGetValue(cell, out var group))
                    groups.Add(cell, group = []);
                group.Add(new(
                    monthsAgo, weight, powers[Power.Count], powers[Power.X] + closing * powers[Power.C], powers.Squares(0, 1, closing)));
            }
        }

        return [.. groups.Values.Where(group => group.Count > 1 && group.Sum(amounts => amounts.Weight * amounts.Sum) > 0)];
    }

    /// <summary>The score of the slope with the levels profiled out, its derivative, and its variance by the sandwich.</summary>
    private static (double Score, double Information, double Variance, double MeanLag) Score(List<List<Amounts>> groups, double force)
    {
        double[] prices = [.. Enumerable.Range(0, groups.Max(group => group[0].MonthsAgo) + 1).Select(ago => Math.Exp(-force * ago / 12))];
        double score = 0, information = 0, observed = 0, assumed = 0, count = 0, money = 0, lag = 0;
        foreach (var group in groups)
        {
            double sum = 0, expected = 0, centre = 0;
            foreach (var a in group)
            {
                var indexed = a.Weight * a.Count * prices[a.MonthsAgo];
                sum += a.Weight * a.Sum;
                expected += indexed;
                centre += indexed * a.Years;
            }

            centre /= expected;
            foreach (var a in group)
            {
                var (mean, offset) = (sum / expected * prices[a.MonthsAgo], a.Years - centre);
                var leverage = a.Weight * a.Weight * offset * offset;
                score += a.Weight * offset * (a.Sum - a.Count * mean);
                information += a.Weight * offset * offset * a.Count * mean;
                observed += leverage * Math.Max(0, a.Squares - 2 * mean * a.Sum + a.Count * mean * mean);
                assumed += leverage * a.Count * mean * mean * PriorDispersion;
                count += a.Count;
            }

            count -= 2;
            money += sum;
            lag -= sum * centre;
        }

        return (score, information, double.Lerp(assumed, observed, count / (count + PriorAmounts)), lag / money);
    }

    private readonly record struct Amounts(int MonthsAgo, double Weight, double Count, double Sum, double Squares)
    {
        public double Years => MonthsAgo * (-1 / 12.0);
    }
}
