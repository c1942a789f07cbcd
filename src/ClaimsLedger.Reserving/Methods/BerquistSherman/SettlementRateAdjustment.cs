namespace ClaimsLedger.Reserving;

/// <summary>Restates the past as if claims had always been finalised as fast as on the latest diagonal.</summary>
internal static class SettlementRateAdjustment
{
    /// <summary>The claims that each origin would have finalised by each age: its ultimate number, times the latest share.</summary>
    public static Triangle Finalised(Triangle reported, Triangle finalised)
    {
        var pattern = DevelopmentPattern.Fit(reported);
        double[] ultimates = [.. reported.Origins.Select((_, origin) => pattern.Project(origin)[^1])];

        // In mid-month the earlier cells are restated to the month's end, which the latest are then carried to.
        var counts = new DevelopmentCells(finalised);

        // With origins longer than the development period, the latest diagonal misses most ages, and the youngest cell stands in.
        double? LatestShare(int age) => Enumerable.Range(0, ultimates.Length).Reverse()
            .Select(origin => ultimates[origin] > 0 ? counts[origin, age] / ultimates[origin] : null)
            .FirstOrDefault(share => share is not null);

        double?[] shares = [.. finalised.Ages.Select((_, age) => LatestShare(age))];
        return finalised.BeforeLatest((origin, age) => shares[age] * ultimates[origin]);
    }

    /// <summary>What each origin had paid when it had finalised that many, read off an exponential between its own cells.</summary>
    public static Triangle Paid(Triangle paid, Triangle finalised, Triangle restated)
    {
        var curves = paid.Values.Select((row, origin) => PointsOf(row, finalised.Values[origin])).ToList();
        return paid.BeforeLatest((origin, age) => (restated.Values[origin][age], curves[origin]) switch
        {
            (null, _) => null,
            ({ } count, var points) when count == finalised.Values[origin][age] || points.Count < 2 => (double?)paid.Values[origin][age],
            ({ } count, var points) => PaidAt((double)count, points),
        });
    }

    /// <summary>Where the count stands still, the first cell at that count is kept.</summary>
    private static List<(double Count, double Paid)> PointsOf(IReadOnlyList<decimal?> paid, IReadOnlyList<decimal?> finalised)
    {
        var points = new List<(double Count, double Paid)>();
        foreach (var (amount, count) in paid.Zip(finalised))
        {
            if (amount is not null && count is not null && (points.Count == 0 || (double)count > points[^1].Count))
                points.Add(((double)count, (double)amount));
        }

        return points;
    }

    private static double PaidAt(double count, List<(double Count, double Paid)> points)
    {
        var next = points.FindIndex(point => point.Count >= count);
        var upper = next < 0 ? points.Count - 1 : Math.Max(next, 1);
        var (from, to) = (points[upper - 1], points[upper]);
        var along = (count - from.Count) / (to.Count - from.Count);

        // No exponential passes through zero, and one that is carried far past its points explodes.
        return from.Paid > 0 && to.Paid > 0 && along <= 2
            ? from.Paid * Math.Pow(to.Paid / from.Paid, along)
            : Math.Max(Math.Min(0, from.Paid), double.Lerp(from.Paid, to.Paid, along));
    }
}
