using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>Habits of the book itself: how many claims there are, and what they cost.</summary>
internal static class BookHabits
{
    private const double Year = 365.25;

    public static DrawnHabit Storm(HabitDraw draw)
    {
        var (day, days, years) = (draw.MonthsAgo(0.2, 2), Math.Floor(draw.Between(1, 4)), draw.Between(0.3, 1.2));
        var (size, delay) = (draw.Between(0.15, 0.6), draw.Between(5, 20));
        var share = years * Year / (years * Year + draw.Days);
        return new($"A storm from {draw.Iso(day)} brings {years:0.0} years' claims, at {100 * size:0}% of the usual size.")
        {
            Strike = (random, segment) => !random.Chance(share) ? null : (
                Math.Min(draw.Days - 1, day + Math.Floor(days * random.NextDouble())) + random.NextDouble(),
                segment with { MedianCost = size * segment.MedianCost, MeanMonthsToReport = delay / HabitDraw.Month, MeanMonthsOpen = 3 }),
        };
    }

    public static DrawnHabit InflationShock(HabitDraw draw)
    {
        var (day, rate, years) = (draw.MonthsAgo(6, 30), draw.Between(0.05, 0.12), draw.Between(1.5, 3.5));
        return new($"From {draw.Iso(day)} prices rise by a further {100 * rate:0}% a year, for {years:0.0} years.")
        {
            Rewrite = (life, _, _) => life.Select(each => each.Times(Math.Pow(1 + rate, Math.Clamp((each.Day - day) / Year, 0, years)))),
        };
    }

    public static DrawnHabit RunOff(HabitDraw draw)
    {
        var end = Math.Max(1, draw.MonthsAgo(6, 30));
        return new($"No loss occurs from {draw.Iso(end)}.") { LossDay = day => day * end / draw.Days };
    }

    public static DrawnHabit Growth(HabitDraw draw)
    {
        var rate = draw.Between(0.2, 0.4);
        var force = Math.Log(1 + rate) / Year;
        return new($"The book grows by {100 * rate:0}% a year.")
        {
            LossDay = day => draw.Days + Math.Log(double.Lerp(Math.Exp(-force * draw.Days), 1, (day + 0.5) / draw.Days)) / force,
        };
    }

    public static DrawnHabit Young(HabitDraw draw)
    {
        var start = draw.MonthsAgo(18, 42);
        return new($"The first loss is from {draw.Iso(start)}.") { LossDay = day => double.Lerp(start, draw.Days, day / draw.Days) };
    }

    public static DrawnHabit LateLarge(HabitDraw draw)
    {
        var (share, times) = (draw.Between(0.005, 0.015), draw.Between(8, 20));
        return new($"{100 * share:0.0}% of claims stay open twice as long, and turn out {times:0} times as large.")
        {
            Rewrite = (life, random, _) =>
            {
                if (!random.Chance(share))
                    return life;
                var (reported, closed) = (life[1].Day, life.Find(each => each.Kind is EventKind.Settled or EventKind.Voided).Day);
                var recognised = double.Lerp(reported, closed, 0.4 + 0.5 * random.NextDouble());
                return life.Select(each => each.Day > recognised ? each.Times(times) : each)
                    .Select(each => each.Day > reported ? each with { Day = 2 * each.Day - reported } : each);
            },
        };
    }

    public static DrawnHabit Recoveries(HabitDraw draw)
    {
        var share = draw.Between(0.15, 0.35);
        return new($"{100 * share:0}% of claims recover a part of their cost within two years of closing.")
        {
            Rewrite = (life, random, _) => random.Chance(share) && Happening.Paid(life) is > 1 and var paid
                ? [.. life, new(life[^1].Day + 2 * Year * random.NextDouble(), EventKind.Paid, -paid * (0.1 + 0.5 * random.NextDouble()))]
                : life,
        };
    }

    public static DrawnHabit PolicyLimits(HabitDraw draw)
    {
        var times = draw.Between(3, 10);
        return new($"No claim costs more than {times:0.0} times its segment's median.")
        {
            Rewrite = (life, _, segment) =>
            {
                var (capped, left) = (new List<Happening>(), times * segment.MedianCost);
                foreach (var each in life)
                {
                    capped.Add(each.Amount > left ? each with { Amount = left } : each);
                    left -= each.IsPayment ? Math.Max(0, capped[^1].Amount!.Value) : 0;
                }

                return capped.Where(each => each is not { Kind: EventKind.Paid, Amount: 0 });
            },
        };
    }
}
