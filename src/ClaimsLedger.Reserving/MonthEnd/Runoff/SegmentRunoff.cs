namespace ClaimsLedger.Reserving;

/// <summary>One segment's run-off, month by month.</summary>
/// <param name="Valuations">At the start of the first month, and then at the end of each.</param>
/// <param name="OnCase">The change in the incurred cost of the claims known at the start of each month.</param>
internal sealed record SegmentRunoff(ValuationSummary[] Valuations, decimal[] OnCase, Revaluation[] Revaluations)
{
    /// <summary>Works back from the last month, a few at a time. A fit takes megabytes, so none is kept once it has served.</summary>
    public static SegmentRunoff Of(MonthEnds monthEnds, int months, Valuer valuer, CancellationToken cancellation)
    {
        var run = new SegmentRunoff(new ValuationSummary[months + 1], new decimal[months], new Revaluation[months]);
        var later = AsIfValuation.Of(monthEnds.Current(), valuer, cancellation);
        run.Valuations[months] = later.Summary;
        foreach (var batch in Enumerable.Range(0, months).Reverse().Chunk(Environment.ProcessorCount))
        {
            var steps = Array.ConvertAll(batch, _ => (Known: monthEnds.StepBack(), Opening: monthEnds.Current()));
            var openings = SideBySide.Map(steps, step => AsIfValuation.Of(step.Opening, valuer, cancellation), cancellation);
            foreach (var (month, step, opening) in batch.Zip(steps, openings))
            {
                run.Valuations[month] = opening.Summary;
                run.OnCase[month] = step.Known.Movement[Measure.Incurred];
                run.Revaluations[month] = opening.KnownClaims(later, step.Known);
                later = opening;
            }
        }

        return run;
    }
}
