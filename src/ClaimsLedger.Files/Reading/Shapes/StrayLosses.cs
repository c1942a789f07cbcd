namespace ClaimsLedger.Files;

/// <summary>Finds the loss dates that lie decades before all the rest, as a mistyped year does.</summary>
internal static class StrayLosses
{
    private const int YearsApart = 15;

    /// <summary>The year after the gap, if few rows come before one. Null if there is none, or the user says that they are right.</summary>
    public static int? FirstUsualYear(IEnumerable<ClaimFile> readings)
    {
        var files = readings.Where(file => !file.IsAbandoned).ToList();
        var years = files.SelectMany(file => file.Profile.RowsByLossYear).GroupBy(year => year.Key, year => year.Value)
            .Select(year => (Year: year.Key, Rows: year.Sum())).OrderBy(year => year.Year).ToList();
        var (all, before) = (years.Sum(year => year.Rows), 0L);
        int? first = null;
        foreach (var (early, next) in years.Zip(years.Skip(1)))
        {
            before += early.Rows;
            var areFew = 100 * before <= all || (early == years[0] && 3 * before <= all);
            if (next.Year - early.Year > YearsApart && areFew && !(files.Min(file => file.Map.EarliestLoss) <= early.Year))
                first = next.Year;
        }

        return first;
    }
}
