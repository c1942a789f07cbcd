namespace ClaimsLedger.Reserving;

/// <summary>Places each origin's reserve in future periods. The amounts of an origin sum to its reserve.</summary>
internal static class PaymentTiming
{
    /// <summary>The projection's own increments.</summary>
    public static List<ExpectedPayment> AlongPaths(TriangleDevelopment development, double[][] paths)
    {
        var schedule = new Schedule(development.Cells, development.Tail.RunOff);
        foreach (var (origin, path) in paths.Index())
            schedule.Add(origin, path, scale: 1);
        return schedule.Payments;
    }

    /// <summary>The increments of one origin's path, whose last step is spread by <paramref name="runOff"/>.</summary>
    public static List<ExpectedPayment> Along(DevelopmentCells cells, int origin, double[] path, IReadOnlyList<double> runOff)
    {
        var schedule = new Schedule(cells, runOff);
        schedule.Add(origin, path, scale: 1);
        return schedule.Payments;
    }

    /// <summary>
    /// Incurred development says how much will be paid, and not when. So the reserve is spread as the paid chain ladder
    /// would pay it, with the tail that the oldest origins imply. A paid factor below one says nothing of timing, and counts as one.
    /// </summary>
    public static List<ExpectedPayment> OnPaidPattern(Triangle paid, DevelopmentTail tail, IReadOnlyList<ReserveFigures> origins)
    {
        var pattern = DevelopmentPattern.Fit(paid);
        var cells = pattern.Cells;
        var oldest = origins.Where((_, origin) => cells.LatestAge(origin) == cells.Ages - 1).ToList();
        var paidTail = oldest.Sum(o => o.Paid) is > 0 and var sum ? oldest.Sum(o => o.Ultimate) / (double)sum : 1;

        // The share of the ultimate that is paid by each age, and then by the end.
        var shares = new double[cells.Ages + 1];
        (shares[^1], shares[^2]) = (1, 1 / Math.Max(1, paidTail));
        for (var age = cells.Ages - 2; age >= 0; age--)
            shares[age] = pattern.Steps[age].Factor is { } factor ? shares[age + 1] / Math.Max(1, factor) : 0;

        var schedule = new Schedule(cells, tail.RunOff);
        foreach (var (origin, figures) in origins.Index())
        {
            var path = shares[cells.LatestAge(origin)..];
            if (path[0] < 1)
                schedule.Add(origin, path, figures.Reserve / (1 - path[0]), restOfMonth: false);
            else
                schedule.Add(origin, periodsAhead: 1, figures.Reserve);
        }

        return schedule.Payments;
    }

    private sealed class Schedule(DevelopmentCells cells, IReadOnlyList<double> runOff)
    {
        private readonly Triangle triangle = cells.Triangle;

        public List<ExpectedPayment> Payments { get; } = [];

        public void Add(int origin, double[] path, double scale, bool restOfMonth = true)
        {
            if (restOfMonth && cells.MonthLeft > 0 && path[0] - (double)(triangle.Latest(origin) ?? 0) is not 0 and var rest)
                Payments.Add(new ExpectedPayment(triangle.OriginAt(origin), 0, 1, rest));

            // What a missing cell has left overdue falls in the next period.
            var overdue = triangle.Values[origin].Count - 1 - cells.LatestAge(origin);
            for (var step = 1; step < path.Length - 1; step++)
                Add(origin, step - overdue, scale * (path[step] - path[step - 1]));
            for (var period = 0; period < runOff.Count; period++)
                Add(origin, path.Length - 1 + period - overdue, scale * (path[^1] - path[^2]) * runOff[period]);
        }

        public void Add(int origin, int periodsAhead, double amount)
        {
            var months = triangle.StepMonths;
            if (amount != 0)
                Payments.Add(new ExpectedPayment(triangle.OriginAt(origin), Math.Max(1, periodsAhead) * months, months, amount));
        }
    }
}
