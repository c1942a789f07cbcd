using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>Values past dates by each method, and compares the forecasts with what was then paid in the same cells.</summary>
/// <param name="selection">The claims to test on. Its date is the last whose payments count.</param>
/// <param name="dates">The past valuation dates. With none, the latest development periods are held back.</param>
public sealed class BacktestAnalysis(Selection selection, IReadOnlyList<DateOnly> dates) : Analysis
{
    private const int MostValuations = 120;

    internal static Assumption<IReadOnlyList<string?>> Methods { get; } =
        Assumption.ListOf(Assumption.Text("methods", "The methods to compare, such as multi-state,mack:incurred [default: all]"));

    internal static Assumption<IReadOnlyList<int>> HoldBack { get; } = Assumption.ListOf(Assumption.WholeNumber(
        "holdBack", "In place of dates, value so many development periods back [default: 1, or a square's lower half]", 1, 1, 1_200));

    internal static Assumption<int?> Ahead { get; } =
        Assumption.Optional(Assumption.WholeNumber("ahead", "Test no more than so many months after each valuation", 12, 1, 1_200));

    public override string Name => "backtest";

    public override string Description => "Each method's forecast at past dates against what was then paid";

    public override IReadOnlyList<Assumption> Assumptions => field ??= [Methods, HoldBack, Ahead, .. ReserveBasis.All];

    /// <summary>The selection with which to read the book. Attributes are left to each valuation date.</summary>
    public Selection Reads => selection.WithWhereDeferred();

    /// <summary>A back-test from the text of flags or query parameters. Each of <paramref name="asOf"/> may list several dates.</summary>
    /// <exception cref="RefusalException">A date cannot be read.</exception>
    internal static BacktestAnalysis Parse(Selection selection, IEnumerable<string> asOf, string? until)
    {
        var dates = asOf.SelectMany(text => text.Split(',', StringSplitOptions.TrimEntries)).Select(text => Selection.ParseDate(text));
        var tested = until is null ? selection : selection with { AsOf = Selection.ParseDate(until, "[[until]]") };
        return new(tested, [.. dates.Distinct().Order()]);
    }

    private protected override IEnumerable<Assumption> AssumptionsOf(Basis basis) =>
        [Methods, HoldBack, Ahead, CommonAssumptions.Pooled, .. TriangleShape.Assumptions];

    private protected override IEnumerable<Assumption> ReadBy(Basis basis) =>
    [
        .. AssumptionsOf(basis), .. Choices(basis).SelectMany(choice => ReserveBasis.OfMethods(choice.On(basis))),
        CarriedBasis.JudgedAt,
        .. basis.Get(Methods).Count == 0 ? [ReserveBasis.Method] : Array.Empty<Assumption>(),
    ];

    /// <summary>An underwriting period has losses after the valuation, which not every method forecasts, so none of them may.</summary>
    private protected override Basis Complete(Book book, Basis basis, bool bySegment)
    {
        if (book.IsOfTriangles || basis.Get(ViewAssumptions.Origins) != OriginBasis.Underwriting)
            return base.Complete(book, basis, bySegment);
        return basis.Has(ViewAssumptions.Earned) && !basis.Get(ViewAssumptions.Earned)
            ? throw new RefusalException(
                RefusalCode.UnsupportedView, "A back-test by underwriting period is of the losses that had occurred, so it is [[earned]].")
            : basis.With(ViewAssumptions.Earned, true);
    }

    private protected override DataNeeds Needs(Basis basis)
    {
        if (dates.Count > 0 && basis.Has(HoldBack))
            throw new RefusalException(RefusalCode.InvalidAssumption, "Give [[asOf]] or [[holdBack]], not both.");
        if (Math.Max(dates.Count, basis.Get(HoldBack).Count) > MostValuations)
            throw new RefusalException(RefusalCode.InvalidSelection, $"A back-test takes at most {MostValuations} valuations.");

        // A mistyped value is the user's to mend, and no reason to leave a method out.
        var readers = Choices(basis).SelectMany(choice => choice.Method.Assumptions).Where(basis.Has).GroupBy(a => a.Name);
        foreach (var sameName in readers.Where(sameName => !sameName.Any(assumption => IsValid(assumption, basis))))
            sameName.First().Resolve(basis);
        var needs = Choices(basis).Select(choice => choice.Needs(basis)).Aggregate((all, one) => all.Union(one));
        return Histories.Needs(needs, selection, end => Dates(basis, end).Min());
    }

