using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The reserve by the basis's method: each segment fitted on its own and then summed, unless they are pooled.</summary>
public sealed class ReserveAnalysis : Analysis
{
    internal static Assumption<string?> Method { get; } = Assumption.Text("method", "The reserving method", ReservingMethods.DefaultName);

    private static readonly Assumption[] Shared =
    [
        Method, CommonAssumptions.Pooled, .. TriangleShape.Assumptions, Discounting.Interest, Discounting.YieldCurve,
        CommonAssumptions.Quantiles,
    ];

    public static ReserveAnalysis Instance { get; } = new();

    public override string Name => "reserve";

    public override string Description => "What is still to pay, by origin, with cash flows and a standard error";

    public override IReadOnlyList<Assumption> Assumptions =>
        field ??=
        [
            .. Shared, CompareMethod.Candidates,
            .. ReservingMethods.All.Where(method => method is not CompareMethod).SelectMany(method => method.Assumptions),
        ];

    /// <exception cref="RefusalException">The basis is not valid, or the method cannot be fitted.</exception>
    public static ReserveResult Reserve(Book book, Basis basis, CancellationToken cancellation = default) =>
        (ReserveResult)Instance.Run(book, basis, cancellation);

    internal static ReservingMethod MethodOf(Basis basis) => ReservingMethods.Named(basis.Get(Method)!);

    /// <summary>The values to offer for an assumption. <see cref="Method"/> is declared as text, so it lists none itself.</summary>
    internal static IReadOnlyList<string> ChoicesOf(Assumption assumption) =>
        assumption.Name == Method.Name ? [.. ReservingMethods.All.Select(method => method.Name)] : assumption.Choices;

    /// <summary>
    /// The total of segments that have been fitted already, each by <see cref="Fit"/>. A live reserve refits only the
    /// segments that moved, and still gives what <see cref="Reserve"/> would. A pooled or compared reserve is no such
    /// sum, and is calculated afresh.
    /// </summary>
    internal static ReserveResult Total(
        Book book, Basis basis, IReadOnlyList<SegmentOutcome> segments, CancellationToken cancellation = default)
    {
        if (segments.Count != 1 && (basis.Get(CommonAssumptions.Pooled) || MethodOf(basis) is CompareMethod))
            return Reserve(book, basis, cancellation);
        basis = Instance.Complete(book, basis, bySegment: false);
        return Instance.Present(SegmentTotal.Of(book, basis, segments), book, basis);
    }

    /// <summary>What <see cref="Analysis.RunBySegment"/> gives, from segments that have been fitted already.</summary>
    internal static SegmentedResult BySegment(Book book, Basis basis, IReadOnlyList<SegmentOutcome> segments)
    {
        basis = Instance.Complete(book, basis, bySegment: true);
        var outcomes = segments.Zip(book.Segments, (outcome, data) =>
            outcome.Result is ReserveResult fit ? outcome with { Result = Instance.Present(fit, book.Only(data), basis) } : outcome);
        return (SegmentedResult)Stamp(new SegmentedResult([.. outcomes]), book);
    }

    /// <summary>Fits each of the book's segments. One that cannot be fitted has the reason in place of a result.</summary>
    internal static IReadOnlyList<SegmentOutcome> Fit(Book book, Basis basis, CancellationToken cancellation = default) =>
        FitEach(book, Instance.Complete(book, basis, bySegment: false), cancellation);

    /// <summary>The reserve without what the book and the basis have to say of themselves.</summary>
    internal static ReserveResult Fitted(Book book, Basis basis, CancellationToken cancellation)
    {
        var result = MethodOf(basis) is CompareMethod ? CompareMethod.Rank(book, basis, cancellation)
            : book.Segments.Count > 0 && basis.Get(CommonAssumptions.Pooled) ? Estimate(book.Pooled(), book.AsOf, basis, cancellation)
            : SegmentTotal.Of(book, basis, FitEach(book, basis, cancellation));
        return Instance.Finish(result, book, basis);
    }

    private protected override IEnumerable<Assumption> AssumptionsOf(Basis basis) => [.. Shared, .. MethodOf(basis).Assumptions];

    private protected override DataNeeds Needs(Basis basis) => MethodOf(basis).Needs(basis);

    private protected override AnalysisResult Calculate(Book book, Basis basis, CancellationToken cancellation) =>
        WithUnused(Fitted(book, basis, cancellation), basis);

    private protected override Basis Complete(Book book, Basis basis, bool bySegment)
    {
        var read = MethodOf(basis).Assumptions;
        var apart = book.Segments.Count > 1 && (bySegment || !basis.Get(CommonAssumptions.Pooled));
        if (apart && read.Contains(ExposureTable.Assumption) && basis.Get(ExposureTable.Assumption)?.Rows is [{ Segment: null }, ..])
        {
            throw new RefusalException(
                RefusalCode.ExposureNotBySegment,
                "The exposure is for one triangle, but several segments are fitted. Give it a segment column, "
                + "or use [[segment]] or [[pooled]].");
        }

        // A measure that the user did not set must not be reported as unused.
        var (completed, measure) = (base.Complete(book, basis, bySegment), TriangleDevelopment.Measure);
        return basis.Has(measure) || read.Any(assumption => assumption.Name == measure.Name)
            ? completed
            : completed.With(measure.Name, null);
    }

    private static SegmentOutcome[] FitEach(Book book, Basis basis, CancellationToken cancellation) =>
        EachSegment(book, segment => Estimate(segment, book.AsOf, basis, cancellation), cancellation);

    private static ReserveResult Estimate(ReservingData data, DateOnly? asOf, Basis basis, CancellationToken cancellation)
    {
        var method = MethodOf(basis);
        var result = method.Estimate(data, basis, cancellation);
        if (result.Total.DiscountedReserve is null && Discounting.From(basis) is { } discounting)
            result = discounting.Apply(result, asOf);
        return result.Origins.Append(result.Total).All(row => row.IsFinite()) && result.ExpectedPayments.All(p => double.IsFinite(p.Amount))
            ? result
            : throw new RefusalException(RefusalCode.NoFiniteResult, $"{method.Name} gives no finite reserve on this data.");
    }

    private ReserveResult Present(ReserveResult fit, Book book, Basis basis) =>
        (ReserveResult)Stamp(WithUnused(Finish(fit, book, basis), basis), book);

    private ReserveResult Finish(ReserveResult result, Book book, Basis basis) => result with
    {
        Method = basis.Get(Method)!,
        BasisOnDemand = () => basis.Resolve(AssumptionsOf(basis)),
        Total = result.Distribution?.Describe(result.Total, basis.Get(CommonAssumptions.Quantiles)) ?? result.Total,
        CashFlows = ReserveResult.CashFlowsOf(result.ExpectedPayments, book.AsOf),
    };

    private ReserveResult WithUnused(ReserveResult result, Basis basis)
    {
        var unused = basis.Names.Where(name => !AssumptionsOf(basis).Any(used => used.Name == name))
            .Select(name => Assumptions.FirstOrDefault(assumption => assumption.Name == name)?.Mark).OfType<string>().ToList();
        Note note = new(NoteCode.UnusedAssumption, $"{result.Method} does not use {string.Join(", ", unused)}.");
        return unused.Count == 0 ? result : result with { Notes = [.. result.Notes, note] };
    }
}
