using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>Decides which link ratios of an age go into its factor.</summary>
internal static class LinkSelection
{
    public static LinkRatio[] Of(DevelopmentCells cells, int age, PatternRules rules)
    {
        var triangle = cells.Triangle;
        var links = Pairs(cells, age);
        if (cells.MonthLeft > 0 && triangle.StepMonths == 1 && links.Length > 1)
            LeaveOut(links, LinkOmission.PartMonth, link => cells.IsOnLatestDiagonal(link.Origin, age + 1));
        var inWindow = links.Where(link => link.IsUsed).TakeLast(rules.LastPeriods?.At(triangle.Ages[age]) ?? 0);
        var firstInWindow = rules.LastPeriods is null ? 0 : inWindow.FirstOrDefault().Origin;
        var candidates = firstInWindow == 0 ? links : [.. links];
        LeaveOut(links, LinkOmission.OutsideWindow, link => link.Origin < firstInWindow);
        LeaveOutUnusable(links, triangle, age, rules);
        if (firstInWindow > 0 && !rules.IsOfFirstRelease && !Array.Exists(links, link => link.IsUsed))
        {
            // An empty window says nothing of the factor, so the latest ratio before it stands in.
            LeaveOutUnusable(candidates, triangle, age, rules);
            if (Array.FindLastIndex(candidates, link => link.ShowsVariance) is >= 0 and var latest)
                links[latest] = candidates[latest] with { StandsIn = true };
        }

        if (rules.DropHighest + rules.DropLowest > 0)
            DropExtremes(links, rules);
        return links;
    }

    public static bool Names(ExcludedLink excluded, Triangle triangle, int origin, int age) =>
        excluded.Age == triangle.Ages[age] && excluded.Origin == triangle.Origins[origin];

    /// <summary>A period names each of its months.</summary>
    public static bool Names(string diagonal, Triangle triangle, int origin, int age, PatternRules rules)
    {
        var own = triangle.DiagonalOf(origin, age + 1);
        if (own == diagonal || own.StartsWith(diagonal + "-", StringComparison.Ordinal))
            return true;
        if (rules.IsOfFirstRelease || !diagonal.AsSpan().ContainsAny("QqHh/") || !YearMonth.TryParse(own, out var month))
            return false;

        // 2024Q3 is as usual as the label 2024-Q3.
        var label = diagonal is [.. var year, not ('-' or ' '), 'Q' or 'q' or 'H' or 'h', _]
            ? diagonal.Insert(year.Length + 1, "-")
            : diagonal;
        return OriginPeriod.Labelled(label.Replace(' ', '-').ToUpperInvariant(), triangle.Shape.YearEnd) is { } period
            && month >= period.First && month <= period.Last;
    }

    private static LinkRatio[] Pairs(DevelopmentCells cells, int age)
    {
        Span<LinkRatio> links = cells.Origins <= 128 ? stackalloc LinkRatio[cells.Origins] : new LinkRatio[cells.Origins];
        var count = 0;
        for (var origin = 0; origin < cells.Origins; origin++)
        {
            if (cells[origin, age] is { } from && cells[origin, age + 1] is { } to)
                links[count++] = new LinkRatio(origin, from, to);
        }

        return links[..count].ToArray();
    }

    private static void LeaveOutUnusable(LinkRatio[] links, Triangle triangle, int age, PatternRules rules)
    {
        foreach (var excluded in rules.Excluded)
            LeaveOut(links, LinkOmission.Excluded, link => Names(excluded, triangle, link.Origin, age));
        foreach (var diagonal in rules.ExcludedDiagonals)
            LeaveOut(links, LinkOmission.ExcludedDiagonal, link => Names(diagonal, triangle, link.Origin, age, rules));
        if (rules.Average != LinkAverage.Volume)
            LeaveOut(links, LinkOmission.FromZero, link => link.From == 0);
    }

    // They go one from each side in turn, the oldest where several tie, for as long as a ratio would be left.
    private static void DropExtremes(LinkRatio[] links, PatternRules rules)
    {
        for (var round = 0; round < Math.Max(rules.DropHighest, rules.DropLowest); round++)
        {
            var (dropsHigh, dropsLow) = (round < rules.DropHighest, round < rules.DropLowest);
            if (links.Count(link => link.ShowsVariance) <= (dropsHigh && dropsLow ? 2 : 1))
                return;
            if (dropsHigh && links.Where(link => link.ShowsVariance).MaxBy(link => link.Ratio) is var highest)
                LeaveOut(links, LinkOmission.Highest, link => link.Origin == highest.Origin);
            if (dropsLow && links.Where(link => link.ShowsVariance).MinBy(link => link.Ratio) is var lowest)
                LeaveOut(links, LinkOmission.Lowest, link => link.Origin == lowest.Origin);
        }
    }

    private static void LeaveOut(LinkRatio[] links, LinkOmission reason, Func<LinkRatio, bool> applies)
    {
        for (var i = 0; i < links.Length; i++)
        {
            if (links[i].IsUsed && applies(links[i]))
                links[i] = links[i] with { LeftOut = reason };
        }
    }
}
