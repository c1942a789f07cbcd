using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// One method on one basis, once they have been checked against a whole book. <see cref="Fit"/> is the one way in which a
/// segment is fitted: for a reserve, a comparison, a selection, a run-off, a back-test, a bridge and the live figure alike.
/// </summary>
internal sealed class Valuer
{
    private static readonly NoteCode[] OnUnreportedClaims = [NoteCode.NoIbnr, NoteCode.BookTakenOn, NoteCode.NoRecentClaims];

    private readonly Book book;
    private readonly KeptFits? kept;
    private readonly Dictionary<string, Valuer> ofSegments;
    private BenchmarkPattern? groupPatternNow;

    /// <exception cref="RefusalException">The method cannot honour the view, or the basis does not suit the book.</exception>
    public Valuer(Book book, Basis basis, KeptFits? kept = null)
    {
        (this.book, this.kept) = (book, kept);
        Method = ReserveBasis.OneMethodOf(basis);
        View = ClaimView.From(basis);
        (Method as SegmentMethod)?.RequireView(basis);
        if (book.IsOfTriangles && View.Origins == OriginBasis.Underwriting && Method is SegmentMethod { TakesUnderwritingTriangles: false })
            throw GivenTriangles.CannotRegroup(View.Origins);
        BookChecks.RequireExposureOfItsOwn(book, basis);
        if (ReserveBasis.Selects(basis))
            basis = Comparison.Complete(book, basis);

        // Triangles imply a measure, which must not reach a method that takes none.
        var completed = book.Segments is [GivenTriangles given, ..] ? given.Complete(basis) : basis;
        var keepsMeasure = basis.Has(CommonAssumptions.Measure) || Method.Reads(CommonAssumptions.Measure);
        Basis = keepsMeasure ? completed : completed.Without(CommonAssumptions.Measure);
        ofSegments = basis.Get(SegmentBases.Assumption).Keys
            .ToDictionary(segment => segment, segment => new Valuer(book, SegmentBases.For(basis, segment), kept));
    }

    /// <summary>That of the segments which have none of their own.</summary>
    public ReservingMethod Method { get; }

    public Basis Basis { get; }

    public ClaimView View { get; }

    /// <summary>All of the basis that a fit depends on. A change to the rest leaves a kept fit good.</summary>
    private string Key => field ??= Basis.Only([.. ReserveBasis.ReadOnOneSegment(Method), .. ViewAssumptions.All]).ToString();

    /// <summary>What is fitted by itself, in the view: each segment, or all of them as one.</summary>
    public IReadOnlyList<ReservingData> UnitsOf(Book book) => book.Through(View).InUnits(Basis).Segments;

    /// <summary>The method and the basis of one unit: with its segment's own assumptions, and the judgements at its ages.</summary>
    public Valuer For(ReservingData unit)
    {
        var own = OfSegment(unit);
        var hasMoved = unit is Portfolio portfolio && CarriedBasis.IsOfAnotherMonth(own.Basis, portfolio.AsOf);
        return hasMoved ? new Valuer(book, CarriedBasis.To([unit], own.Basis).Basis, kept) : own;
    }

    /// <summary>For the units of an earlier book, which take a group's pattern from the claims as that book knew them.</summary>
    public Valuer InGroupOf(Book earlier) => new(book with { GroupAt = earlier.GroupAt }, Basis, kept);

    /// <summary>A basis with the group's pattern in it, as it stood at the unit's date, if the basis asks for that.</summary>
    /// <exception cref="RefusalException">The group has no pattern.</exception>
    public Basis WithGroupPattern(ReservingData unit, Basis basis)
    {
        if (!GroupPattern.IsAsked(Method, basis))
            return basis;
        var asOf = (unit as Portfolio)?.AsOf ?? book.AsOf;
        BenchmarkPattern Fitted() => GroupPattern.Fit(book, asOf, View, basis);
        var isNow = asOf == book.AsOf && ReferenceEquals(basis, Basis);
        return GroupPattern.Apply(isNow ? groupPatternNow ??= Fitted() : Fitted(), basis);
    }

