using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// How an event's claims are reported: at a constant daily force of their own (Orr, section 7.2), fitted on the delays so far
/// with their right truncation. In the first days the delays say little, so each mean delay is weighed by its posterior.
/// </summary>
internal sealed class CatastropheReporting
{
    // Before any report, the mean delay is taken to be between 5 and 30 days, two times in three.
    private const double PriorDays = 12;
    private const double PriorSpread = 0.9;

    // The force is never quite constant, so no number of claims is surer of it than this many would be if it were.
    private const double MostEvidence = 300;
    private const double ShapeError = 0.3;

    private static readonly double[] MeanDelays = [.. Enumerable.Range(-12, 28).Select(step => PriorDays * Math.Exp(step * 0.2))];

    // The event's own claims by day of loss, and the days for which their reports have been seen.
    private readonly (DateOnly Date, double Claims, int SeenDays)[] days;
    private readonly double[] posterior;

    public CatastropheReporting(CatastropheClaims claims, DateOnly asOf, double ordinaryDelayDays)
    {
        var byDay = claims.Days.GroupBy(day => day.Date).OrderBy(day => day.Key).ToList();
        days = new (DateOnly, double, int)[byDay.Count];
        var delays = 0.0;
        foreach (var (i, day) in byDay.Index())
        {
            var seenDays = Math.Min(asOf.DayNumber, LossDay.LastPromptDay(day.Key).DayNumber) - day.Key.DayNumber + 1;
            var promptDays = LossDay.LastPromptDay(day.Key).DayNumber - day.Key.DayNumber + 1;
            var count = day.Sum(part => part.Claims);

            // The ordinary claims of these days are reserved for with all the others.
            var usual = claims.UsualClaims * Reported(ordinaryDelayDays, seenDays) / Reported(ordinaryDelayDays, promptDays);
            var ordinary = Math.Min(count, usual);
            days[i] = (day.Key, count - ordinary, seenDays);
            delays += Math.Max(0, day.Sum(part => part.DelayDays) - ordinary * MeanSeen(ordinaryDelayDays, seenDays));
        }

        OwnClaims = days.Sum(day => day.Claims);
        var evidence = MostEvidence / (MostEvidence + OwnClaims);
        var logs = Array.ConvertAll(MeanDelays, mean => evidence * LogLikelihood(mean, delays) + LogPrior(mean));
        var odds = Array.ConvertAll(logs, log => Math.Exp(log - logs.Max()));
        posterior = Array.ConvertAll(odds, each => each / odds.Sum());

        var toCome = Array.ConvertAll(MeanDelays, mean => days.Sum(day => After(day, mean, asOf)));
        var expected = Expect(toCome);
        var variance = Expect(Array.ConvertAll(toCome, count => (count - expected) * (count - expected)));
        RelativeError = expected > 0 ? Math.Sqrt(variance / (expected * expected) + ShapeError * ShapeError) : 0;
    }

    /// <summary>The reported claims beyond the ordinary ones of those days.</summary>
    public double OwnClaims { get; }

    public double MeanDelayDays => Expect(MeanDelays);

    /// <summary>Of the number still to be reported.</summary>
    public double RelativeError { get; }

    /// <summary>The claims of one month of loss that are expected to be reported after <paramref name="date"/>.</summary>
    public double After(YearMonth lossMonth, DateOnly date) => Expect(Array.ConvertAll(
        MeanDelays, mean => days.Where(day => YearMonth.Of(day.Date) == lossMonth).Sum(day => After(day, mean, date))));

    private static double After((DateOnly Date, double Claims, int SeenDays) day, double mean, DateOnly date) =>
        day.Claims * (1 - Reported(mean, date.DayNumber - day.Date.DayNumber + 1)) / Reported(mean, day.SeenDays);

    // A loss is in the middle of its day, on average, so that day is half gone.
    private static double Reported(double mean, int days) => 1 - Math.Exp(-(days - 0.5) / mean);

    private static double MeanSeen(double mean, int days) => mean - (days - 0.5) * (1 - Reported(mean, days)) / Reported(mean, days);

    private static double LogPrior(double mean) => -Math.Pow(Math.Log(mean / PriorDays) / PriorSpread, 2) / 2;

    private double LogLikelihood(double mean, double delays) =>
        -delays / mean - days.Sum(day => day.Claims * Math.Log(mean * Reported(mean, day.SeenDays)));

    private double Expect(double[] byMeanDelay) => byMeanDelay.Zip(posterior, (value, chance) => value * chance).Sum();
}
