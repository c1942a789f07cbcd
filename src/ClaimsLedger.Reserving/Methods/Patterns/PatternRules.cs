using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>Each value is the power of the opening cell that weights a link ratio: alpha in Mack (1999).</summary>
internal enum LinkAverage
{
    Simple = 0,
    Volume = 1,
    Regression = 2,
}

/// <summary>The actuary's choices in making a development pattern. By default, the volume average of every link ratio.</summary>
internal sealed record PatternRules
{
    private static readonly Assumption<LinkAverage> AverageChoice =
        Assumption.Choice("average", "How link ratios are averaged", LinkAverage.Volume);

    private static readonly Assumption<bool> High = Assumption.Switch("dropHigh", "Leave out the highest link ratio of each age");

    private static readonly Assumption<bool> Low = Assumption.Switch("dropLow", "Leave out the lowest link ratio of each age");

    private static readonly Assumption<int?> Highest =
        Assumption.Optional(
            Assumption.WholeNumber("dropHighest", "Leave out this many of the highest link ratios of each age", 0, 0, 1_000));

    private static readonly Assumption<int?> Lowest =
        Assumption.Optional(Assumption.WholeNumber("dropLowest", "Leave out this many of the lowest link ratios of each age", 0, 0, 1_000));

    public static readonly Assumption<IReadOnlyList<string?>> Diagonals = Assumption.ListOf(
        Assumption.Text("excludeDiagonal", "Leave out the link ratios that end in this year, half, quarter, month or numbered diagonal"));

    public static PatternRules Default { get; } = new();

    public static IReadOnlyList<Assumption> Assumptions { get; } =
        [AverageChoice, LinkWindow.Assumption, High, Low, Highest, Lowest, ExcludedLink.Assumption, Diagonals, ChosenFactor.Assumption];

    public LinkAverage Average { get; init; } = LinkAverage.Volume;

    public LinkWindow? LastPeriods { get; init; }

    public int DropHighest { get; init; }

    public int DropLowest { get; init; }

    /// <summary>The chosen factors come from a whole pattern, and not one by one from the actuary.</summary>
    public bool IsBenchmark { get; init; }

    /// <summary>Version 0.1 dropped factors past the last age, took 1 for an emptied window, and excluded no quarter or half.</summary>
    public bool IsOfFirstRelease { get; init; }

    public IReadOnlyList<ExcludedLink> Excluded { get; init; } = [];

    /// <summary>Each a period such as <c>2019</c> or <c>2019-Q4</c> or, on a triangle without dates, a diagonal's number from 1.</summary>
    public IReadOnlyList<string> ExcludedDiagonals { get; init; } = [];

    public IReadOnlyList<ChosenFactor> Chosen { get; init; } = [];

    /// <summary>The rules of a basis that bear on one triangle of one segment.</summary>
    public static PatternRules From(Basis basis, string? segment, Measure measure) => new()
    {
        Average = basis.Get(AverageChoice),
        LastPeriods = basis.Get(LinkWindow.Assumption),
        DropHighest = basis.Get(Highest) ?? (basis.Get(High) ? 1 : 0),
        DropLowest = basis.Get(Lowest) ?? (basis.Get(Low) ? 1 : 0),
        IsOfFirstRelease = basis.IsOfFirstRelease,
        Excluded = [.. basis.Get(ExcludedLink.Assumption).Where(link => link.BearsOn(segment, measure))],
        ExcludedDiagonals = [.. basis.Get(Diagonals).OfType<string>()],
        Chosen = [.. basis.Get(ChosenFactor.Assumption).Where(factor => factor.BearsOn(segment, measure))],
    };

    /// <summary>
    /// What a link's two cells are multiplied by. Each average is then a ratio of sums, which lets the volume average take in a row
    /// that starts from zero.
    /// </summary>
    public double ScaleOf(LinkRatio link) =>
        Average switch { LinkAverage.Volume => 1, LinkAverage.Simple => 1 / link.From, _ => link.From };

    /// <summary>The weight of a link ratio that starts from <paramref name="cell"/>. Its variance is sigma squared over this.</summary>
    public double Weight(double cell) => Average switch
    {
        LinkAverage.Simple => cell == 0 ? 0 : 1,
        LinkAverage.Volume => Math.Abs(cell),
        _ => cell * cell,
    };

    /// <exception cref="RefusalException">Another average was asked for.</exception>
    public void RequireVolumeAverage(string method)
    {
        if (Average != LinkAverage.Volume)
        {
            throw new RefusalException(
                RefusalCode.InvalidAssumption, $"The model of {method} implies the volume average, not [[average]] {Average.Name()}.");
        }
    }
}
