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

    /// <summary>The factors of the new steps that hold some of the chosen months, read off the pattern as it was judged.</summary>
    public IEnumerable<ChosenFactor> Carry(ChosenFactor chosen)
    {
        if (Shift == 0)
            return HasStep(chosen.Age) || (months == 0 && IsPastLastStep(chosen.Age)) ? [chosen] : [];

        var column = judged.Value?.Pattern.Steps.Select(step => step.Age).ToList().IndexOf(chosen.Age) ?? -1;
        if (column < 0)
            return [];

        var (triangle, growth) = (judged.Value!.Triangle, new PatternGrowth(judged.Value, earlier.Value, basis));
        var others = PatternRules.From(basis, Segment, Measure).Chosen.Where(other => other.Age < triangle.Ages[^1]).ToList();
        var steps = new RecutSteps(triangle, growth, Shift, age => age == chosen.Age ? chosen : others.FindLast(one => one.Age == age));
        List<ChosenFactor> carried = [];
        if (steps.Early(column) is { } early && early.Exists(part => part.Chosen))
        {
            var before = column > 0 ? steps.Late(column - 1) : BeforeFirstAge(chosen.Age + Shift - Step);
            if (before is not null)
                carried.Add(steps.Across(column, before, early, chosen));
        }

        if (steps.Late(column) is { } late && late.Exists(part => part.Chosen) && steps.Early(column + 1) is { } after)
            carried.Add(steps.Across(column + 1, late, after, chosen));
        return carried.Where(step => HasStep(step.Age));
    }

    /// <summary>
    /// A window stays with the step that is nearest to the same whole number of periods: that from 12 months goes up to 18, and
    /// then from 7 back to 12. So it never drifts, however often it is carried. Null if it has lapsed.
    /// </summary>
    public int? AgeOfWindow(int age)
    {
        int NearestPeriod(int from) => (from + (Step - 1) / 2) / Step;

        int[] overlapping = Shift == 0 ? [age] : [age + Shift - Step, age + Shift];
        var steps = overlapping.Where(HasStep).OrderBy(step => Math.Abs(NearestPeriod(step) - NearestPeriod(age)));
        return steps.Select(step => (int?)step).FirstOrDefault();
    }

    /// <summary>The window without the ages that have lapsed. Null if nothing is left of it.</summary>
    public static LinkWindow? Carry(LinkWindow? window, IReadOnlyList<MovedTriangle> triangles)
    {
        var moved = from own in window?.ByAge ?? []
                    orderby own.Age
                    let age = triangles.Max(triangle => triangle.AgeOfWindow(own.Age))
                    where age is not null
                    group own.Count by age.Value into counts
                    select (counts.Key, counts.Last());
        var carried = new LinkWindow(window?.AtOtherAges, [.. moved]);
        return carried is { AtOtherAges: null, ByAge: [] } ? null : carried;
    }

    /// <summary>The triangle now reaches further, so what the tail was to bring by its new last age is taken out of it.</summary>
    public ChosenTail Carry(ChosenTail tail)
    {
        if (months <= 0 || judged.Value is not { } development)
            return tail;

        // The tail begins after any factors that were chosen past the last age.
        var (later, lastColumn) = (development.Pattern.LaterFactors.Count * Step, development.Cells.Ages - 1);
        var growth = new PatternGrowth(development, earlier.Value, basis);
        var reached = growth.Over(lastColumn, Math.Max(months, later)) / growth.Over(lastColumn, later);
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

    private bool IsPastLastStep(int age) => Now.Ages is [.., var last] && age >= last && (age - last) % Step == 0;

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

    // The old pattern says nothing of the months before its first age. They have what is left of today's average without the rest.
    private List<FactorPart>? BeforeFirstAge(int age)
    {
        var onAverages = HasStep(age) ? Develop(earlier.Value, basis.Without(ChosenFactor.Assumption)) : null;
        if (onAverages is null)
            return null;

        var rules = PatternRules.From(basis, Segment, Measure);
        var today = rules with { Excluded = [.. rules.Excluded.SelectMany(Carry)], LastPeriods = Carry(rules.LastPeriods, [this]) };
        var average = DevelopmentPattern.Fit(Now, today).Steps[0].Average;
        var factor = average / new PatternGrowth(onAverages, earlier.Value, basis).Over(0, Shift);
        return factor > 0 ? [new(Step - Shift, factor.Value, Chosen: false)] : null;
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

        var shares = new MonthlyShares(unit, basis, Measure);
        var peers = Enumerable.Range(0, starts.Count)
            .Where(other => other != row && HasLink(other, age + Shift) && shares.IsSeenFrom(starts[other] + age))
            .ToList();
        var opening = peers.Sum(peer => levels[peer, 0]);
        double Unusual(int part) =>
            levels[row, part] - (opening > 0 ? levels[row, 0] * peers.Sum(peer => levels[peer, part]) / opening : 0);
        return (Unusual(1), Unusual(2));
    }
}
