namespace ClaimsLedger.Reserving;

/// <summary>Habits of estimating. None changes what is paid.</summary>
internal static class EstimateHabits
{
    public static DrawnHabit Strengthened(HabitDraw draw)
    {
        var (day, rise, isSweep) = (draw.MonthsAgo(2, 18), draw.Between(0.15, 0.45), draw.Between(0, 1) < 0.5);
        return new($"From {draw.Iso(day)} estimates are {100 * rise:0}% higher, {(isSweep ? "in one sweep" : "as each is reviewed")}.")
        {
            Rewrite = (life, _, _) =>
            {
                var before = life.FindAll(each => each.Day < day);
                var open = Happening.Outstanding(before);
                Happening[] sweep = isSweep && open > 0 ? [Happening.Estimate(day, open * (1 + rise))] : [];
                return [.. before, .. sweep, .. life.Skip(before.Count).Select(each => each.IsEstimate ? each.Times(1 + rise) : each)];
            },
        };
    }

    public static DrawnHabit Weakened(HabitDraw draw)
    {
        var (day, fall) = (draw.MonthsAgo(9, 30), draw.Between(0.15, 0.35));
        return new($"From {draw.Iso(day)} estimates are set ever lower, by {100 * fall:0}% in the end.")
        {
            Rewrite = (life, _, _) => life.Select(each => each.IsEstimate ? each.Times(LevelOn(each.Day)) : each),
        };

        double LevelOn(double now) => 1 - fall * Math.Clamp((now - day) / (draw.Days - day), 0, 1);
    }

    public static DrawnHabit Token(HabitDraw draw)
    {
        var share = draw.Between(0.2, 0.6);
        return new($"{100 * share:0}% of claims open with an estimate of 1.")
        {
            Rewrite = (life, random, _) => random.Chance(share) ? OpeningAt(life, 1) : life,
        };
    }

    public static DrawnHabit FlatOpening(HabitDraw draw)
    {
        var times = draw.Between(0.5, 2);
        return new($"Every claim opens at {times:0.0} times its segment's median cost.")
        {
            Rewrite = (life, _, segment) => OpeningAt(life, times * segment.MedianCost),
        };
    }

    public static DrawnHabit StairStep() => new($"Estimates are raised only when a payment needs it.")
    {
        Rewrite = (life, _, _) =>
        {
            var kept = new List<Happening>();
            foreach (var each in life)
            {
                var standing = Happening.Outstanding(kept);
                if (each.Kind == Claims.EventKind.Paid && standing > 0 && each.Amount >= standing)
                    kept.Add(Happening.Estimate(each.Day, 2 * each.Amount.Value));
                if (!each.IsEstimate || standing == 0)
                    kept.Add(each);
            }

            return kept;
        },
    };

    private static IEnumerable<Happening> OpeningAt(List<Happening> life, double amount)
    {
        var first = life.FindIndex(each => each.IsEstimate);
        return life.Select((each, i) => i == first ? each with { Amount = amount } : each);
    }
}
