namespace ClaimsLedger.Reserving;

/// <summary>
/// Taylor and Xu's finalisations sub-model: of the claims open at the start of a period or reported in it, a binomial
/// number is finalised, with a probability for each age. The estimates are ratios of sums, so it needs no iteration.
/// </summary>
internal sealed class FinalisationModel
{
    private readonly double[] exposures;

    public FinalisationModel(DevelopmentCells reported, DevelopmentCells finalised)
    {
        Cells = finalised;
        exposures = new double[finalised.Ages];
        Probabilities = new double[finalised.Ages];
        var (pearson, freedom) = (0.0, 0);
        List<int> outOfRange = [];
        for (var age = 0; age < finalised.Ages; age++)
        {
            var cells = Observed(reported, age);
            exposures[age] = cells.Sum(cell => cell.Exposed);

            // Where no claim was left open at an age, the chance is that of the age before.
            var ratio = cells.Count > 0 ? cells.Sum(cell => cell.Finalised) / exposures[age] : age > 0 ? Probabilities[age - 1] : 0;
            var p = Probabilities[age] = Math.Clamp(ratio, 0, 1);
            if (p != ratio)
                outOfRange.Add(finalised.Triangle.Ages[age]);
            if (p is > 0 and < 1 && cells.Count > 0)
            {
                pearson += cells.Sum(cell => Math.Pow(cell.Finalised - cell.Exposed * p, 2) / (cell.Exposed * p * (1 - p)));
                freedom += cells.Count - 1;
            }
        }

        Dispersion = freedom > 0 ? Math.Max(1, pearson / freedom) : 1;
        Notes = outOfRange.Count == 0 ? [] :
        [
            new(NoteCode.ProbabilityOutOfRange, $"The counts give no finalisation probability between 0 and 1 at age "
                + $"{Note.List(outOfRange, age => FormattableString.Invariant($"{age}"))}, so it is taken as the nearer of the two."),
        ];
    }

    public DevelopmentCells Cells { get; }

    public double[] Probabilities { get; }

    /// <summary>Rates of finalisation move from year to year by more than a binomial does. It is never taken as less.</summary>
    public double Dispersion { get; }

    public IReadOnlyList<Note> Notes { get; }

    /// <summary>The probabilities that another triangle from this model would have given.</summary>
    public double[] DrawProbabilities(SeededRandom random)
    {
        var drawn = new double[Probabilities.Length];
        for (var age = 0; age < drawn.Length; age++)
            drawn[age] = exposures[age] > 0 ? random.Share(Probabilities[age], Dispersion / exposures[age]) : age > 0 ? drawn[age - 1] : 0;
        return drawn;
    }

    /// <summary>The claims finalised in one period, of those <paramref name="exposed"/>.</summary>
    /// <param name="random">Adds process error, if it is given.</param>
    public double Finalise(double exposed, double probability, SeededRandom? random) =>
        exposed > 0 ? exposed * (random?.Share(probability, Dispersion / exposed) ?? probability) : 0;

    private List<(double Exposed, double Finalised)> Observed(DevelopmentCells reported, int age)
    {
        List<(double, double)> cells = [];
        for (var origin = 0; origin < Cells.Origins; origin++)
        {
            if (Cells.Increment(origin, age) is { } count && reported[origin, age] - Cells[origin, age] + count is > 0 and var exposed)
                cells.Add((exposed, count));
        }

        return cells;
    }
}
