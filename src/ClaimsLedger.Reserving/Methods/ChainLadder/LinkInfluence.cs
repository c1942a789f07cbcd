using static System.FormattableString;

namespace ClaimsLedger.Reserving;

/// <summary>Finds the one link ratio, if there is one, without which the chain ladder would give quite another answer.</summary>
internal static class LinkInfluence
{
    // It must matter both to the development that is forecast and to the ultimate, since the first can be near zero.
    private const double ShareOfDevelopment = 1.0 / 3, ShareOfUltimate = 0.1;

    /// <param name="paths">For each origin its latest value, each later age and its ultimate.</param>
    public static IEnumerable<Note> Notes(DevelopmentPattern pattern, double[][] paths)
    {
        var (ultimate, latest) = (paths.Sum(path => path[^1]), paths.Sum(path => path[0]));
        var (link, age, change) = Strongest(pattern, paths);
        if (!(Math.Abs(change) > Math.Max(ShareOfDevelopment * Math.Abs(ultimate - latest), ShareOfUltimate * Math.Abs(ultimate))))
            yield break;

        var triangle = pattern.Triangle;
        yield return new(
            NoteCode.InfluentialLink,
            Invariant($"One link ratio drives the result: {triangle.CellName(link.Origin, age)} goes from {link.From:N0} to {link.To:N0}. ")
            + Invariant($"Without it the ultimate is {ultimate + change:N0}, and not {ultimate:N0}. ")
            + Invariant($"If it will not recur, give [[exclude]] {triangle.Origins[link.Origin]}@{triangle.Ages[age]}."));
    }

    /// <summary>A factor multiplies the ultimate of every origin that has yet to take it, so no refit is needed.</summary>
    private static (LinkRatio Link, int Age, double Change) Strongest(DevelopmentPattern pattern, double[][] paths)
    {
        (LinkRatio Link, int Age, double Change) strongest = default;
        var waiting = new double[pattern.Cells.Ages];
        for (var origin = 0; origin < paths.Length; origin++)
            waiting[pattern.Cells.LatestAge(origin)] += paths[origin][^1];

        var affected = 0.0;
        foreach (var (age, step) in pattern.Steps.Index())
        {
            affected += waiting[age];
            if (step is not { Source: FactorSource.Average, Factor: not 0 and { } factor })
                continue;
            var (opening, closing, used) = (0.0, 0.0, 0);
            foreach (var link in step.Links.Where(link => link.IsUsed))
            {
                var scale = pattern.Rules.ScaleOf(link);
                (opening, closing, used) = (opening + scale * link.From, closing + scale * link.To, used + 1);
            }

            foreach (var link in step.Links.Where(link => link.IsUsed))
            {
                var scale = pattern.Rules.ScaleOf(link);
                var without = used == 1 ? 1 : (closing - scale * link.To) / (opening - scale * link.From);
                var change = affected * (without / factor - 1);

                // Where one origin's own cell is all that steadies a factor, the others are the trouble, and not it.
                var isOutlier = Math.Abs(without - 1) < Math.Abs(factor - 1);
                if (isOutlier && double.IsFinite(change) && Math.Abs(change) > Math.Abs(strongest.Change))
                    strongest = (link, age, change);
            }
        }

        return strongest;
    }
}
