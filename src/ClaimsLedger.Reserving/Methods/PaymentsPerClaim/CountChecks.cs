namespace ClaimsLedger.Reserving;

/// <summary>
/// Taylor and Xu's checks of count data. Finalisations are usually derived from the number of open claims, so one wrong
/// cell of that shows as a count below zero or as a spike. The counts are still used, as a user may know better.
/// </summary>
internal static class CountChecks
{
    // Chance alone seldom makes a count both this many times its like, and this far from it in standard deviations.
    private const double ImplausibleRatio = 4;
    private const double ImplausibleDeviations = 6;
    private const int FewestOtherOrigins = 2;

    public static IEnumerable<Note> OfReported(DevelopmentCells reported)
    {
        if (Falls(reported) is [_, ..] falls)
            yield return new(NoteCode.NegativeReports, $"The number of claims reported falls: {reported.Name(falls)}.");
    }

    public static IEnumerable<Note> OfFinalised(DevelopmentCells reported, DevelopmentCells finalised)
    {
        if (Falls(finalised) is [_, ..] falls)
        {
            yield return new(
                NoteCode.NegativeFinalisations,
                $"The number of claims finalised falls, by reopenings or by an error: {finalised.Name(falls)}.");
        }

        var over = finalised.Where((origin, age, _) => finalised.Triangle.Values[origin][age] > reported.Triangle.Values[origin][age]);
        if (over.Count > 0)
            yield return new(NoteCode.FinalisedOverReported, $"More claims are finalised than reported: {finalised.Name(over)}.");
        if (Spikes(reported, finalised) is [_, ..] spikes)
        {
            yield return new(
                NoteCode.ImplausibleFinalisations,
                $"Far more claims are finalised than in other origins of that age: {finalised.Name(spikes)}.");
        }
    }

    private static List<(int Origin, int Age)> Falls(DevelopmentCells counts) =>
        counts.Where((origin, age, _) => counts.Increment(origin, age) < 0);

    // Against the median share of reported claims, which one wrong cell cannot move.
    private static List<(int Origin, int Age)> Spikes(DevelopmentCells reported, DevelopmentCells finalised)
    {
        var usualShares = Enumerable.Range(0, finalised.Ages).Select(age =>
        {
            var shares = Enumerable.Range(0, finalised.Origins).Where(origin => reported[origin, age] > 0)
                .Select(origin => finalised.Increment(origin, age) / reported[origin, age]).OfType<double>().Order().ToList();
            return shares.Count > FewestOtherOrigins ? Math.Max(0, shares[shares.Count / 2]) : (double?)null;
        }).ToList();

        return finalised.Where((origin, age, _) =>
            usualShares[age] * reported[origin, age] is { } usual
            && finalised.Increment(origin, age) > Math.Max(ImplausibleRatio * usual, usual + ImplausibleDeviations * Math.Sqrt(usual + 1)));
    }
}
