using ClaimsLedger.Claims;
using static System.FormattableString;

namespace ClaimsLedger.Reserving;

/// <summary>The age-to-age factors of a triangle. It knows no tail and no method: those are later steps.</summary>
internal sealed class DevelopmentPattern
{
    private DevelopmentPattern(DevelopmentCells cells, PatternRules rules)
    {
        Cells = cells;
        Rules = rules;
        Steps = [.. Enumerable.Range(0, Math.Max(0, cells.Ages - 1)).Select(FitStep)];
        LaterFactors = rules.IsOfFirstRelease || cells.Ages == 0 ? [] : ChosenPastLastAge();
    }

    public DevelopmentCells Cells { get; }

    public Triangle Triangle => Cells.Triangle;

    public PatternRules Rules { get; }

    /// <summary>One for each age but the last.</summary>
    public IReadOnlyList<DevelopmentStep> Steps { get; }

    /// <summary>The factors that were chosen from the last age on, one for each period, with 1 where one is passed over.</summary>
    public IReadOnlyList<double> LaterFactors { get; }

    /// <summary>What was awkward in the data or the rules, and what was done about it.</summary>
    public IReadOnlyList<Note> Notes => field ??= [.. PatternNotes.Of(this)];

    public static DevelopmentPattern Fit(Triangle triangle, PatternRules? rules = null) =>
        new(new DevelopmentCells(triangle), rules ?? PatternRules.Default);

    /// <summary>An origin's latest value, followed by its forecast at each later age.</summary>
    /// <exception cref="RefusalException">It needs a factor that is undefined.</exception>
    public double[] Project(int origin)
    {
        var latestAge = Cells.LatestAge(origin);
        var path = new double[Cells.Ages - latestAge];
        path[0] = Cells.Latest(origin);
        for (var ahead = 1; ahead < path.Length; ahead++)
            path[ahead] = path[ahead - 1] == 0 ? 0 : path[ahead - 1] * FactorFor(origin, latestAge + ahead - 1);
        return path;
    }

    /// <summary>The product of the factors from a column to the last. Null if one of them is undefined.</summary>
    public double? FactorToLastAge(int age) => Steps.Skip(age).Aggregate((double?)1, (product, step) => product * step.Factor);

    /// <exception cref="RefusalException">The factor is undefined.</exception>
    public double FactorFor(int origin, int age) =>
        Steps[age].Factor ?? throw (Cells.IsOneDiagonal ? NoDevelopment() : NoFactor(origin, age));

    private static RefusalException NoDevelopment() => new(
        RefusalCode.NoDevelopment,
        "Only one diagonal is known, so the triangle shows no development. Add an earlier or a later extract, use a shorter "
        + "[[developmentGrain]], or choose the factors with [[factors]].");

    private RefusalException NoFactor(int origin, int age) => new(
        RefusalCode.UndefinedFactor,
        Invariant($"Origin {Triangle.Origins[origin]} needs the {Triangle.Measure.Name()} factor from age {Steps[age].Age}, but the ")
        + Invariant($"earlier origins sum to zero at that age and not at the next. Choose one with [[factors]] {Steps[age].Age}=FACTOR, ")
        + "or use a longer [[grain]] or [[method]] bornhuetter-ferguson.");

    /// <summary>A chosen factor has a place, in the triangle or after it.</summary>
    public bool Takes(ChosenFactor factor) =>
        factor.Age - Triangle.Ages[0] is >= 0 and var months
        && months % Triangle.StepMonths == 0
        && months / Triangle.StepMonths < Steps.Count + LaterFactors.Count;

    private double[] ChosenPastLastAge()
    {
        var byPeriod = new Dictionary<int, double>();
        foreach (var chosen in Rules.Chosen.Where(factor => factor.Age >= Triangle.Ages[^1] && factor.Age <= BenchmarkPattern.OldestAge))
        {
            if (Math.DivRem(chosen.Age - Triangle.Ages[^1], Triangle.StepMonths) is (var period, 0))
                byPeriod[period] = chosen.Factor;
        }

        return byPeriod.Count == 0
            ? []
            : [.. Enumerable.Range(0, byPeriod.Keys.Max() + 1).Select(period => byPeriod.GetValueOrDefault(period, 1))];
    }

    private DevelopmentStep FitStep(int age)
    {
        var links = LinkSelection.Of(Cells, age, Rules);
        double opening = 0, closing = 0, size = 0;
        foreach (var link in links)
        {
            if (!link.IsUsed)
                continue;

            var scale = Rules.ScaleOf(link);
            opening += scale * link.From;
            closing += scale * link.To;
            size += Math.Abs(scale * link.From) + Math.Abs(scale * link.To);
        }

        // Amounts that cancel exactly as decimals can leave a rounding error as doubles.
        bool IsZero(double sum) => Math.Abs(sum) <= 1e-14 * size;

        var months = Triangle.Ages[age];
        double? average = IsZero(opening) ? null : IsZero(closing) ? 0 : closing / opening;
        if (Rules.Chosen.LastOrDefault(factor => factor.Age == months) is { } chosen)
            return new(months, chosen.Factor, FactorSource.Chosen, links) { Average = average, Reason = chosen.Reason };
        return average is not null ? new(months, average, FactorSource.Average, links) { Average = average }
            : IsZero(closing) && !Cells.IsOneDiagonal ? new(months, 1, FactorSource.Assumed, links)
            : new(months, null, FactorSource.Undefined, links);
    }
}
