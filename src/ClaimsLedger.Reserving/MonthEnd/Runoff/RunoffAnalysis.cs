using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// Andersson's as-if analysis (section 4.3): the method is refitted at each month end on what was known by then, and
/// the month's run-off is the change in the expected cost of the claims known at its start.
/// </summary>
/// <param name="selection">The claims to follow. Read the book with <see cref="Reads"/>, which leaves its attributes to each month.</param>
public sealed class RunoffAnalysis(Selection selection) : Analysis
{
    private const int DefaultMonths = 12;
    private const int MostMonths = 240;

    internal static Assumption<YearMonth?> From { get; } = Assumption.Month("from", "The first month [default: a year of months]");

    internal static Assumption<YearMonth?> To { get; } = Assumption.Month("to", "The last month [default: the last whole one]");

    public override string Name => "runoff";

    public override string Description => "The monthly as-if run-off of the case estimates and of a method";

    public override IReadOnlyList<Assumption> Assumptions => field ??= [From, To, .. ReserveBasis.All];

    /// <summary>The selection with which to read the book.</summary>
    public Selection Reads(Basis basis) => selection.WithWhereDeferred() with { AsOf = selection.AsOf ?? basis.Get(To)?.LastDay };

    private protected override IEnumerable<Assumption> AssumptionsOf(Basis basis) =>
    [
        From, To, ReserveBasis.Method, CommonAssumptions.Pooled, .. TriangleShape.Assumptions,
        .. ReserveBasis.OfMethods(basis), CarriedBasis.JudgedAt, .. ViewAssumptions.SetIn(basis),
    ];

    private protected override DataNeeds Needs(Basis basis)
    {
        var needs = ReserveAnalysis.Instance.Prepare(basis.Without(From, To));
        ReserveBasis.OneMethodOf(basis);
        return Histories.Needs(needs, selection, asOf => (Span(basis, asOf).From - 1).LastDay);
    }

    private protected override Basis Complete(Book book, Basis basis, bool bySegment)
    {
        BookChecks.RequireExposureOfItsOwn(book, basis, bySegment);
        return basis;
    }

    private protected override AnalysisResult Calculate(Book book, Basis basis, CancellationToken cancellation)
    {
        if (book.IsOfTriangles)
        {
            throw new RefusalException(
                RefusalCode.NeedsClaims, "A run-off needs claim events, from a ledger or [[events]]. On triangles, use 'backtest'.");
        }

        var (from, to) = Span(basis, book.AsOf!.Value);
        var histories = Histories.Of(book, Prepare(basis), selection.Where, Name);
        var valuer = new Valuer(histories.Book, basis);
        var runs = Follow(histories, valuer, book.Currency, (from, to), cancellation);

        ValuationSummary[] valuations = [.. runs.SelectMany(run => run.Valuations).Where(valuation => valuation.HasClaims)];
        if (valuations is [.., { Failure: { } failure }] && valuations.All(valuation => valuation.Failure is not null))
            throw failure.ToRefusal("The method could not be fitted in any month. ");

        var revaluing = ValuationSummary.RevaluingOf(valuations);
        var used = basis.With(From, from).With(To, to).Resolve(AssumptionsOf(basis));
        return new RunoffResult(ReserveBasis.MethodOf(basis).Name, used, revaluing, [.. Months(runs, from, to)])
        {
            AsOf = to.LastDay,
            Notes =
            [
                .. ScopeNotes(book, histories, revaluing, basis, (from, to)), .. ValuationSummary.NotesOn(valuations, basis),
                .. Hindsight(basis),
            ],
        };
    }

    private static IEnumerable<Note> Hindsight(Basis basis) =>
        ReserveBasis.Selects(basis) && SelectionChecks.Selections(basis).Any(selection => selection.Ultimate is not null)
            ? [new(NoteCode.Overridden, "An ultimate that is set by hand stands in every month, which is hindsight: it has no run-off.")]
            : [];

