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
        var known = Assumptions.Concat(ReserveBasis.All).Select(assumption => assumption.Name).ToHashSet();
        if (basis.Names.FirstOrDefault(name => !known.Contains(name)) is { } unknown)
        {
            throw new RefusalException(
                RefusalCode.UnknownAssumption,
                $"{Rejection.Quote(unknown)} is not an assumption of '{Name}'. The nearest is '{Spelling.Nearest(unknown, known)}'.");
        }

        basis.Resolve([.. AssumptionsOf(basis), .. ViewAssumptions.All]);
        var view = ClaimView.From(basis);
        return Needs(basis).In(view);
    }

    /// <exception cref="RefusalException">The analysis cannot be done; the message says why.</exception>
    public AnalysisResult Run(Book book, Basis basis, CancellationToken cancellation = default)
    {
        var (viewed, completed, remarks) = Check(book, basis, bySegment: false);
        return Stamp(Calculate(viewed, completed, cancellation), viewed, completed, remarks);
    }

    /// <summary>Runs each segment by itself. One that fails has its reason in place of figures, and does not fail the rest.</summary>
    public SegmentedResult RunBySegment(Book book, Basis basis, CancellationToken cancellation = default)
    {
        var (viewed, completed, remarks) = Check(book, basis, bySegment: true);
        var outcomes =
            SideBySide.Map(viewed.Segments, segment => SegmentOutcome.Of(segment, () => RunOn(viewed.Only(segment))), cancellation);
        return (SegmentedResult)Stamp(new SegmentedResult(outcomes), viewed, completed, remarks: []);

        AnalysisResult RunOn(Book own) => Stamp(Calculate(own, completed, cancellation), own, completed, remarks);
    }

    /// <summary>Runs the money of each cost type by itself, on a book that holds its claims.</summary>
    /// <exception cref="RefusalException">The book has only triangles, or the basis does not suit it.</exception>
    public CostTypeResults RunByCostType(Book book, Basis basis, CancellationToken cancellation = default)
    {
        var names = CostFilter.From(basis)?.Names ?? [.. CostFilter.Distinct(book.SourceCostTypes.DefaultIfEmpty(CostFilter.Untyped))];
        var (viewed, completed, _) = Check(book, basis.With(ViewAssumptions.CostTypes, names), bySegment: false);
        // An ultimate that is set by hand is for all these cost types together, as if it were a close's.
        var selections = basis.Only([UltimateSelection.Assumption, SegmentBases.Assumption]);
        var ofWhole = names.Count > 1 ? basis.With(selections.AsStored()) : basis;
        var results = new CostTypeResults(SideBySide.Map(names, RunOn, cancellation));
        return (CostTypeResults)Stamp(results, viewed, completed, remarks: []);

        CostTypeOutcome RunOn(string name)
        {
            try
            {
                return new(name, Run(book, ofWhole.With(ViewAssumptions.CostTypes, [name]), cancellation) with { CostType = name }, null);
            }
            catch (RefusalException refusal)
            {
                return new(name, null, Note.Of(refusal));
            }
        }
    }

    /// <summary>Runs it as a part of another analysis, which has checked the basis and answers for what is unused.</summary>
    internal AnalysisResult RunAsPart(Book book, Basis basis, CancellationToken cancellation)
    {
        basis = WithMethodFor(book, basis);
        var viewed = book.Through(Prepare(basis).View);
        var completed = Complete(viewed, basis, bySegment: false);
        return Stamp(Calculate(viewed, completed, cancellation), viewed, completed, remarks: []);
    }

    /// <summary>The basis with the method that suits the book, in an analysis that runs one.</summary>
    private protected virtual Basis WithMethodFor(Book book, Basis basis) => basis;

    /// <summary>The assumptions that it reads with this basis, the view aside.</summary>
    private protected virtual IEnumerable<Assumption> AssumptionsOf(Basis basis) => Assumptions;

    /// <summary>Those, and any that it hands on to methods which each answer for their own.</summary>
    private protected virtual IEnumerable<Assumption> ReadBy(Basis basis) => AssumptionsOf(basis);

    /// <summary>What it has to say of the basis as it was given.</summary>
    private protected virtual IEnumerable<Note> Remarks(Basis basis) => UnusedAssumptions.Remarks(Name, basis, ReadBy(basis));

    private protected virtual DataNeeds Needs(Basis basis) => DataNeeds.MovementsOnly;

    /// <param name="book">In the basis's view.</param>
    private protected abstract AnalysisResult Calculate(Book book, Basis basis, CancellationToken cancellation);

    /// <summary>Given triangles have a grain and a measure of their own, which stand where the basis is silent.</summary>
    /// <exception cref="RefusalException">The basis does not suit this book.</exception>
    private protected virtual Basis Complete(Book book, Basis basis, bool bySegment) =>
        book.Segments is [GivenTriangles given, ..] ? given.Complete(basis) : basis;

    private static AnalysisResult Stamp(AnalysisResult result, Book book, Basis basis, IReadOnlyList<Note> remarks)
    {
        Note[] empty = book.Segments.Count == 0
            ? [new Note(NoteCode.NoClaims, "No claim is known at the valuation date, held claims aside.")]
            : [];
        return result with
        {
            Segment = book.Segment,
            AsOf = result.AsOf ?? book.AsOf,
            Position = book.Position,
            PremiumVersion = book.PremiumVersion == 0 ? null : book.PremiumVersion,
            Currency = book.Currency,
            ClaimView = ResultView.Of(basis),
            Held = HeldClaims.Of(book.Held),
            Notes = [.. empty, .. book.Notes, .. result.Notes, .. remarks],
        };
    }

    private static Note[] OfData(Book viewed, Basis basis) => [.. BookChecks.OfCostTypes(viewed, basis), .. HistoryNotes.Of(viewed, basis)];

    private (Book Viewed, Basis Completed, Note[] Remarks) Check(Book book, Basis basis, bool bySegment)
    {
        basis = WithMethodFor(book, basis);
        var viewed = book.Through(Prepare(basis).View);
        var onSegments = BookChecks.OfSegments(viewed, basis, [.. ReadBy(basis), .. ViewAssumptions.All], bySegment);
        return (viewed, Complete(viewed, basis, bySegment), [.. onSegments, .. OfData(viewed, basis), .. Remarks(basis)]);
    }
}
