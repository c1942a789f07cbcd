using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>How a change in rates reaches the premium that is earned.</summary>
internal enum OnLevelRule
{
    /// <summary>As policies renew, which they do evenly through the year.</summary>
    Parallelogram,

    /// <summary>At once, so that a change in January holds for the whole year.</summary>
    WholeYears,
}

/// <summary>
/// The factors that bring each origin to one level, so that their loss ratios can be compared (Friedland, chapters 8 and 10):
/// its premium to the latest rates, and its losses to the latest law and the youngest origin's costs.
/// </summary>
internal sealed record CurrentLevel(double[] Premium, double[] Losses)
{
    public static readonly Assumption<IReadOnlyList<LevelChange>> RateChanges =
        LevelChange.Declare("rateChanges", "Changes in premium rates, each given as DATE=CHANGE: 2023-07=0.05 is 5%");

    private static readonly Assumption<OnLevelRule> Rule =
        Assumption.Choice("onLevel", "How a rate change reaches earned premium", OnLevelRule.Parallelogram);

    private static readonly Assumption<IReadOnlyList<LevelChange>> LawChanges =
        LevelChange.Declare("lawChanges", "Steps in the cost of the losses that occur from a date, each given as DATE=CHANGE");

    private static readonly Assumption<double> Trend =
        Assumption.Number("lossTrend", "The yearly growth in the loss ratio at level rates: 0.03 is 3%", 0, -0.5, 1);

    public static IReadOnlyList<Assumption> Assumptions { get; } =
        [RateChanges, Rule, ClaimCountAssumptions.PolicyMonths, LawChanges, Trend];

    public bool ChangesNothing => Premium.Concat(Losses).All(factor => factor == 1);

    /// <exception cref="RefusalException">There are changes, and the origins have no dates to set them against.</exception>
    public static CurrentLevel Of(Basis basis, Triangle triangle)
    {
        var months = (int)triangle.Shape.Grain;
        var term = basis.Get(ClaimCountAssumptions.PolicyMonths);
        var isUnderwriting = basis.Get(ViewAssumptions.Origins) == OriginBasis.Underwriting;

        // An accident period earns premium that was written before it. An underwriting period has losses that occur after it.
        var rateLag = isUnderwriting || basis.Get(Rule) == OnLevelRule.WholeYears ? 0 : term;
        var premium = ToLatest(RateChanges, (start, time) => ShareFrom(time, start - rateLag, months, rateLag));
        var law = ToLatest(LawChanges, (start, time) => ShareFrom(time, start, months, isUnderwriting ? term : 0));
        var growth = Math.Pow(1 + basis.Get(Trend), months / 12.0);
        return new(premium, [.. law.Select((factor, origin) => factor * Math.Pow(growth, law.Length - 1 - origin))]);

        double[] ToLatest(Assumption<IReadOnlyList<LevelChange>> assumption, Func<int, double, double> shareFrom)
        {
            var changes = basis.Get(assumption).OrderBy(change => change.From).ToList();
            if (changes.Count == 0)
                return [.. triangle.Origins.Select(_ => 1.0)];
            var starts = triangle.OriginStarts ?? throw new RefusalException(
                RefusalCode.NoDates, $"The origins are not dates, so {assumption.Mark} cannot be set against them.");
            return [.. starts.Select(start => LatestOverAverage(changes, time => shareFrom(start.Index, time)))];
        }
    }

    private static double LatestOverAverage(List<LevelChange> changes, Func<double, double> shareFrom)
    {
        double level = 1, average = 1;
        foreach (var step in changes)
        {
            average += level * step.Change * shareFrom(step.Time);
            level *= 1 + step.Change;
        }

        return level / average;
    }

    /// <summary>The share that comes at or after a time, of what is spread evenly over some months and then again over a term.</summary>
    private static double ShareFrom(double time, double start, double months, double term)
    {
        var elapsed = Math.Clamp(time - start, 0, months + term);
        if (term == 0)
            return 1 - elapsed / months;

        // The corner of the parallelogram, less what overhangs each of its sides.
        static double Corner(double side) => side > 0 ? side * side / 2 : 0;
        return 1 - (Corner(elapsed) - Corner(elapsed - months) - Corner(elapsed - term)) / (months * term);
    }
}
