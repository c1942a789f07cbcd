namespace ClaimsLedger.Reserving;

/// <summary>
/// Larsen's mixture for a period's change in incurred, in one phase of a claim's life, as a tree of choices with a GLM
/// at each fork. Whether the claim closes comes first, and is a covariate of the rest.
/// </summary>
internal sealed class StepModel
{
    // Normal priors on the coefficients with a standard deviation of 2, which matter only in a level with a handful of claims.
    private const double Penalty = 0.25;

    // Large rises are few, and each says little of their mean.
    private const double TailPenalty = 2;

    private readonly ClaimRegression closes, changes, rises, large, smallRise, excess, fullRelease, released, paid;

    public StepModel(string phase, IReadOnlyList<ClaimStep> steps, ClaimExperience experience, CovariateCells cells, double threshold)
    {
        Cells = cells;
        Threshold = threshold;
        var placed = steps.Select(step => (Step: step, Cell: cells.Of(experience.Positions[step.Claim].Mark, step.Age, step.Incurred)))
            .ToList();
        closes = Choice("closing", _ => true, step => step.Closes);
        paid = Share("the share paid", step => step.Payable > 0, step => Math.Max(step.Payment, 0), step => step.Payable);

        placed = placed.ConvertAll(p => (p.Step, CovariateCells.Closing(p.Cell, p.Step.Closes)));
        changes = Choice("any change", _ => true, step => step.Change > 0 || IsRelease(step));
        rises = Choice("a rise", step => step.Incurred > 0 && step.Change != 0, step => step.Change > 0);
        large = Choice("a large rise", step => step.Change > 0, step => step.Change > threshold);
        fullRelease = Choice("a full release", IsRelease, step => step.Change <= -step.Incurred);
        smallRise = Size("small rises", step => step.Change > 0 && step.Change <= threshold, step => step.Change, Penalty);
        excess = Size("large rises", step => step.Change > threshold, step => step.Change - threshold, TailPenalty);
        released = Share("the share released", step => IsRelease(step) && step.Change > -step.Incurred, s => -s.Change, s => s.Incurred);

        RelativeExcesses =
        [
            .. placed.Where(p => p.Step.Change > threshold)
                .Select(p => Response(p, (p.Step.Change - threshold) / excess.Estimate[p.Cell])),
        ];

        ClaimRegression Choice(string name, Func<ClaimStep, bool> among, Func<ClaimStep, bool> chosen) =>
            Fit(name, GlmFamily.Binomial, among, step => chosen(step) ? 1 : 0, _ => 1, Penalty);

        ClaimRegression Size(string name, Func<ClaimStep, bool> among, Func<ClaimStep, double> size, double penalty) =>
            Fit(name, GlmFamily.Gamma, among, size, _ => 1, penalty);

        // Weighted by the whole, so that the fitted shares give back the money and not just the average share.
        ClaimRegression Share(string name, Func<ClaimStep, bool> among, Func<ClaimStep, double> part, Func<ClaimStep, double> whole)
        {
            var average = steps.Where(among).Select(whole).DefaultIfEmpty().Average();
            return Fit(name, GlmFamily.Binomial, among, step => part(step) / whole(step), step => whole(step) / average, Penalty);
        }

        ClaimRegression Fit(
            string name,
            GlmFamily family,
            Func<ClaimStep, bool> among,
            Func<ClaimStep, double> value,
            Func<ClaimStep, double> weight,
            double penalty)
        {
            var responses = placed.Where(p => among(p.Step)).Select(p => Response(p, value(p.Step)) with { Weight = weight(p.Step) });
            return new($"{name}, {phase}", family, cells.Design, responses, penalty);
        }
    }

    public CovariateCells Cells { get; }

    /// <summary>Larsen's L. Infinite where there is no Pareto tail.</summary>
    public double Threshold { get; }

    /// <summary>Each large rise's excess over the threshold, as a multiple of its fitted mean.</summary>
    public IReadOnlyList<ClaimResponse> RelativeExcesses { get; }

    public IEnumerable<ClaimRegression> Regressions => [closes, changes, rises, large, smallRise, excess, fullRelease, released, paid];

    public StepRates Refit(int[] copies, double tailShape) => new(Cells, Threshold, tailShape)
    {
        Closes = closes.Refit(copies),
        Changes = changes.Refit(copies),
        Rises = rises.Refit(copies),
        Large = large.Refit(copies),
        SmallRise = smallRise.Refit(copies),
        Excess = excess.Refit(copies),
        FullRelease = fullRelease.Refit(copies),
        ShareReleased = released.Refit(copies),
        SharePaid = paid.Refit(copies),
    };

    private static bool IsRelease(ClaimStep step) => step.Change < 0 && step.Incurred > 0;

    private static ClaimResponse Response((ClaimStep Step, int Cell) placed, double value) => new(placed.Step.Claim, placed.Cell, value);
}
