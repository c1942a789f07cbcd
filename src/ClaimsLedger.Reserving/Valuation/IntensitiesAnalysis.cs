namespace ClaimsLedger.Reserving;

/// <summary>The chance that a claim of one age is in the state <paramref name="To"/> a month later.</summary>
/// <param name="Age">Months since the month of the report, at the start of the step.</param>
/// <param name="Exposure">The claims that began a month at this age in the state <paramref name="From"/>.</param>
/// <param name="Raw">Occurrences over exposure. Absent where there is no exposure.</param>
/// <param name="Smoothed">Weighted for recency and smoothed over age, as the reserve uses it.</param>
/// <param name="Bandwidth">The months to each side that it was smoothed over.</param>
public sealed record Intensity(
    string From, string To, int Age, long Exposure, long Occurrences, double? Raw, double Smoothed, double Bandwidth);

public sealed record IntensitiesResult(IReadOnlyList<Intensity> Intensities) : AnalysisResult
{
    public override IEnumerable<Exhibit> Exhibits()
    {
        yield return Exhibit.Of(
            "Monthly transition rates",
            Intensities,
            ("from", CellKind.Text, i => i.From),
            ("to", CellKind.Text, i => i.To),
            ("age", CellKind.Count, i => i.Age),
            ("exposure", CellKind.Count, i => i.Exposure),
            ("occurrences", CellKind.Count, i => i.Occurrences),
            ("raw", CellKind.Number, i => i.Raw),
            ("smoothed", CellKind.Number, i => i.Smoothed),
            ("bandwidth", CellKind.Number, i => i.Bandwidth));
    }
}

/// <summary>The one-step probabilities between the states of the multi-state model, raw and smoothed (Andersson, figures 3 to 7).</summary>
public sealed class IntensitiesAnalysis : Analysis
{
    public static IntensitiesAnalysis Instance { get; } = new();

    public override string Name => "intensities";

    public override string Description => "Monthly rates of transition between claim states, raw and smoothed, by age";

    public override IReadOnlyList<Assumption> Assumptions { get; } =
        [.. StateAssumptions.All, .. EstimationAssumptions.Smoothing, .. ViewAssumptions.All];

    /// <summary>Each change of state that was seen, at each age from the first to the last at which its state was occupied.</summary>
    internal static IEnumerable<Intensity> Of(StateExperience seen, AgeSmoother smoother, Func<State, string> nameOf)
    {
        var youngest = Array.FindIndex(seen.Exposure, claims => claims > 0);
        var oldest = Array.FindLastIndex(seen.Exposure, claims => claims > 0);
        var windows = smoother.Windows(seen, oldest + 1);
        var exposures = windows.Select((window, age) =>
            (Raw: seen.Transitions.Sum(any => any.Occurrences[age]), Smoothed: window.Sum(seen.Exposure))).ToList();
        foreach (var transition in seen.Transitions.Where(transition => transition.To != seen.State))
        {
            var (from, to) = (nameOf(seen.State), nameOf(transition.To));
            for (var age = youngest; age <= oldest; age++)
            {
                var (exposure, occurrences) = (exposures[age].Raw, transition.Occurrences[age]);
                var smoothed = windows[age].Sum(transition)[Power.Count] / exposures[age].Smoothed;
                double? raw = exposure > 0 ? occurrences / exposure : null;
                yield return new Intensity(from, to, age, (long)exposure, (long)occurrences, raw, smoothed, windows[age].Bandwidth);
            }
        }
    }

    private protected override DataNeeds Needs(Basis basis) => MultiStateMethod.NeedsOf(basis);

    private protected override AnalysisResult Calculate(Book book, Basis basis, CancellationToken cancellation)
    {
        // Adding the segments' exact sums takes longer than all the rest. Only an attribute's values need the claims pooled.
        var space = StateSpace.From(basis);
        var portfolios = (space.Attribute is null && book.Segments.Count > 0 ? book.Segments : [book.Pooled()])
            .Select(segment => segment.AsPortfolio("The table of intensities")).ToList();
        var sums = SideBySide.Map(portfolios, portfolio => portfolio.SumsOf(space), cancellation);
        var history = portfolios.Select(portfolio => HistoryStart.Of(portfolio, basis)).MaxBy(start => start?.Date);
        var experience =
            new Experience(sums, Recency.From(basis, ValuationTime.Of(portfolios[0].AsOf).LastWholeMonth, history), inflation: 0);
        var smoother = AgeSmoother.From(basis);
        return new IntensitiesResult([.. experience.States.SelectMany(seen => Of(seen, smoother, sums[0].Space.NameOf))]);
    }
}
