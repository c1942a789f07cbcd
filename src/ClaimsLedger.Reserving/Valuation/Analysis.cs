using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// A question put to a <see cref="Book"/>. The command line and the API are thin shells around these, which is why
/// they take the same options and give the same documents.
/// </summary>
public abstract class Analysis
{
    private protected Analysis()
    {
    }

    /// <summary>As the command is named.</summary>
    public abstract string Name { get; }

    public abstract string Description { get; }

    /// <summary>Every assumption that it may read. Two of them share a name where methods differ in their defaults.</summary>
    public abstract IReadOnlyList<Assumption> Assumptions { get; }

    /// <summary>Refuses a bad basis before any data is read, and says what data a good one needs.</summary>
    /// <exception cref="RefusalException">An assumption is unknown, or its value is not valid.</exception>
    public DataNeeds Prepare(Basis basis)
    {
        // A reserve's basis may be passed to any analysis, so that one file serves them all.
        var known = Assumptions.Concat(ReserveAnalysis.Instance.Assumptions).Select(assumption => assumption.Name).ToHashSet();
        if (basis.Names.FirstOrDefault(name => !known.Contains(name)) is { } unknown)
            throw new RefusalException(RefusalCode.UnknownAssumption, $"{Rejection.Quote(unknown)} is not an assumption of '{Name}'.");
        basis.Resolve(AssumptionsOf(basis));
        return Needs(basis);
    }

    /// <exception cref="RefusalException">The analysis cannot be done; the message says why.</exception>
    public AnalysisResult Run(Book book, Basis basis, CancellationToken cancellation = default)
    {
        Prepare(basis);
        basis = Complete(book, basis, bySegment: false);
        return Stamp(Calculate(book, basis, cancellation), book);
    }

    /// <summary>Runs each segment by itself. One that fails has its reason in place of figures, and does not fail the rest.</summary>
    public SegmentedResult RunBySegment(Book book, Basis basis, CancellationToken cancellation = default)
    {
        Prepare(basis);
        basis = Complete(book, basis, bySegment: true);
        var outcomes = EachSegment(book, segment => RunOn(book.Only(segment)), cancellation);
        return (SegmentedResult)Stamp(new SegmentedResult(outcomes), book);

        AnalysisResult RunOn(Book own) => Stamp(Calculate(own, basis, cancellation), own);
    }

    /// <summary>The assumptions that it reads with this basis.</summary>
    private protected virtual IEnumerable<Assumption> AssumptionsOf(Basis basis) => Assumptions;

    private protected virtual DataNeeds Needs(Basis basis) => DataNeeds.MovementsOnly;

    private protected abstract AnalysisResult Calculate(Book book, Basis basis, CancellationToken cancellation);

    /// <summary>Given triangles have a grain and a measure of their own, which stand where the basis is silent.</summary>
    /// <exception cref="RefusalException">The basis does not suit this book.</exception>
    private protected virtual Basis Complete(Book book, Basis basis, bool bySegment) =>
        book.Segments is [GivenTriangles given, ..] ? given.Complete(basis) : basis;

    /// <summary>Calculates the segments side by side, and returns them in the book's order.</summary>
    private protected static SegmentOutcome[] EachSegment(
        Book book, Func<ReservingData, AnalysisResult> calculate, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        return book.Segments is [var only] ? [Attempt(only)] : SideBySide.Map(book.Segments, Attempt, cancellation);

        SegmentOutcome Attempt(ReservingData segment)
        {
            var name = segment.Segment ?? ClaimHistory.DefaultSegment;
            try
            {
                return new SegmentOutcome(name, calculate(segment), null);
            }
            catch (RefusalException refusal)
            {
                return new SegmentOutcome(name, null, Note.Of(refusal));
            }
        }
    }

    private protected static AnalysisResult Stamp(AnalysisResult result, Book book)
    {
        Note[] empty = book.Segments.Count == 0
            ? [new Note(NoteCode.NoClaims, "No claim is known at the valuation date, held claims aside.")]
            : [];
        return result with
        {
            Segment = book.Segment,
            AsOf = result.AsOf ?? book.AsOf,
            Position = book.Position,
            Currency = book.Currency,
            Held = HeldClaims.Of(book.Held),
            Notes = [.. empty, .. book.Notes, .. result.Notes],
        };
    }
}
