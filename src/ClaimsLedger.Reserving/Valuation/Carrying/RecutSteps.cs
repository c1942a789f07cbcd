namespace ClaimsLedger.Reserving;

/// <summary>A pattern cut again at later ages. Each new step is the late months of one old step and the early months of the next.</summary>
/// <param name="shift">The months by which every age has moved: at least one, and less than a step.</param>
/// <param name="chosenAt">The actuary's factor from an old age, if there is one.</param>
internal sealed class RecutSteps(Triangle judged, PatternGrowth growth, int shift, Func<int, ChosenFactor?> chosenAt)
{
    // Enough to give back the factor that was typed, when its parts are multiplied together again.
    private const int Places = 12;

    private int Step => judged.StepMonths;

    /// <summary>The parts of an old step that end a new one. Null if its factor is undefined.</summary>
    public List<FactorPart>? Early(int column) => Between(column, 0, shift);

    /// <summary>The parts of an old step that begin a new one.</summary>
    public List<FactorPart>? Late(int column) => Between(column, shift, Step);

    /// <summary>The new step that lies across the age of an old column, with the reason of <paramref name="chosen"/>.</summary>
    public ChosenFactor Across(int column, List<FactorPart> before, List<FactorPart> after, ChosenFactor chosen)
    {
        var age = judged.Ages[column];
        var wasCutHere = IsCarried(age - Step) && IsCarried(age);
        var joins = before[^1].Chosen == after[0].Chosen && (wasCutHere || !after[0].Chosen);
        FactorPart[] parts = joins ? [.. before[..^1], before[^1].FollowedBy(after[0]), .. after[1..]] : [.. before, .. after];
        return chosen with
        {
            Age = age + shift - Step,
            Factor = Math.Round(FactorPart.ProductOf(parts), Places),
            Parts = parts.Length > 1 ? parts : null,
        };
    }

    private bool IsCarried(int age) => chosenAt(age)?.PartsOver(Step).Count > 1;

    private List<FactorPart>? Between(int column, int from, int to)
    {
        var old = chosenAt(judged.Ages[column])?.PartsOver(Step) ?? [new(Step, 1, Chosen: false)];
        var (parts, end) = (new List<FactorPart>(), 0);
        foreach (var part in old)
        {
            var first = Math.Max(from, end);
            end += part.Months;
            var last = Math.Min(to, end);
            if (last <= first)
                continue;

            var factor = growth.Over(column, last) / growth.Over(column, first);
            if (factor is not (> 0 and < double.PositiveInfinity))
                return null;
            parts.Add(new(last - first, factor.Value, part.Chosen));
        }

        return parts;
    }
}
