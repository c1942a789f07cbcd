using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The reserve by the basis's method: each segment fitted on its own and then summed, unless they are pooled.</summary>
public sealed class ReserveAnalysis : Analysis
{
    public static Assumption<string?> Method { get; } = Assumption.Text("method", "The reserving method", ReservingMethods.DefaultName);

    private static readonly Assumption[] Shared =
    [
        Method, CommonAssumptions.Pooled, .. TriangleShape.Assumptions, Discounting.Interest, Discounting.YieldCurve,
        CommonAssumptions.Quantiles,
    ];

    public static ReserveAnalysis Instance { get; } = new();

    public override string Name => "reserve";

    public override string Description => "What is still to pay, by origin, with cash flows and a standard error";

    public override IReadOnlyList<Assumption> Assumptions => field ??= [.. Shared, .. ReservingMethods.All.SelectMany(m => m.Assumptions)];

    /// <exception cref="RefusalException">The basis is not valid, or the method cannot be fitted.</exception>
    public static ReserveResult Reserve(Book book, Basis basis, CancellationToken cancellation = default) =>
        (ReserveResult)Instance.Run(book, basis, cancellation);

    public static ReservingMethod MethodOf(Basis basis) => ReservingMethods.Named(basis.Get(Method)!);

    /// <summary>
    /// The total of segments that have been fitted already, each by <see cref="Fit"/>. A live reserve refits only the
    /// segments that moved, and still gives what <see cref="Reserve"/> would.
    /// </summary>
    public static ReserveResult Total(Book book, Basis basis, IReadOnlyList<SegmentOutcome> segments) =>
        (ReserveResult)Stamp(Instance.Finish(SegmentTotal.Of(book, basis, segments), book, basis), book);

    /// <summary>Fits each of the book's segments. One that cannot be fitted has the reason in place of a result.</summary>
    public static IReadOnlyList<SegmentOutcome> Fit(Book book, Basis basis, CancellationToken cancellation = default) =>
        EachSegment(book, segment => Estimate(segment, basis, cancellation), cancellation);

    protected override IEnumerable<Assumption> AssumptionsOf(Basis basis) => [.. Shared, .. MethodOf(basis).Assumptions];

    protected override DataNeeds Needs(Basis basis) => MethodOf(basis).Needs(basis);

    protected override AnalysisResult Calculate(Book book, Basis basis, CancellationToken cancellation)
    {
        var result = book.Segments.Count > 0 && basis.Get(CommonAssumptions.Pooled)
            ? Estimate(book.Pooled(), basis, cancellation)
            : SegmentTotal.Of(book, basis, Fit(book, basis, cancellation));
        return Finish(result, book, basis);
    }

    private static ReserveResult Estimate(ReservingData data, Basis basis, CancellationToken cancellation)
    {
        var method = MethodOf(basis);
        var result = Discounted(method.Estimate(data, basis, cancellation), basis);
        var numbers = result.Origins.Append(result.Total).SelectMany(figures => figures.Numbers());
        return numbers.Concat(result.ExpectedPayments.Select(payment => payment.Amount)).All(double.IsFinite)
            ? result
            : throw new RefusalException("no-finite-result", $"{method.Name} gives no finite reserve on this data.");
    }

    // Payments fall in the middle of their period, on average.
    private static ReserveResult Discounted(ReserveResult result, Basis basis)
    {
        if (result.Total.DiscountedReserve is not null || Discounting.From(basis) is not { } discounting)
            return result;
        var presentValues = result.ExpectedPayments
            .AggregateBy(p => p.Origin, 0.0, (sum, p) => sum + p.Amount * discounting.Factor(Math.Max(0, p.MonthsAhead - p.Months / 2.0) / 12))
            .ToDictionary();
        var origins = result.Origins.Select(o => o with { DiscountedReserve = presentValues.GetValueOrDefault(o.Origin!) }).ToList();
        return result with { Origins = origins, Total = result.Total with { DiscountedReserve = origins.Sum(o => o.DiscountedReserve) } };
    }

    private ReserveResult Finish(ReserveResult result, Book book, Basis basis)
    {
        var method = MethodOf(basis).Name;
        var used = AssumptionsOf(basis).ToList();
        var unused = Assumptions.Where(a => basis.Has(a) && !used.Exists(u => u.Name == a.Name)).Select(a => a.Flag).Distinct().ToList();
        Note[] ignored = unused.Count == 0 ? [] : [new("unused-assumption", $"{method} does not use {string.Join(", ", unused)}.")];
        return result with
        {
            Method = method,
            Basis = basis.Resolve(used),
            Total = result.Total with { Quantiles = result.Distribution?.Quantiles(basis.Get(CommonAssumptions.Quantiles)) },
            CashFlows = ReserveResult.CashFlowsOf(result.ExpectedPayments, book.AsOf),
            Notes = [.. result.Notes, .. ignored],
        };
    }
}
