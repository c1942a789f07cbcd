using ClaimsLedger.Claims;
using MathNet.Numerics.Statistics;

namespace ClaimsLedger.Reserving;

/// <summary>Values one past date by each method, and scores them all on the same future cells.</summary>
internal static class Trial
{
    /// <summary>With less than this share tested, the outcome says little about the reserve.</summary>
    public const double LeastShareTested = 0.25;

    public static BacktestValuation Run(Holdout holdout, IReadOnlyList<MethodChoice> choices, CancellationToken cancellation)
    {
        var entries = new List<(string Name, ReserveResult Total, Forecast[] Segments)>();
        var skipped = new List<SkippedMethod>();
        foreach (var choice in choices)
        {
            try
            {
                var (total, segments) = choice.Value(holdout.Book, holdout.Basis, holdout.Measure, cancellation);
                entries.Add((choice.Name, total, segments));
            }
            catch (RefusalException refusal)
            {
                skipped.Add(new(choice.Name, refusal.Code, refusal.Wording));
            }
        }

        var cells = holdout.Outcomes.SelectMany((outcomes, segment) =>
        {
            var allHaveTails =
                entries.TrueForAll(entry => outcomes.Any(o => entry.Segments[segment].GoesBeyond(o.Origin, o.MonthsInTriangle)));
            return outcomes.Select(o => (Segment: segment, o.Origin, Window: allHaveTails ? o.WithTail : o.InTriangle));
        }).Where(cell => cell.Window.Months > 0).ToList();

        var scores = entries.ConvertAll(entry =>
        {
            OriginScore[] origins =
            [
                .. cells.GroupBy(cell => cell.Origin).Select(origin => new OriginScore(
                    origin.Key.Label,
                    origin.Sum(cell => entry.Segments[cell.Segment].Within(cell.Origin, cell.Window.Months)),
                    origin.Sum(cell => cell.Window.Paid))),
            ];
            var (forecast, actual) = (origins.Sum(origin => origin.Forecast), origins.Sum(origin => origin.Actual));
            return new MethodScore(entry.Name, forecast, actual, Math.Abs(forecast - (double)actual))
            {
                Reserve = entry.Total.Total.Reserve,
                Percentile = cells.Count == 0 ? null : Percentile(entry.Total, forecast, (double)actual),
                Origins = origins,
            };
        });

        double[] shares = [.. scores.Where(score => score.Reserve > 0).Select(score => score.Forecast / score.Reserve!.Value)];
        var untested = holdout.PaidAfter - cells.Sum(cell => cell.Window.Paid);

        // A method without a tail has all of its reserve tested, however much was paid beyond it.
        var ofPayments = holdout.PaidAfter > 0 ? 1 - (double)(untested / holdout.PaidAfter) : 1;
        var shareTested = Math.Clamp(Math.Min(shares.Length == 0 ? 0 : shares.Median(), ofPayments), 0, 1);
        var apportioned =
            entries.Exists(entry => cells.Exists(cell => entry.Segments[cell.Segment].Straddles(cell.Origin, cell.Window.Months)));
        var departures = entries.SelectMany(entry => entry.Total.Notes.Where(IsDeparture).Select(note => note.About(entry.Name)));
        return new BacktestValuation(holdout.Book.AsOf, holdout.Until, shareTested, untested, MethodScore.Ranked(scores), skipped)
        {
            Diagonals = holdout.Diagonals,
            Notes = [.. holdout.Notes, .. Notes(scores, apportioned, untested != 0), .. departures],
        };
    }

    /// <summary>Whether a note says that the figure is not the one that was asked for.</summary>
    private static bool IsDeparture(Note note) =>
        note.Is(NoteCode.AtCaseEstimates) || note.Is(NoteCode.NoSuchLink) || note.Is(NoteCode.NoSuchCatastrophe)
        || note.Is(NoteCode.LapsedJudgement) || note.Is(NoteCode.Overridden);

    /// <summary>
    /// A method gives the distribution of its whole reserve. For a share of it, the process variance is taken in proportion
    /// and the parameter variance in proportion to the square. A method that does not split them keeps its CV.
    /// </summary>
    private static double? Percentile(ReserveResult result, double forecast, double actual)
    {
        var (total, share) = (result.Total, forecast / result.Total.Reserve);
        if (result.Distribution is not { Variance: > 0 } distribution || share <= 0 || !double.IsFinite(share))
            return null;
        var process = total.StandardError > 0 && total.ProcessError / total.StandardError is { } ratio ? Math.Min(ratio * ratio, 1) : 0;
        var scale = Math.Sqrt(process * share + (1 - process) * share * share);
        return distribution.ProbabilityUpTo(total.Reserve + (actual - forecast) / scale);
    }

    private static IEnumerable<Note> Notes(List<MethodScore> scores, bool apportioned, bool untested)
    {
        if (untested)
        {
            yield return new(
                NoteCode.UntestedCells,
                "Some payments fell in cells that not every method forecasts, such as ages beyond the triangle's last. "
                + "They are left out for all.");
        }

        if (apportioned)
        {
            yield return new(
                NoteCode.PartPeriod,
                "The data ends inside a development period. A forecast for that period counts by the share of it that earlier origins "
                + "had paid by then. To avoid that, end on a whole period with [[until]], or use a shorter [[developmentGrain]].");
        }

        if (scores.Exists(score => score.Percentile is not null && Math.Abs(score.Forecast / score.Reserve!.Value - 1) > 1e-9))
        {
            yield return new(
                NoteCode.ScaledPercentile,
                "Where the tested cells are only part of a method's reserve, its percentile is approximate: it comes from the "
                + "distribution of the whole reserve, scaled to that part.");
        }
    }
}
