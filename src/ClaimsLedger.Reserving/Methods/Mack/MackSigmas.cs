using static System.FormattableString;

namespace ClaimsLedger.Reserving;

/// <summary>How much each age's link ratios vary (Mack 1993), and from that how uncertain its factor is.</summary>
internal sealed class MackSigmas
{
    private const double Significance = 0.05;

    // Link ratios that are equal as decimals can differ by this much as doubles.
    private const double Rounding = 1e-13;

    private readonly DevelopmentPattern pattern;
    private readonly SigmaRules rules;
    private readonly double?[] estimates;
    private readonly double[] sigmas;

    public MackSigmas(DevelopmentPattern pattern, SigmaRules rules)
    {
        (this.pattern, this.rules) = (pattern, rules);
        estimates = [.. pattern.Steps.Select(Estimate)];
        Line = rules.Rule == SigmaRule.LogLinear ? StraightLine.LogLinear(estimates) : null;
        sigmas = new double[estimates.Length];
        for (var age = 0; age < sigmas.Length; age++)
            sigmas[age] = estimates[age] ?? rules.Given ?? Extrapolate(age);
    }

    /// <summary>Some age has two link ratios, or a sigma was given.</summary>
    public bool AreKnown => rules.Given is not null || Array.Exists(estimates, estimate => estimate is not null);

    /// <summary>The log-linear rule's line, where that rule was asked for and has two points.</summary>
    public StraightLine? Line { get; }

    public IEnumerable<Note> Notes
    {
        get
        {
            var filled = Enumerable.Range(0, sigmas.Length).Where(age => !IsEstimated(age)).ToList();
            if (filled.Count == 0 || rules.Given is not null || !AreKnown)
                yield break;

            var measure = pattern.Triangle.Measure.Name();
            if (filled.FindAll(age => sigmas[age] == 0) is [_, ..] zero)
            {
                yield return new(
                    NoteCode.ZeroSigma, $"Earlier {measure} link ratios do not vary, so sigma extrapolates to zero at age {Ages(zero)}.");
            }

            if (filled.FindAll(age => sigmas[age] != 0 && Line is null && (age < 2 || rules.Rule == SigmaRule.LogLinear)) is [_, ..] copied)
            {
                yield return new(
                    NoteCode.SigmaCopied, $"Too few {measure} sigmas are known for the rule, so age {Ages(copied)} takes the nearest.");
            }

            if (filled.Exists(age => sigmas[age] != 0) && Line?.PValue() is > Significance and var p)
            {
                yield return Note.Of(
                    NoteCode.SigmaPoorFit, $"The log-linear {measure} sigma fits poorly (p = {p:0.00}). Compare [[sigmaRule]] mack.");
            }
        }
    }

    public double this[int age] => sigmas[age];

    public bool IsEstimated(int age) => estimates[age] is not null;

    /// <summary>The standard error of an age's average. Zero where there is no link ratio to average.</summary>
    public double FactorError(int age)
    {
        var step = pattern.Steps[age];
        double weight = 0, opening = 0;
        foreach (var link in step.Links)
        {
            weight += link.IsUsed ? pattern.Rules.Weight(link.From) : 0;
            opening += link.IsUsed ? link.From : 0;
        }

        // The volume average divides by the sum of the cells, which is less than their weight if some are negative.
        return step.Average is null
            ? 0
            : sigmas[age] * Math.Sqrt(weight) / (pattern.Rules.Average == LinkAverage.Volume ? Math.Abs(opening) : weight);
    }

    /// <summary>A link ratio's distance from the average, in standard deviations. Null where it is no evidence of sigma.</summary>
    public double? Residual(int age, LinkRatio link) => link.ShowsVariance && estimates[age] > 0
        ? (link.Ratio - pattern.Steps[age].Average) * Math.Sqrt(pattern.Rules.Weight(link.From)) / sigmas[age]
        : null;

    private double? Estimate(DevelopmentStep step)
    {
        if (step.Average is not { } average)
            return null;
        var (count, squares) = (0, 0.0);
        foreach (var link in step.Links)
        {
            if (!link.ShowsVariance)
                continue;
            var distance = link.To / link.From - average;
            squares += Math.Abs(distance) <= Rounding * Math.Abs(average) ? 0 : pattern.Rules.Weight(link.From) * distance * distance;
            count++;
        }

        return count < 2 ? null : Math.Sqrt(squares / (count - 1));
    }

    private double Extrapolate(int age)
    {
        if (age > 0 && sigmas[age - 1] == 0)
            return 0;
        if (Line is not null)
            return Math.Exp(Line[age + 1]);
        if (age < 2 || rules.Rule == SigmaRule.LogLinear)
            return age > 0 ? sigmas[age - 1] : Array.Find(estimates, estimate => estimate is not null) ?? 0;

        var (last, before) = (sigmas[age - 1], sigmas[age - 2]);
        return before == 0 ? 0 : Math.Min(last * last / before, Math.Min(last, before));
    }

    private string Ages(List<int> columns) => Note.List(columns, age => Invariant($"{pattern.Steps[age].Age}"));
}