    /// <summary>Each unit that had a claim at any time, from the last month back to the first.</summary>
    private static SegmentRunoff[] Follow(
        Histories histories, Valuer valuer, string? currency, (YearMonth From, YearMonth To) span, CancellationToken cancellation)
    {
        var pooled = valuer.Basis.Get(CommonAssumptions.Pooled);
        var atEnd = valuer.UnitsOf(histories.At(span.To, cancellation)).Cast<Portfolio>().ToLookup(unit => pooled ? null : unit.Segment);
        var claims = histories.Claims.ToLookup(claim => pooled ? null : claim.Segment);
        string?[] units = [.. atEnd.Select(unit => unit.Key).Union(claims.Select(unit => unit.Key)).Order(StringComparer.Ordinal)];
        var needs = ReserveBasis.Needs(valuer.Basis).In(valuer.View);
        return SideBySide.Map(units, FollowOne, cancellation);

        SegmentRunoff FollowOne(string? unit)
        {
            var last = atEnd[unit].SingleOrDefault() ?? new Portfolio(unit, currency, span.To.LastDay, claims: []);
            var monthEnds = new MonthEnds(last, claims[unit], histories.Selection, needs);
            return SegmentRunoff.Of(monthEnds, span.To - span.From + 1, valuer, cancellation);
        }
    }

    private static (YearMonth From, YearMonth To) Span(Basis basis, DateOnly asOf)
    {
        var last = YearMonth.LastWholeBy(asOf);
        var to = basis.Get(To) ?? last;
        var from = basis.Get(From) ?? to - (DefaultMonths - 1);
        var fault = to > last ? $"[[to]] {to} is not over by the valuation date, {asOf.ToIso()}."
            : from > to ? $"[[from]] {from} is after the last month, {to}."
            : from <= YearMonth.Of(EventLimits.EarliestDate) ? $"[[from]] {from} is before any date that a ledger takes."
            : to - from >= MostMonths ? $"From {from} to {to} is more than {MostMonths} months."
            : null;
        return fault is null ? (from, to) : throw new RefusalException(RefusalCode.InvalidAssumption, fault);
    }

    private static IEnumerable<RunoffMonth> Months(SegmentRunoff[] runs, YearMonth from, YearMonth to)
    {
        var (caseSoFar, modelSoFar) = (0m, 0.0);
        for (var i = 0; i <= to - from; i++)
        {
            var onCase = runs.Sum(run => run.OnCase[i]);
            var (experience, refitting) = (runs.Sum(run => run.Revaluations[i].Experience), runs.Sum(run => run.Revaluations[i].Refitting));
            var onModel = experience + refitting;
            var reserve = runs.Sum(run => run.Valuations[i + 1].Reserve);
            caseSoFar += onCase;
            modelSoFar += onModel;
            yield return new(from + i, onCase, onModel, experience, refitting, caseSoFar, modelSoFar, reserve);
        }
    }

    private static IEnumerable<Note> ScopeNotes(
        Book book, Histories histories, Revaluing? revaluing, Basis basis, (YearMonth From, YearMonth To) span)
    {
        var start = (span.From - 1).LastDay;
        var newest = histories.Claims.Select(claim => claim.LastEventDate).Append(start).Max();
        if (book.Segments.Count > 0 && YearMonth.Of(newest) < span.To)
        {
            yield return new(
                NoteCode.NoLaterEvents, $"No claim moved after {newest.ToIso()}, so the months after that show only time passing.");
        }

        if (revaluing is Revaluing.Pattern or Revaluing.RolledForward)
        {
            yield return new(
                NoteCode.ByOrigin,
                $"{ReserveBasis.MethodOf(basis).Name} does not value claims one by one. Its run-off is that of the origin periods that "
                + "were over at the start of each month, their unreported claims included. The case run-off is on every claim known then.");
        }
    }
}