    private protected override AnalysisResult Calculate(Book book, Basis basis, CancellationToken cancellation)
    {
        var choices = Choices(basis);
        var (valuations, notes, measure) = (new List<BacktestValuation>(), new List<Note>(), Measure.Paid);
        foreach (var holdout in book.IsOfTriangles ? OfTriangles(book, basis) : OfClaims(book, basis, cancellation))
        {
            if (holdout.Book.Segments.Count == 0)
                throw new RefusalException(RefusalCode.NoClaims, "Nothing was known at the earliest valuation. Choose a later one.");
            valuations.Add(Trial.Run(holdout, choices, cancellation));
            measure = holdout.Measure;
        }

        var skipped = valuations.SelectMany(valuation => valuation.Skipped.Select(method =>
            valuations.TrueForAll(other => other.Skipped.Any(s => s.Method == method.Method))
                ? method
                : method with { Reason = $"At {valuation.Label}: {method.Wording}" })).DistinctBy(method => method.Method).ToList();
        var overall = Overall(valuations);
        if (overall.Count == 0)
        {
            throw new RefusalException(
                skipped[0].Code, $"No method could be tested at every valuation. {skipped[0].Method}: {skipped[0].Wording}");
        }

        if (valuations.FindAll(valuation => !valuation.Conclusive) is [_, ..] early)
        {
            notes.Add(new(
                NoteCode.TooLittleRunOff,
                $"Too little has run off to tell the methods apart at {Note.List(early, v => v.Label)}: "
                + "the tested cells hold less than a quarter of the reserve, or of what was paid."));
        }

        return new BacktestResult(valuations.Max(valuation => valuation.Until), measure, basis.ToJson(), overall, skipped, valuations)
        {
            AsOf = valuations[^1].AsOf,
            Notes = [.. notes, .. valuations.SelectMany(valuation => valuation.Notes).Distinct()],
        };
    }

    private static bool IsValid(Assumption assumption, Basis basis)
    {
        try
        {
            assumption.Resolve(basis);
            return true;
        }
        catch (RefusalException)
        {
            return false;
        }
    }

    private static IReadOnlyList<MethodChoice> Choices(Basis basis) =>
        MethodChoice.Named(basis)
            ?? (basis.Has(ReserveBasis.Method) ? [MethodChoice.Parse(basis.Get(ReserveBasis.Method)!)] : MethodChoice.All(basis));

    private static IReadOnlyList<MethodScore> Overall(List<BacktestValuation> valuations) => valuations is [var only]
        ? [.. only.Methods.Select(score => score with { Origins = null })]
        : MethodScore.Ranked(
        [
            .. valuations.SelectMany(valuation => valuation.Methods).GroupBy(score => score.Method)
                .Where(method => method.Count() == valuations.Count)
                .Select(method => new MethodScore(
                    method.Key, method.Sum(score => score.Forecast), method.Sum(score => score.Actual),
                    method.Sum(score => score.AbsoluteError))),
        ]);

    private static IEnumerable<int> PeriodsBack(Basis basis, int fallback) =>
        basis.Get(HoldBack) is [_, ..] given ? given.Distinct().OrderDescending() : [fallback];

    private static void RequireLaterData(DateOnly date, DateOnly? end)
    {
        if (date >= end)
        {
            throw new RefusalException(
                RefusalCode.NothingToTest,
                $"The data ends at {end.Value.ToIso()}, so there is nothing after {date.ToIso()} to test a forecast on.");
        }
    }

    private IEnumerable<DateOnly> Dates(Basis basis, DateOnly end) => dates.Count > 0
        ? dates
        : PeriodsBack(basis, 1)
            .Select(back => (YearMonth.LastWholeBy(end) - back * (int)TriangleShape.From(basis).DevelopmentGrain).LastDay);

    private IEnumerable<Holdout> OfClaims(Book book, Basis basis, CancellationToken cancellation)
    {
        var (histories, end) = (Histories.Of(book, Prepare(basis), selection.Where, Name), book.AsOf!.Value);
        foreach (var date in Dates(basis, end))
        {
            var month = YearMonth.Of(date);
            if (date != month.LastDay)
            {
                throw new RefusalException(
                    RefusalCode.InvalidSelection, $"A back-test values at month ends: give {month.LastDay.ToIso()} for {date.ToIso()}.");
            }

            RequireLaterData(date, end);
            yield return Holdout.OfClaims(
                histories, basis, month, (month + basis.Get(Ahead))?.LastDay is { } limit && limit < end ? limit : end, cancellation);
        }
    }

    private IEnumerable<Holdout> OfTriangles(Book book, Basis basis)
    {
        foreach (var date in dates)
        {
            RequireLaterData(date, book.AsOf);
            yield return Holdout.OfTriangles(book, basis, given => given.CutAt(date), basis.Get(Ahead));
        }

        var triangle = ((GivenTriangles)book.Segments[0]).Triangles[0];
        var lowerHalf = (triangle.MonthsToValuation() - triangle.Origins.Count * (int)triangle.Shape.Grain) / triangle.StepMonths;
        foreach (var back in dates.Count > 0 ? [] : PeriodsBack(basis, Math.Max(1, lowerHalf)))
        {
            var holdout = Holdout.OfTriangles(book, basis, given => given.CutBack(back), basis.Get(Ahead));
            yield return holdout with { Diagonals = book.AsOf is null ? back : null };
        }
    }
}
