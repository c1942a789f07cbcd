using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>Makes every part of a month-end report from one book, so that they all agree.</summary>
/// <param name="selection">That with which the book was read.</param>
/// <param name="close">The close that the book and the basis are those of.</param>
/// <param name="bridge">From an earlier close to the book.</param>
internal sealed class ReportAnalysis(Selection selection, MonthClose? close = null, BridgeAnalysis? bridge = null) : Analysis
{
    private static readonly Measure[] Measures = [Measure.Paid, Measure.Incurred, Measure.Reported, Measure.Finalised];

    public static Assumption<int> RunoffMonths { get; } =
        Assumption.WholeNumber("runoffMonths", "The months of run-off to show", 24, 1, 240);

    public override string Name => "report";

    public override string Description => "A workbook or a page with the reserves, the methods compared, the run-off and the bridge";

    public override IReadOnlyList<Assumption> Assumptions => field ??= [BacktestAnalysis.Methods, RunoffMonths, .. BridgeAnalysis.Choices];

    private protected override IEnumerable<Assumption> AssumptionsOf(Basis basis) =>
        [BacktestAnalysis.Methods, RunoffMonths, BridgeAnalysis.Top];

    private protected override IEnumerable<Assumption> ReadBy(Basis basis) => Assumptions;

    // The reserve in the report says what its method did not use.
    private protected override IEnumerable<Note> Remarks(Basis basis) => [];

    private protected override DataNeeds Needs(Basis basis)
    {
        MethodChoice.Named(basis);
        ReserveAnalysis.Instance.Prepare(basis.Without(AssumptionsOf(basis)));
        return DataNeeds.EveryClaim;
    }

    private protected override AnalysisResult Calculate(Book book, Basis basis, CancellationToken cancellation)
    {
        var own = basis.Without(AssumptionsOf(basis));
        var analysis = new ReserveAnalysis(new KeptFits());
        var reserve = (ReserveResult)analysis.Run(book, own, cancellation);
        var isSum = book.Segments.Count > 1 && !own.Get(CommonAssumptions.Pooled);
        var outcomes = isSum ? analysis.RunBySegment(book, own, cancellation).Segments : [];
        var alike = reserve.ClaimView.Earned ? own.With(ViewAssumptions.Earned, true) : own;
        var (methods, skipped) = Compare(book, basis, alike, reserve, cancellation);

        var notes = new List<Note>();
        T? Part<T>(NoteCode ifAbsent, Func<object?> make)
            where T : class
        {
            try
            {
                return (T?)make();
            }
            catch (RefusalException refusal)
            {
                notes.Add(new(ifAbsent, refusal.Wording));
                return null;
            }
        }

        var months = book.AsOf is { } date ? own.With(RunoffAnalysis.From, YearMonth.LastWholeBy(date) - basis.Get(RunoffMonths) + 1) : own;
        var runoff = Part<RunoffResult>(NoteCode.NoRunoff, () => selection.Where.Count == 0
            ? new RunoffAnalysis(selection).RunAsPart(book, months, cancellation)
            : throw new RefusalException(
                RefusalCode.Hindsight, "Claims chosen by today's attributes have no fair run-off. Use 'runoff' with [[where]]."));
        var bridged = Part<BridgeResult>(NoteCode.NoBridge, () =>
            bridge?.RunAsPart(book, own.With(BridgeAnalysis.Top, basis.Get(BridgeAnalysis.Top)), cancellation)
            ?? throw new RefusalException(
                RefusalCode.NoClose, "No earlier month of these claims has been closed, so there is nothing to bridge from."));
        var diagnosis = book.IsOfTriangles ? null : Part<DiagnosisResult>(
            NoteCode.NoDiagnosis,
            () => DiagnoseAnalysis.Instance.RunAsPart(book, own.Only(DiagnoseAnalysis.Instance.Assumptions), cancellation));

        if (close is not null && close.Segment == book.Segment && BridgePoint.Of(close.Total) != BridgePoint.Of(reserve.Total))
        {
            notes.Add(Note.Of(
                NoteCode.DiffersFromClose,
                $"Version {close.Version} closed this month at {close.Total.Reserve:N2}. These figures are recalculated."));
        }

        var calendar = TriangleShape.From(own).OriginCalendar;
        var isPartOrigin = book.AsOf is { } end && calendar.StartOf(YearMonth.Of(end.AddDays(1))).FirstDay <= end;
        if (isPartOrigin && !reserve.ClaimView.Earned)
        {
            notes.Add(new(
                NoteCode.WholeOrigin,
                "The newest origin period is not over. Triangle methods develop it to a whole period, so they include losses that have "
                + "not yet occurred. Claim-level methods do not."));
        }

        // A file's triangles are shown as they are, whatever the method was told of their origins.
        var ofTriangles = book.IsOfTriangles ? own.Without(ViewAssumptions.Origins) : own;
        var pooled = book.Pooled();
        var triangles = Measures.Where(measure => pooled.FindTriangle(measure, own) is not null)
            .Select(measure => TriangleAnalysis.Instance.RunAsPart(book, ofTriangles.With(TriangleAnalysis.Measure, measure), cancellation))
            .Cast<TriangleResult>();
        var ofOneMethod = reserve.Ranking is [var best, ..] ? alike.With(ReserveBasis.Method, best.Method) : alike;
        return new ReportResult(
            close is null ? null : close with { Figures = null },
            reserve,
            outcomes,
            methods,
            skipped,
            [.. triangles],
            runoff,
            bridged,
            book.IsOfTriangles ? [] : DataQuality.Of(book))
        {
            Diagnosis = diagnosis,
            Factors = ReportedFactor.Of(book, ofOneMethod),
            GrossAndNet = Part<GrossAndNet>(NoteCode.NoOtherSide, () => GrossAndNet.Of(book, ofOneMethod, reserve, cancellation)),
            Notes = notes,
        };
    }

    private static (List<MethodReserve>, List<SkippedMethod>) Compare(
        Book book, Basis basis, Basis own, ReserveResult reserve, CancellationToken cancellation)
    {
        List<MethodReserve> methods = [new(reserve.Method, reserve.Total.Reserve, reserve.Total.StandardError)];
        var skipped = new List<SkippedMethod>();
        var units = book.InUnits(own);
        var measure = reserve.Total.Paid is null ? own.Get(CommonAssumptions.Measure) : Measure.Paid;
        foreach (var other in (MethodChoice.Named(basis) ?? MethodChoice.All(own)).Where(other => other.Name != reserve.Method))
        {
            try
            {
                var total = other.Value(units, own, measure, cancellation).Total.Total;
                methods.Add(new(other.Name, total.Reserve, total.StandardError));
            }
            catch (RefusalException refusal)
            {
                skipped.Add(new(other.Name, refusal.Code, refusal.Wording));
            }
        }

        return (methods, skipped);
    }
}
