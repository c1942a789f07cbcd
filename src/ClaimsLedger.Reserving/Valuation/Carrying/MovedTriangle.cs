using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// One triangle at the month in which it was judged, and at the valuation. Ages count back from the valuation month, so unless
/// the two are whole periods apart, each old link is cut in two: its early months end one new link, and the rest begin the next.
/// </summary>
internal sealed class MovedTriangle
{
    // A link keeps an exclusion if it has at least this share of the unusual movement.
    private const double MaterialShare = 1.0 / 3;

    private readonly Portfolio unit;
    private readonly Basis basis;
    private readonly int months;
    private readonly Lazy<Portfolio> earlier;
    private readonly Lazy<TriangleDevelopment?> judged;

    public MovedTriangle(Portfolio unit, Basis basis, Measure measure, YearMonth judgedAt)
    {
        (this.unit, this.basis) = (unit, basis);
        Now = unit.GetTriangle(measure, basis);
        months = YearMonth.Of(unit.AsOf) - judgedAt;
        Shift = (months % Step + Step) % Step;

        // Going back in time, the last month that had the same ages stands in for the one that was judged.
        var then = YearMonth.Of(unit.AsOf) - (months < 0 ? Shift : months);
        earlier = new(() => unit.MovementsUpTo(then));
        judged = new(() => Develop(earlier.Value, basis));
    }

    public string? Segment => unit.Segment;

    public Measure Measure => Now.Measure;

    /// <summary>The months by which every age has moved, less whole periods.</summary>
    public int Shift { get; }

    private Triangle Now { get; }

    private int Step => Now.StepMonths;

    /// <summary>The links that hold the excluded movement now. None, if it has lapsed.</summary>
    public IEnumerable<ExcludedLink> Carry(ExcludedLink link)
    {
        var row = Now.RowOf(new(link.Origin));
        if (row < 0 || !HasLink(row, link.Age + Shift))
            return [];

        var shifts = Shift == 0 ? [0] : ShiftsFor(UnusualMovement(row, link.Age));
        return shifts.Where(shift => HasLink(row, link.Age + shift)).Select(shift => link with { Age = link.Age + shift });
    }

    /// <summary>The factors of the new steps that overlap a chosen one, read off the pattern as it was judged.</summary>
    public IEnumerable<ChosenFactor> Carry(ChosenFactor chosen)
    {
        if (Shift == 0)
            return HasStep(chosen.Age) ? [chosen] : [];

        var column = judged.Value?.Pattern.Steps.Select(step => step.Age).ToList().IndexOf(chosen.Age) ?? -1;
        if (column < 0)
            return [];

        var growth = new PatternGrowth(judged.Value!, earlier.Value);
        double? From(int start) => growth.Over(start, Shift + Step) / growth.Over(start, Shift);
        (int Age, double? Factor)[] steps =
        [
            (chosen.Age + Shift - Step, column > 0 ? From(column - 1) : IntoFirstAge(chosen.Age + Shift - Step, growth)),
            (chosen.Age + Shift, From(column)),
        ];
        return steps.Where(step => HasStep(step.Age) && step.Factor > 0)
            .Select(step => chosen with { Age = step.Age, Factor = step.Factor!.Value });
    }

    /// <summary>The triangle now reaches further, so what the tail was to bring by its new last age is taken out of it.</summary>
    public ChosenTail Carry(ChosenTail tail)
    {
        if (months <= 0 || judged.Value is not { } development)
            return tail;

        var reached = new PatternGrowth(development, earlier.Value).Over(development.Cells.Ages - 1, months);
        return tail with { Factor = tail.Factor / reached!.Value };
    }

    /// <summary>The months in which the old links of a diagonal ended, each with the unusual movement of its links.</summary>
    public IEnumerable<(YearMonth End, double Early, double Late)> LinksOn(string diagonal) =>
        from row in Enumerable.Range(0, Now.Origins.Count)
        from age in Now.Ages.Select(age => age - Shift)
        where age > 0 && HasLink(row, age + Shift)
        let end = Now.OriginStarts![row] + (age + Step - 1)
        where end.ToString() == diagonal || end.ToString().StartsWith(diagonal + "-", StringComparison.Ordinal)
        let unusual = UnusualMovement(row, age)
        select (end, unusual.Early, unusual.Late);

    /// <summary>What to add to an old age, or to an old diagonal's month, for each new link that has a material part.</summary>
    public int[] ShiftsFor((double Early, double Late) unusual)
    {
        var size = Math.Abs(unusual.Early) + Math.Abs(unusual.Late);
        var earlyShare = size > 0 ? Math.Abs(unusual.Early) / size : (double)Shift / Step;
        return earlyShare < MaterialShare ? [Shift] : earlyShare > 1 - MaterialShare ? [Shift - Step] : [Shift - Step, Shift];
    }

    private bool HasStep(int age) => Now.Ages.SkipLast(1).Contains(age);

    private bool HasLink(int row, int age) => Now.Ages.Take(Now.Values[row].Count - 1).Contains(age);

    private TriangleDevelopment? Develop(Portfolio portfolio, Basis on)
    {
        try
        {
            return TriangleDevelopment.Fit(portfolio, on, Measure, TailRules.From(on));
        }
        catch (RefusalException)
        {
            return null;
        }
    }

    // The old pattern says nothing of the months before its first age. Today's average is raised as the choice raised the rest.
    private double? IntoFirstAge(int age, PatternGrowth chosen)
    {
        var onAverages = HasStep(age) ? Develop(earlier.Value, basis.Without(ChosenFactor.Assumption)) : null;
        if (onAverages is null)
            return null;

        var rules = PatternRules.From(basis, Segment, Measure);
        var average = DevelopmentPattern.Fit(Now, rules with { Excluded = [.. rules.Excluded.SelectMany(Carry)] }).Steps[0].Average;
        return average * chosen.Over(0, Shift) / new PatternGrowth(onAverages, earlier.Value).Over(0, Shift);
    }

    /// <summary>An old link's movement in its early and its late months, less what the other origins would lead one to expect.</summary>
    private (double Early, double Late) UnusualMovement(int row, int age)
    {
        var starts = Now.OriginStarts!;
        var levels = new double[starts.Count, 3];
        foreach (var (key, movement) in unit.Movements.Cells)
        {
            var own = (key.Origin - starts[0]) / (int)Now.Shape.Grain;
            var monthsPast = key.Calendar - starts[own] + 1 - age;
            if (monthsPast <= Step)
                levels[own, monthsPast <= 0 ? 0 : monthsPast <= Shift ? 1 : 2] += (double)movement[Measure];
        }

        var peers = Enumerable.Range(0, starts.Count).Where(other => other != row && HasLink(other, age + Shift)).ToList();
        var opening = peers.Sum(peer => levels[peer, 0]);
        double Unusual(int part) =>
            levels[row, part] - (opening > 0 ? levels[row, 0] * peers.Sum(peer => levels[peer, part]) / opening : 0);
        return (Unusual(1), Unusual(2));
    }
}
