using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>A triangle with its pattern and tail, as a basis sets them. Every triangle method starts here.</summary>
internal sealed class TriangleDevelopment
{
    private readonly bool passesOverTail;

    private TriangleDevelopment(DevelopmentPattern pattern, DevelopmentTail tail, bool passesOverTail = false) =>
        (Pattern, Tail, this.passesOverTail) = (pattern, tail, passesOverTail);

    public static Assumption<bool?> OfGroup { get; } =
        Assumption.Optional(Assumption.Switch("groupPattern", "Fit one pattern on the sum of the segments, and apply it to each"));

    /// <summary>Those that shape the factors up to the last age.</summary>
    public static IReadOnlyList<Assumption> OfPattern { get; } = [.. PatternRules.Assumptions, BenchmarkPattern.Assumption, OfGroup];

    public static IReadOnlyList<Assumption> Assumptions { get; } = [CommonAssumptions.Measure, .. OfPattern, .. TailRules.Assumptions];

    public DevelopmentPattern Pattern { get; }

    public DevelopmentTail Tail { get; }

    public DevelopmentCells Cells => Pattern.Cells;

    public Triangle Triangle => Pattern.Triangle;

    public IEnumerable<Note> Notes
    {
        get
        {
            var notes = Pattern.Notes.Concat(Tail.Notes);
            if (!passesOverTail)
                return notes;

            var measure = Triangle.Measure.Name();
            return notes.Append(new(NoteCode.ReplacedJudgement, $"The {measure} triangle has a chosen tail, in place of [[tail]]."));
        }
    }

    /// <summary>No cell differs from zero.</summary>
    public bool HasNoClaims => Triangle.Values.All(row => row.All(cell => cell is null or 0));

    /// <exception cref="RefusalException">The triangle is not there or shows no development, or the tail cannot be fitted.</exception>
    public static TriangleDevelopment Fit(ReservingData data, Basis basis) =>
        Fit(data, basis, basis.Get(CommonAssumptions.Measure), TailRules.From(basis));

    /// <inheritdoc cref="Fit(ReservingData, Basis)"/>
    public static TriangleDevelopment Fit(ReservingData data, Basis basis, Measure measure, TailRules tail) =>
        Fit(TriangleOf(data, basis, measure), data.Segment, basis, tail);

    /// <summary>A triangle on factors that are all from elsewhere.</summary>
    public static TriangleDevelopment On(Triangle triangle, BenchmarkPattern benchmark, string source)
    {
        var pattern = DevelopmentPattern.Fit(triangle, new() { Chosen = [.. benchmark.FactorsFor(triangle, source)], IsBenchmark = true });
        return new(pattern, DevelopmentTail.Fit(pattern, new(new(benchmark.Tail, null))));
    }

    /// <exception cref="RefusalException">The triangle is not there, or has no ultimate.</exception>
    public static Triangle TriangleOf(ReservingData data, Basis basis, Measure measure)
    {
        if (measure is Measure.Outstanding or Measure.Open)
        {
            throw new RefusalException(
                RefusalCode.InvalidAssumption, $"[[measure]] {measure.Name()} is a balance that runs down, and has no ultimate.");
        }

        return data.GetTriangle(measure, basis);
    }

    /// <inheritdoc cref="Fit(ReservingData, Basis)"/>
    public static TriangleDevelopment Fit(Triangle triangle, string? segment, Basis basis, TailRules tail)
    {
        var measure = triangle.Measure;
        if (triangle.Values.All(row => row.All(cell => cell is null)))
            throw new RefusalException(RefusalCode.EmptyTriangle, $"The {measure.Name()} triangle has no cell with a value.");

        var rules = PatternRules.From(basis, segment, measure);
        if (basis.Get(BenchmarkPattern.Assumption) is { } benchmark)
        {
            var source = basis.Get(OfGroup) is true ? "the group's pattern" : "benchmark pattern";
            rules = rules with { Chosen = [.. benchmark.FactorsFor(triangle, source), .. rules.Chosen], IsBenchmark = true };
            tail = tail.Choice == TailChoice.None ? tail with { Choice = new(benchmark.Tail, null) } : tail;
        }

        var chosen = ChosenTail.Of(basis, segment, measure);
        var passesOverTail = chosen is not null && basis.Get(TailRules.Tail) != TailChoice.None;
        if (chosen is not null)
            tail = tail with { Choice = new(chosen.Factor, null) };

        var pattern = DevelopmentPattern.Fit(triangle, rules);
        var development = new TriangleDevelopment(pattern, DevelopmentTail.Fit(pattern, tail), passesOverTail);
        var unobserved = pattern.Steps.All(step => step.Links.Count == 0 && step.Source != FactorSource.Chosen);
        return unobserved && development.Tail.Factor == 1 && !development.HasNoClaims
            ? throw new RefusalException(
                RefusalCode.NoDevelopment,
                $"No origin of the {measure.Name()} triangle is known at two ages in a row, so it shows no development. "
                + "Use a shorter [[grain]], or give the whole development as [[tail]] FACTOR.")
            : development;
    }

    /// <summary>The factor from a column to ultimate, tail included. Null if a factor on the way is undefined.</summary>
    public double? FactorToUltimate(int age) => Pattern.FactorToLastAge(age) * Tail.Factor;

    /// <summary>The chain ladder's path for each origin: its latest value, each later age, and then its ultimate.</summary>
    /// <exception cref="RefusalException">An origin needs a factor that is undefined.</exception>
    public double[][] Project() =>
        [.. Enumerable.Range(0, Cells.Origins).Select(Pattern.Project).Select(path => (double[])[.. path, path[^1] * Tail.Factor])];

    /// <summary>Says so where a factor is applied to nothing.</summary>
    public IEnumerable<Note> ZeroNotes()
    {
        var stuck = Enumerable.Range(0, Cells.Origins)
            .Where(origin => Cells.Latest(origin) == 0 && FactorToUltimate(Cells.LatestAge(origin)) != 1)
            .ToList();
        if (HasNoClaims)
        {
            yield return new(NoteCode.NothingToDevelop, $"Every {Triangle.Measure.Name()} cell is zero, so the ultimate is zero.");
        }
        else if (stuck.Count > 0)
        {
            yield return new(
                NoteCode.ZeroLatest,
                $"The chain ladder cannot develop a zero, so the ultimate is zero for origin {Note.List(stuck, i => Triangle.Origins[i])}. "
                + "[[method]] bornhuetter-ferguson or cape-cod can, from exposure.");
        }
    }
}
