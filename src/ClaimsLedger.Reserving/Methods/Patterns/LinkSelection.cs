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
        if (rules.LastPeriods is { } window && links.Where(link => link.IsUsed).TakeLast(window).ToArray() is [var oldest, ..])
            LeaveOut(links, LinkOmission.OutsideWindow, link => link.Origin < oldest.Origin);
        foreach (var excluded in rules.Excluded)
            LeaveOut(links, LinkOmission.Excluded, link => Names(excluded, triangle, link.Origin, age));
        foreach (var diagonal in rules.ExcludedDiagonals)
            LeaveOut(links, LinkOmission.ExcludedDiagonal, link => Names(diagonal, triangle, link.Origin, age));
        if (rules.Average != LinkAverage.Volume)
            LeaveOut(links, LinkOmission.FromZero, link => link.From == 0);
        if (rules.DropHigh || rules.DropLow)
            DropExtremes(links, rules);
        return links;
    }

    public static bool Names(ExcludedLink excluded, Triangle triangle, int origin, int age) =>
        excluded.Age == triangle.Ages[age] && excluded.Origin == triangle.Origins[origin];

    /// <summary>A year names each of its months.</summary>
    public static bool Names(string diagonal, Triangle triangle, int origin, int age) =>
        triangle.DiagonalOf(origin, age + 1) is var own && (own == diagonal || own.StartsWith(diagonal + "-", StringComparison.Ordinal));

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

    // One goes from each side even where several tie, the oldest of them. None goes unless a ratio would be left.
    private static void DropExtremes(LinkRatio[] links, PatternRules rules)
    {
        if (links.Count(link => link.ShowsVariance) <= (rules.DropHigh && rules.DropLow ? 2 : 1))
            return;
        if (rules.DropHigh && links.Where(link => link.ShowsVariance).MaxBy(link => link.Ratio) is var highest)
            LeaveOut(links, LinkOmission.Highest, link => link.Origin == highest.Origin);
        if (rules.DropLow && links.Where(link => link.ShowsVariance).MinBy(link => link.Ratio) is var lowest)
            LeaveOut(links, LinkOmission.Lowest, link => link.Origin == lowest.Origin);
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
