using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// How an origin's losses fall in the months from its start. On claims it is how they fell in the earlier origins. The pattern
/// was fitted on those same origins, so a storm or a season that raised its factors is taken out again. On triangles it is even.
/// </summary>
internal sealed class LossIncidence
{
    private readonly double[] weights;

    private LossIncidence(double[] weights, string source) => (this.weights, Source) = (weights, source);

    /// <summary>Where the shares come from, in words.</summary>
    public string Source { get; }

    public static LossIncidence Of(ReservingData data, Triangle triangle)
    {
        var months = (int)triangle.Shape.Grain;
        var measure = triangle.Measure.IsMoney() ? Measure.Incurred : Measure.Reported;
        var seen = data is Portfolio portfolio ? Seen(portfolio, triangle.Shape.OriginCalendar, measure) : new double[months];
        return seen.Sum() > 0
            ? new(seen, "as in the same months of the earlier origins")
            : new([.. seen.Select(_ => 1.0)], "in proportion to the time that has passed");
    }

    /// <summary>The share that falls in the first months, and the months by which that part comes before the whole on average.</summary>
    public (double Share, double Lead) By(double months)
    {
        if (months >= weights.Length)
            return (1, 0);
        double[] earned = [.. weights.Select((weight, month) => weight * Math.Clamp(months - month, 0, 1))];
        return earned.Sum() > 0 ? (earned.Sum() / weights.Sum(), MeanMonth(weights) - MeanMonth(earned)) : (0, 0);
    }

    private static double MeanMonth(double[] weights) => weights.Select((weight, month) => weight * month).Sum() / weights.Sum();

    /// <summary>The months of an origin are each taken at the age that its last one has reached, so that they compare fairly.</summary>
    private static double[] Seen(Portfolio portfolio, PeriodCalendar calendar, Measure measure)
    {
        var cells = CellsOf(portfolio, calendar).ToList();
        var span = cells.Select(cell => cell.Key.Origin - cell.Start + 1).Append(calendar.Months).Max();
        var lastWhole = YearMonth.LastWholeBy(portfolio.AsOf);
        var amounts = new decimal[span];
        foreach (var (start, key, movement) in cells)
        {
            var commonAge = lastWhole - (start + (span - 1));
            if (key.Calendar - key.Origin <= commonAge)
                amounts[key.Origin - start] += movement[measure];
        }

        return Array.ConvertAll(amounts, amount => ClaimPath.ToDouble(Math.Max(0, amount)));
    }

    /// <summary>The movements by the month in which their claims arose, each with the start of its origin period.</summary>
    private static IEnumerable<(YearMonth Start, MovementKey Key, Movement Movement)> CellsOf(Portfolio portfolio, PeriodCalendar calendar)
    {
        if (portfolio.View.Origins != OriginBasis.Underwriting)
            return portfolio.Movements.Cells.Select(cell => (calendar.StartOf(cell.Key.Origin), cell.Key, cell.Value));

        return portfolio.Claims
            .GroupBy(claim => calendar.StartOf(YearMonth.Of(claim.OriginDate)), claim => claim with { OriginDate = claim.LossDate })
            .SelectMany(origin => MovementTable.Of(origin).Cells.Select(cell => (origin.Key, cell.Key, cell.Value)));
    }
}
