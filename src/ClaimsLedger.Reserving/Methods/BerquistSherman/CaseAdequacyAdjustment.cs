namespace ClaimsLedger.Reserving;

/// <summary>Restates the past as if case reserves had always been as strong as on the latest diagonal.</summary>
internal static class CaseAdequacyAdjustment
{
    /// <summary>The latest average case reserve at each age, taken back by the trend, times the claims that were open.</summary>
    /// <param name="restatedOpen">The open claims, which a change in the rate of settlement restates too.</param>
    /// <param name="trend">The yearly growth in the cost of a claim.</param>
    public static Triangle Outstanding(Triangle outstanding, Triangle open, Triangle restatedOpen, double trend)
    {
        var growth = Math.Pow(1 + trend, (int)open.Shape.Grain / 12.0);

        // An age with no open claim on the latest diagonal takes the youngest origin that had one.
        int Youngest(int age) => Enumerable.Range(0, open.Origins.Count)
            .LastOrDefault(origin => open.Values[origin].ElementAtOrDefault(age) > 0 && outstanding.Values[origin][age] is not null, -1);

        int[] standards = [.. open.Ages.Select((_, age) => Youngest(age))];
        return outstanding.BeforeLatest((origin, age) =>
        {
            var standard = standards[age];
            if (standard < 0)
                return (double?)outstanding.Values[origin][age];
            var average = (double?)(outstanding.Values[standard][age] / open.Values[standard][age]);
            return restatedOpen.Values[origin][age] is { } count
                ? Math.Max(0, (double)count) * average / Math.Pow(growth, standard - origin)
                : null;
        });
    }
}
