namespace ClaimsLedger.Reserving;

/// <summary>Orr's rough forces (section 6.1), from the average times at which claims arrive in each state.</summary>
internal static class StartingForces
{
    /// <summary>
    /// Claims arrive at the end of their period, and those still open in the next. The averages of young origins are cut
    /// short, so the largest of each is taken, as he does by eye.
    /// </summary>
    public static Forces Of(CountHistory history, double meanLossYears)
    {
        var period = history.Reported.StepMonths / 12.0;
        var origins = Enumerable.Range(0, history.Origins).Where(origin => history.Latest(origin).Reported > 0).ToList();
        var reported = origins.Select(origin => TotalYears(history[origin], counts => counts.Reported) / history.Latest(origin).Reported);
        var finalised = origins.Select(origin =>
        {
            var latest = history.Latest(origin);
            return (TotalYears(history[origin], counts => counts.Finalised) + latest.Open * (latest.Years + period)) / latest.Reported;
        });

        var (report, finalisation) = (reported.DefaultIfEmpty().Max(), finalised.DefaultIfEmpty().Max());
        return new Forces(ForceOf(report - meanLossYears), ForceOf(finalisation - report));

        // A wait much shorter than a period cannot be seen.
        double ForceOf(double wait) => Math.Max(Forces.Weakest, 1 / Math.Max(wait, period / 10));
    }

    private static double TotalYears(IReadOnlyList<CountObservation> origin, Func<CountObservation, double> count) =>
        origin.Select((counts, age) => counts.Years * (count(counts) - (age == 0 ? 0 : count(origin[age - 1])))).Sum();
}