    /// <summary>Fits one of the book's units, at its own date or an earlier one. A refusal is given in place of the result.</summary>
    public SegmentOutcome Fit(ReservingData unit, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var own = OfSegment(unit);

        // A fit that leans on the other segments goes stale when they change.
        var keeper = own.Basis.Get(TriangleDevelopment.OfGroup) is true ? null : kept;
        return keeper?.GetOrAdd(unit, own.Key, () => SegmentOutcome.Of(unit, Settled))
            ?? SegmentOutcome.Of(unit, () => own.Estimate(unit, cancellation));

        // A fit that is kept never reads its data again, which may have moved on. A selection reads only other kept fits.
        ReserveResult Settled()
        {
            var fit = own.Estimate(unit, cancellation);
            return own.Method is SelectedMethod ? fit : fit.Settled();
        }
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
        // Case estimates may stand in for a method, but not for what the actuary has selected.
        var selected = units.Zip(fits).Where(part => OfSegment(part.First).Method is SelectedMethod).Select(part => part.Second).ToList();
        if (selected.Find(fit => fit.Error is not null) is { } failed)
            throw failed.Error!.ToRefusal(units.Count > 1 ? $"{failed.Segment}: " : "");

        var sum = SegmentTotal.Of(units, Basis, fits);
        var mixesMethods = selected.Count > 0 || ofSegments.Count > 0;
        if (Basis.Get(ReserveBasis.CashFlowsByOrigin) == true)
            sum = sum.WithCashFlowsByOrigin(date);
        return sum with
        {
            Method = Method.Name,
            BasisOnDemand = () => ReserveBasis.Resolve(Basis),
            Total = sum.Distribution?.Describe(sum.Total, Basis.Get(CommonAssumptions.Quantiles)) ?? sum.Total,
            CashFlows = ReserveResult.CashFlowsOf(mixesMethods ? InLongestPeriods(sum.ExpectedPayments) : sum.ExpectedPayments, date),
            SegmentOrigins = selected.Count == 0 || units.Count == 1
                ? null
                : [.. selected.SelectMany(fit => ((ReserveResult)fit.Result!).Origins.Select(o => o with { Segment = fit.Segment }))],
        };
    }

    // By report period, a claim that is not yet reported belongs to a later origin.
    private static ReserveResult WithoutIbnr(ReserveResult result) => result with
    {
        Total = result.Total with { Ibnr = null },
        Origins = [.. result.Origins.Select(origin => origin with { Ibnr = null })],
        Notes = [.. result.Notes.Where(note => !OnUnreportedClaims.Any(note.Is))],
    };

    // A year's payments by one method must not be listed as a month's beside those of another.
    private static List<ExpectedPayment> InLongestPeriods(IReadOnlyList<ExpectedPayment> payments)
    {
        var months = payments.Select(payment => payment.Months).DefaultIfEmpty(1).Max();
        int EndOfPeriod(int monthsAhead) => (monthsAhead + months - 1) / months * months;
        return [.. payments.Select(payment => payment with { MonthsAhead = EndOfPeriod(payment.MonthsAhead), Months = months })];
    }

    private Valuer OfSegment(ReservingData unit) => unit.Segment is { } segment ? ofSegments.GetValueOrDefault(segment, this) : this;

    private ReserveResult Estimate(ReservingData unit, CancellationToken cancellation)
    {
        var premiums = OriginPremiums.Of(book, unit, Basis);
        SegmentOutcome FitOn(Basis on) => new Valuer(book, on, kept).FitFor(unit, cancellation);

        var result = Method is SegmentMethod method
            ? EstimateBy(method, unit, premiums?.FromBook, cancellation)
            : SelectedReserve.Of(unit, SegmentBases.For(Basis, segment: null), book.HasConditions, FitOn);
        return premiums?.AddTo(result, Basis) ?? result;
    }

    // The selection speaks of its premium once, for all its methods.
    private SegmentOutcome FitFor(ReservingData unit, CancellationToken cancellation)
    {
        var outcome = Fit(unit, cancellation);
        var notes = outcome.Result?.Notes.Where(note => !note.Is(NoteCode.MissingPremium) && !note.Is(NoteCode.PremiumAssumed));
        return outcome.Result is null ? outcome : outcome with { Result = outcome.Result with { Notes = [.. notes!] } };
    }

    private ReserveResult EstimateBy(SegmentMethod method, ReservingData unit, ExposureTable? premium, CancellationToken cancellation)
    {
        var portfolio = unit as Portfolio;
        if (portfolio is not null)
            HistoryNotes.RequireAmounts(portfolio, Basis);

        var hasMoved = portfolio is not null && CarriedBasis.IsOfAnotherMonth(Basis, portfolio.AsOf)
            && method.Reads(ChosenFactor.Assumption);
        var carried = hasMoved ? CarriedBasis.To([unit], Basis) : null;
        var basis = WithGroupPattern(unit, carried?.Basis ?? Basis);
        var result = method.Estimate(unit, premium is null ? basis : basis.With(ExposureTable.Assumption, premium), cancellation);
        if (carried is not null)
            result = result with { Notes = [.. result.Notes, .. carried.Notes] };
        if (View.Origins == OriginBasis.Report)
            result = WithoutIbnr(result);
        if (result.Total.DiscountedReserve is null && Discounting.From(Basis) is { } discounting)
            result = discounting.Apply(result, portfolio?.AsOf ?? book.AsOf);

        var figuresAreFinite = result.Origins.Append(result.Total).All(row => row.IsFinite());
        if (!figuresAreFinite || !result.ExpectedPayments.All(payment => double.IsFinite(payment.Amount)))
            throw new RefusalException(RefusalCode.NoFiniteResult, $"{Method.Name} gives no finite reserve on this data.");
        return portfolio is null ? result : result with { Notes = [.. result.Notes, .. ViewNotes.OnReserve(portfolio, method, Basis)] };
    }
}
