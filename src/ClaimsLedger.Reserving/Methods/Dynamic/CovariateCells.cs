namespace ClaimsLedger.Reserving;

/// <summary>
/// Every combination of the covariates of one phase of a claim's life. Claims in a cell are alike, so a model is fitted
/// on the cells' sums, and a refit costs one pass over the claims however many steps it takes.
/// </summary>
internal sealed class CovariateCells(ClaimGroups groups)
{
    public Bands Ages { get; init; } = Bands.One;

    public Bands Sizes { get; init; } = Bands.One;

    public Bands Delays { get; init; } = Bands.One;

    public int Seasons { get; init; } = 1;

    /// <summary>Where there are several, the loss year enters as a linear trend.</summary>
    public int LossYears { get; init; } = 1;

    public int PeriodsInYear { get; init; } = 1;

    /// <summary>A row a cell, in the order of <see cref="Of"/>.</summary>
    public DesignMatrix Design => field ??= BuildDesign();

    /// <summary>The cell of a claim that ends the period closed follows that of one that ends it open.</summary>
    public static int Closing(int cell, bool closes) => closes ? cell + 1 : cell;

    /// <summary>Seasons are counted back from the end of the period, and named by their place from its start.</summary>
    public static IReadOnlyList<string> SeasonLabels(int seasons) =>
        [.. Enumerable.Range(0, seasons).Select(season => FormattableString.Invariant($"{seasons - season}"))];

    public int Of(in ClaimMark mark, int age, double incurred)
    {
        var cell = Math.Min(mark.LossPeriod / PeriodsInYear, LossYears - 1);
        cell = cell * Seasons + Math.Min(mark.Season, Seasons - 1);
        cell = cell * Delays.Count + Delays.Of(mark.Delay);
        cell = cell * groups.Count + mark.Group;
        cell = cell * Sizes.Count + Sizes.Of(incurred);
        return AtAge(2 * cell * Ages.Count, age);
    }

    /// <summary>The cell at another age, from that in the first band of ages.</summary>
    public int AtAge(int youngest, int age) => youngest + 2 * Ages.Of(age);

    private DesignMatrix BuildDesign()
    {
        var design = new DesignBuilder<Cell>(
        [
            .. from year in Enumerable.Range(0, LossYears)
               from season in Enumerable.Range(0, Seasons)
               from delay in Enumerable.Range(0, Delays.Count)
               from @group in Enumerable.Range(0, groups.Count)
               from size in Enumerable.Range(0, Sizes.Count)
               from age in Enumerable.Range(0, Ages.Count)
               from closes in Enumerable.Range(0, 2)
               select new Cell(year, season, delay, @group, size, age, closes),
        ]);
        if (LossYears > 1)
            design.Numeric("loss year", cell => -cell.YearsAgo);
        Factor("season", SeasonLabels(Seasons), cell => cell.Season);
        Factor("delay", Delays.Labels, cell => cell.Delay);
        Factor("age", Ages.Labels, cell => cell.Age);
        Factor("incurred", Sizes.Labels, cell => cell.Size);
        groups.AddFactors(design, cell => cell.Group);

        // At closing an estimate is put right, and while open it is revised, so size does not act on the two alike.
        design.Numeric("closes", cell => cell.Closes);
        Factor("closes, incurred", Sizes.Labels, cell => cell.Closes == 1 ? cell.Size : -1);
        return design.Build();

        void Factor(string name, IReadOnlyList<string> levels, Func<Cell, int> level)
        {
            if (levels.Count > 1)
                design.Factor(name, levels, level);
        }
    }

    private readonly record struct Cell(int YearsAgo, int Season, int Delay, int Group, int Size, int Age, int Closes);
}
