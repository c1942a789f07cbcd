using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>Every parameter of the model, from one fit.</summary>
internal sealed record DynamicRates(GlmFit Arrivals, StepRates OnReport, StepRates WhileOpen, CellMeans Revives, StepRates OnRevival)
{
    public bool Converged =>
        Arrivals.Failure is null && OnReport.Converged && WhileOpen.Converged && Revives.Converged && OnRevival.Converged;
}

/// <summary>
/// Larsen's marked Poisson process, fitted. His summary h of a claim's history is here its incurred and whether it is
/// open, so a claim has three phases, each with a model of its own.
/// </summary>
internal sealed class DynamicModel
{
    private const int FewestStepsInBand = 50;
    private const int MostDelayBands = 4;

    private readonly StepModel onReport, whileOpen, onRevival;

    /// <param name="threshold">Where the Pareto tail begins. If null, it is taken from the data.</param>
    /// <exception cref="RefusalException">There is too little history, or a model does not converge.</exception>
    public DynamicModel(ClaimExperience experience, double? threshold)
    {
        var claims = experience.Positions;
        if (experience.OpenSteps.Count == 0 && claims.Exists(claim => claim.ClosedFor is null))
        {
            throw new RefusalException(
                RefusalCode.TooLittleHistory,
                $"dynamic learns from claims that were open at the start of a {experience.Periods.Grain.Name()}, and none has been yet.");
        }

        Experience = experience;
        Threshold = threshold ?? ParetoTail.DefaultThreshold(experience.Steps.Select(step => step.Change));
        OldestAge = claims.Max(claim => claim.Age);

        var delays = Bands.OfPeriods(0, claims.Select(claim => claim.Mark.Delay), FewestStepsInBand, MostDelayBands);
        var periodsInYear = 12 / experience.Periods.Months;
        onReport = Phase("on report", experience.Reports, new(experience.Groups)
        {
            Delays = delays,
            Seasons = experience.Periods.Seasons,
            LossYears = claims.Max(claim => claim.Mark.LossPeriod) / periodsInYear + 1,
            PeriodsInYear = periodsInYear,
        });
        whileOpen = Phase("while open", experience.OpenSteps, new(experience.Groups)
        {
            Delays = delays,
            Ages = Bands.OfPeriods(1, experience.OpenSteps.Select(step => step.Age), FewestStepsInBand),
            Sizes = Bands.OfIncurred(experience.OpenSteps.Select(step => step.Incurred)),
        });
        onRevival = Phase("after closing", experience.Revivals, new(experience.Groups)
        {
            Sizes = Bands.OfIncurred(experience.Revivals.Select(step => step.Incurred)),
        });

        Revivals = new RevivalModel(experience, onRevival.Cells.Sizes);
        Arrivals = new ArrivalModel(experience);
        Tail = new ParetoTail([.. onReport.RelativeExcesses, .. whileOpen.RelativeExcesses, .. onRevival.RelativeExcesses]);
        Estimate = Refit(copies: []);

        StepModel Phase(string name, List<ClaimStep> steps, CovariateCells cells) => new(name, steps, experience, cells, Threshold);
    }

    public ClaimExperience Experience { get; }

    public double Threshold { get; }

    /// <summary>The most periods that a claim has been followed after that of its report.</summary>
    public int OldestAge { get; }

    public ArrivalModel Arrivals { get; }

    public RevivalModel Revivals { get; }

    public ParetoTail Tail { get; }

    public DynamicRates Estimate { get; }

    public IEnumerable<ClaimRegression> Regressions =>
        [.. onReport.Regressions, .. whileOpen.Regressions, Revivals.Regression, .. onRevival.Regressions];

    /// <summary>Larsen's bootstrap: draws as many claims as there are, with replacement, and fits every model to them.</summary>
    public DynamicRates Resample(SeededRandom random)
    {
        var copies = new int[Experience.Positions.Count];
        for (var draw = 0; draw < copies.Length; draw++)
            copies[random.Next(copies.Length)]++;
        return Refit(copies);
    }

    private DynamicRates Refit(int[] copies)
    {
        var shape = Tail.Shape(copies);
        return new DynamicRates(
            Arrivals.Refit(copies),
            onReport.Refit(copies, shape),
            whileOpen.Refit(copies, shape),
            Revivals.Regression.Refit(copies),
            onRevival.Refit(copies, shape));
    }
}
