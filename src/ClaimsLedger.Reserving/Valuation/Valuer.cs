using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// One method on one basis, once they have been checked against a whole book. <see cref="Fit"/> is the one way in which a
/// segment is fitted: for a reserve, a comparison, a run-off, a back-test, a bridge and the live figure alike.
/// </summary>
internal sealed class Valuer
{
    private static readonly NoteCode[] OnUnreportedClaims = [NoteCode.NoIbnr, NoteCode.BookTakenOn, NoteCode.NoRecentClaims];

    private readonly DateOnly? asOf;
    private readonly KeptFits? kept;

    /// <exception cref="RefusalException">The method cannot honour the view, or the basis does not suit the book.</exception>
    public Valuer(Book book, Basis basis, KeptFits? kept = null)
    {
        (asOf, this.kept) = (book.AsOf, kept);
        Method = ReserveBasis.OneMethodOf(basis);
        View = ClaimView.From(basis);
        Method.RequireView(basis);
        if (book.IsOfTriangles && View.Origins == OriginBasis.Underwriting && !Method.TakesUnderwritingTriangles)
            throw GivenTriangles.CannotRegroup(View.Origins);
        BookChecks.RequireExposureOfItsOwn(book, basis);

        // Triangles imply a measure, which must not reach a method that takes none.
        var completed = book.Segments is [GivenTriangles given, ..] ? given.Complete(basis) : basis;
        var keepsMeasure = basis.Has(CommonAssumptions.Measure) || Method.Reads(CommonAssumptions.Measure);
        Basis = keepsMeasure ? completed : completed.Without(CommonAssumptions.Measure);
    }

    public SegmentMethod Method { get; }

    public Basis Basis { get; }

    public ClaimView View { get; }

    /// <summary>What is fitted by itself, in the view: each segment, or all of them as one.</summary>
    public IReadOnlyList<ReservingData> UnitsOf(Book book) => book.Through(View).InUnits(Basis).Segments;

    /// <summary>Fits one of the book's units, at its own date or an earlier one. A refusal is given in place of the result.</summary>
    public SegmentOutcome Fit(ReservingData unit, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        return kept?.GetOrAdd(unit, Method, Attempt) ?? Attempt();

        SegmentOutcome Attempt() => SegmentOutcome.Of(unit, () => Estimate(unit, cancellation));
    }

    /// <summary>The book's reserve, without what the book and the basis have to say of themselves.</summary>
    /// <exception cref="RefusalException">No segment could be fitted.</exception>
    public ReserveResult Reserve(Book book, CancellationToken cancellation)
    {
        var units = UnitsOf(book);
        return Total(units, FitEach(units, cancellation), book.AsOf);
    }

    public SegmentOutcome[] FitEach(IReadOnlyList<ReservingData> units, CancellationToken cancellation) =>
        SideBySide.Map(units, unit => Fit(unit, cancellation), cancellation);

    /// <inheritdoc cref="Reserve"/>
    public ReserveResult Total(IReadOnlyList<ReservingData> units, IReadOnlyList<SegmentOutcome> fits, DateOnly? date)
    {
        var sum = SegmentTotal.Of(units, Basis, fits);
        return sum with
        {
            Method = Method.Name,
            BasisOnDemand = () => ReserveBasis.Resolve(Basis),
            Total = sum.Distribution?.Describe(sum.Total, Basis.Get(CommonAssumptions.Quantiles)) ?? sum.Total,
            CashFlows = ReserveResult.CashFlowsOf(sum.ExpectedPayments, date),
        };
    }

    // By report period, a claim that is not yet reported belongs to a later origin.
    private static ReserveResult WithoutIbnr(ReserveResult result) => result with
    {
        Total = result.Total with { Ibnr = null },
        Origins = [.. result.Origins.Select(origin => origin with { Ibnr = null })],
        Notes = [.. result.Notes.Where(note => !OnUnreportedClaims.Any(note.Is))],
    };

    private ReserveResult Estimate(ReservingData unit, CancellationToken cancellation)
    {
        var portfolio = unit as Portfolio;
        var result = Method.Estimate(unit, Basis, cancellation);
        if (View.Origins == OriginBasis.Report)
            result = WithoutIbnr(result);
        if (result.Total.DiscountedReserve is null && Discounting.From(Basis) is { } discounting)
            result = discounting.Apply(result, portfolio?.AsOf ?? asOf);

        var figuresAreFinite = result.Origins.Append(result.Total).All(row => row.IsFinite());
        if (!figuresAreFinite || !result.ExpectedPayments.All(payment => double.IsFinite(payment.Amount)))
            throw new RefusalException(RefusalCode.NoFiniteResult, $"{Method.Name} gives no finite reserve on this data.");
        return portfolio is null ? result : result with { Notes = [.. result.Notes, .. ViewNotes.OnReserve(portfolio, Method, Basis)] };
    }
}
