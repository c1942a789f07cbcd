using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>Habits that change when things happen, or when they are seen.</summary>
internal static class TimingHabits
{
    public static DrawnHabit FasterSettlement(HabitDraw draw)
    {
        var (day, speed) = (draw.MonthsAgo(6, 30), draw.Between(1.2, 1.6));
        return new($"From {draw.Iso(day)} claims are handled {speed:0.00} times as fast.")
        {
            Rewrite = (life, _, _) =>
            {
                var start = Math.Max(day, life[1].Day);
                return life.Select(each => each.Day > start ? each with { Day = start + (each.Day - start) / speed } : each);
            },
        };
    }

    public static DrawnHabit PaymentBacklog(HabitDraw draw)
    {
        var (day, share) = (draw.MonthsAgo(3, 9), draw.Between(0.3, 0.6));
        return new($"From {draw.Iso(day)} to the last loss date, the payments of {100 * share:0}% of claims wait.")
        {
            Rewrite = (life, random, _) => random.Chance(share) ? Held(life, life.FindIndex(IsDue), draw, random) : life,
        };

        bool IsDue(Happening each) => each.IsPayment && each.Day >= day && each.Day < draw.Days;
    }

    public static DrawnHabit ReportBacklog(HabitDraw draw)
    {
        var (day, share) = (draw.MonthsAgo(1, 5), draw.Between(0.2, 0.5));
        return new($"From {draw.Iso(day)} to the last loss date, {100 * share:0}% of reports wait.")
        {
            Rewrite = (life, random, _) =>
                life[1].Day >= day && life[1].Day < draw.Days && random.Chance(share) ? Held(life, 1, draw, random) : life,
        };
    }

    /// <summary>A claim keeps its dates of loss and report. All else is seen as it stands at the next extract.</summary>
    public static DrawnHabit Extracts(HabitDraw draw, int months)
    {
        var last = YearMonth.Of(draw.DateOf(draw.Days - 1));
        return new($"History is seen only in an extract every {months} months.")
        {
            Rewrite = (life, _, _) => life.Select((each, i) => i < 2 ? each : each with { Day = NextExtract(each.Day) }),
        };

        double NextExtract(double day)
        {
            var month = YearMonth.Of(draw.DateOf(day));
            return draw.DayOf((month + ((last - month) % months + months) % months).LastDay);
        }
    }

    public static DrawnHabit Migrated(HabitDraw draw)
    {
        var day = draw.MonthsAgo(36, 60);
        return new($"History starts on {draw.Iso(day)}, with the claims that were then open.")
        {
            Rewrite = (life, _, _) =>
            {
                var before = life.FindAll(each => each.Day < day);
                if (before.Count < 2)
                    return life;
                if (before.Exists(each => each.Kind is EventKind.Settled or EventKind.Voided))
                    return [];
                Happening[] paid = Happening.Paid(before) is > 0 and var total ? [new(day, EventKind.Paid, total)] : [];
                return [life[0], life[1], .. paid, Happening.Estimate(day, Happening.Outstanding(before)), .. life.Skip(before.Count)];
            },
        };
    }

    // The backlog is cleared in the three months after the last loss date.
    private static IEnumerable<Happening> Held(List<Happening> life, int first, HabitDraw draw, SeededRandom random)
    {
        var wait = first < 0 ? 0 : draw.Days + 3 * HabitDraw.Month * random.NextDouble() - life[first].Day;
        return life.Select((each, i) => i >= first ? each with { Day = each.Day + wait } : each);
    }
}
