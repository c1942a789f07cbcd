using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The reserve by the basis's method: each segment fitted on its own and then summed, unless they are pooled.</summary>
public sealed class ReserveAnalysis : Analysis
{
    private readonly KeptFits? kept;

    public ReserveAnalysis()
    {
    }

    internal ReserveAnalysis(KeptFits kept) => this.kept = kept;

    public static ReserveAnalysis Instance { get; } = new();

    public override string Name => "reserve";

    public override string Description => "What is still to pay, by origin, with cash flows and a standard error";

    public override IReadOnlyList<Assumption> Assumptions => ReserveBasis.All;

    /// <exception cref="RefusalException">The basis is not valid, or the method cannot be fitted.</exception>
    public static ReserveResult Reserve(Book book, Basis basis, CancellationToken cancellation = default) =>
        (ReserveResult)Instance.Run(book, basis, cancellation);

    private protected override Basis WithMethodFor(Book book, Basis basis) => DefaultMethod.For(book, basis);

    private protected override IEnumerable<Assumption> AssumptionsOf(Basis basis) => ReserveBasis.UsedBy(basis);

    private protected override DataNeeds Needs(Basis basis)
    {
        var method = ReserveBasis.MethodOf(basis);
        (method as SegmentMethod)?.RequireView(basis);
        return ReserveBasis.Needs(basis);
    }

    private protected override Basis Complete(Book book, Basis basis, bool bySegment)
    {
        BookChecks.RequireExposureOfItsOwn(book, basis, bySegment);
        if (ReserveBasis.MethodOf(basis) is CompareMethod)
            return Comparison.Complete(book, base.Complete(book, basis, bySegment));

        return ReserveBasis.Selects(basis) ? Comparison.Complete(book, basis) : basis;
    }

    // A live reserve is the same document as one that is given the live basis, so what is stored is remarked on too.
    private protected override IEnumerable<Note> Remarks(Basis basis) => UnusedAssumptions.Remarks(basis, ReserveBasis.MethodOf(basis));

    private protected override AnalysisResult Calculate(Book book, Basis basis, CancellationToken cancellation) =>
        ReserveBasis.MethodOf(basis) is CompareMethod
            ? Comparison.Rank(book, basis, kept, cancellation)
            : Value(book, basis, cancellation);

    private ReserveResult Value(Book book, Basis basis, CancellationToken cancellation)
    {
        try
        {
            return new Valuer(book, basis, kept).Reserve(book, cancellation);
        }
        catch (RefusalException refusal) when (refusal.Kind == RefusalCode.NoDevelopment && FirstYear.GrainOf(book, basis) is { } grain)
        {
            return FirstYear.Reserve(book, basis, grain, cancellation);
        }
    }
}
