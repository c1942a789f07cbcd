using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// When claims are reported. The reports of an origin at a delay are Poisson, with the mean level × share of the delay ×
/// season of the report month. Only cells that could have been seen are fitted, which allows for right truncation;
/// without seasons and recency, the shares are those of the reverse-time hazard and of the chain ladder on counts.
/// </summary>
/// <remarks>The seasons let a book whose reports come in batches, such as at each year end, be reserved just after one.</remarks>
internal sealed class ReportingPattern
{
    private const int MostIterations = 200;
    private const double Tolerance = 1e-6;

    // Half a claim at the average level keeps an origin finite when next to none of its reports could have been seen.
    private const double PriorClaims = 0.5;

    // A season must have been seen twice.
    private const int FewestMonthsForSeasons = 24;

    // About the 99th percentile of chi-square on 11 degrees of freedom.
    private const double SpreadByChance = 25;

    private readonly ReportCounts counts;
    private readonly double[] shares;
    private readonly double[] seasons = new double[12];

    public ReportingPattern(ReportCounts counts, Recency recency)
    {
        this.counts = counts;
        shares = new double[counts.Delays];
        Array.Fill(seasons, 1);
        double[] weights = [.. Enumerable.Range(0, counts.ByOrigin.Length).Select(i => recency.Decay(counts.First + i))];
        var (atDelay, inSeason, inSeasonNoise) = (new double[shares.Length], new double[12], new double[12]);
        foreach (var (origin, row) in counts.ByOrigin.Index())
        {
            for (var delay = 0; delay < row.Length; delay++)
            {
                var (weight, season) = (weights[origin + delay], SeasonOf(origin + delay));
                atDelay[delay] += weight * row[delay];
                inSeason[season] += weight * row[delay];
                inSeasonNoise[season] += weight * weight * row[delay];
            }
        }

        if (atDelay.Sum() <= 0)
            return;
        Fit(weights, atDelay, inSeason, noise: inSeasonNoise.Sum() / inSeason.Sum());

        // The unreported claims are about the monthly level times the mean delay, so they share its relative error.
        var (mean, square) = (MeanDelay, shares.Select((share, delay) => share * delay * delay).Sum());
        var claims = inSeason.Sum() * inSeason.Sum() / inSeasonNoise.Sum();
        RelativeVariance = mean > 0 ? (square / (mean * mean) - 1) / claims : 0;
    }

    public int Delays => shares.Length;

    /// <summary>In months, from the month of the loss to that of the report.</summary>
    public double MeanDelay => shares.Select((share, delay) => share * delay).Sum();

    /// <summary>The squared coefficient of variation that the pattern's error gives the number of unreported claims.</summary>
    public double RelativeVariance { get; }

    /// <summary>The reports of <paramref name="origin"/> at a delay, for each unit of its level.</summary>
    public double Share(YearMonth origin, int delay) => shares[delay] * seasons[(origin + delay).Index % 12];

    /// <summary>The reports of the origin in a row of the counts that could have been seen, for each unit of its level.</summary>
    public double SeenShare(int row)
    {
        var seen = 0.0;
        for (var delay = 0; delay < counts.ByOrigin[row].Length; delay++)
            seen += shares[delay] * seasons[SeasonOf(row + delay)];
        return seen;
    }

    private int SeasonOf(int monthsFromFirst) => (counts.First.Index + monthsFromFirst) % 12;

    // The method of marginal totals: each factor in turn is set so that its fitted total is the one observed.
    private void Fit(double[] weights, double[] atDelay, double[] inSeason, double noise)
    {
        double[] reported = [.. counts.ByOrigin.Select(row => row.Sum())];
        var levels = new double[reported.Length];
        Array.Fill(levels, counts.Total / levels.Length);
        var (seasonal, seen, exposure) = (new double[levels.Length], new double[levels.Length], new double[shares.Length]);
        var hasSeasons = weights.Count(weight => weight > 0) >= FewestMonthsForSeasons;
        for (var (iteration, change) = (0, 1.0); iteration < MostIterations && change > Tolerance; iteration++)
        {
            for (var month = 0; month < seasonal.Length; month++)
                seasonal[month] = weights[month] * seasons[SeasonOf(month)];
            Array.Clear(exposure);
            for (var origin = 0; origin < levels.Length; origin++)
                Vectors.AddScaled(exposure, seasonal.AsSpan(origin, counts.ByOrigin[origin].Length), levels[origin]);
            double[] fitted = [.. atDelay.Select((count, delay) => count > 0 ? count / exposure[delay] : 0)];
            var scale = fitted.Sum();
            change = fitted.Select((share, delay) => Math.Abs(share / scale - shares[delay])).Sum();
            for (var delay = 0; delay < shares.Length; delay++)
                shares[delay] = fitted[delay] / scale;

            if (hasSeasons)
                FitSeasons(weights, levels, inSeason, noise);

            for (var origin = 0; origin < levels.Length; origin++)
                seen[origin] = SeenShare(origin);
            var average = counts.Total / seen.Sum();
            for (var origin = 0; origin < levels.Length; origin++)
                levels[origin] = (reported[origin] + PriorClaims) / (seen[origin] + PriorClaims / average);
        }
    }

    /// <summary>Each season is its reports over those expected, drawn towards 1 as far as chance explains their spread.</summary>
    /// <param name="noise">The variance of a weighted count over its mean.</param>
    private void FitSeasons(double[] weights, double[] levels, double[] inSeason, double noise)
    {
        var byMonth = new double[levels.Length];
        for (var origin = 0; origin < levels.Length; origin++)
            Vectors.AddScaled(byMonth.AsSpan(origin), shares.AsSpan(0, counts.ByOrigin[origin].Length), levels[origin]);
        var expected = new double[12];
        for (var month = 0; month < byMonth.Length; month++)
            expected[SeasonOf(month)] += weights[month] * byMonth[month];
        if (expected.Min() <= 0)
            return;

        var scale = inSeason.Sum() / expected.Sum();
        var chiSquare = expected.Select((mean, season) => Math.Pow(inSeason[season] - scale * mean, 2) / (scale * mean * noise)).Sum();
        var credibility = Math.Max(0, 1 - SpreadByChance / chiSquare);
        for (var season = 0; season < 12; season++)
            seasons[season] = double.Lerp(1, inSeason[season] / (scale * expected[season]), credibility);
    }
}
