using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// Checks a basis against a whole book. A segment that is fitted alone cannot tell that something meant for it went astray.
/// </summary>
internal static class BookChecks
{
    /// <summary>Refuses a segment that the source does not have, or a judgement that no fit will see.</summary>
    /// <param name="read">The assumptions that the analysis reads.</param>
    /// <returns>A note in place of each refusal of what is stored, and of premium that no claim goes with.</returns>
    public static List<Note> OfSegments(Book book, Basis basis, IEnumerable<Assumption> read, bool bySegment)
    {
        var used = basis.Only(read);
        var pools = !bySegment && book.Segments.Count > 1 && used.Get(CommonAssumptions.Pooled);
        var faults = Unknown(used, book.SourceSegments, book.IsOfTriangles).Concat(pools ? LostInPool(book, used) : []).ToList();
        if (faults.Find(fault => !basis.IsStored(fault.Assumption.Name)) is { } refused)
            throw refused.Refusal;

        // What is stored was checked when it was set, and a live reserve's data must not be read here.
        bool IsGiven(Assumption assumption) => used.Has(assumption) && !basis.IsStored(assumption.Name);
        if (IsGiven(UltimateSelection.Assumption) || IsGiven(SegmentBases.Assumption) || IsGiven(PriorLossRatios.Assumption))
            SelectionChecks.Require(pools ? [book.Pooled()] : book.Segments, used, isPartOfSource: book.Segment is not null);
        return [.. faults.Select(fault => Note.Of(fault.Refusal)), .. OfExposure(book, used, pools)];
    }

    /// <summary>Refuses a cost type that no claim has, and says what a choice of cost types cannot show.</summary>
    public static IEnumerable<Note> OfCostTypes(Book book, Basis basis)
    {
        if (CostFilter.From(basis) is not { } costs || book.SourceCostTypes.Count == 0)
            yield break;

        foreach (var name in costs.Names.Except(book.SourceCostTypes, CostFilter.Comparer))
        {
            var refusal = new RefusalException(
                RefusalCode.UnknownCostType,
                $"No claim has money of the cost type {Rejection.Quote(name)}. {Spelling.Advice(name, book.SourceCostTypes)}");
            yield return basis.IsStored(ViewAssumptions.CostTypes.Name) ? Note.Of(refusal) : throw refusal;
        }

        if (!costs.Keeps(costType: null) && book.SourceCostTypes.Contains(CostFilter.Untyped))
        {
            yield return new(
                NoteCode.UntypedMoney,
                $"Some payments or estimates have no cost type, and are left out. [[costType]] {CostFilter.Untyped} gives them.");
        }
    }

    public static bool NamesSegments(Basis basis) => Named(basis).Any();

    /// <exception cref="RefusalException">The basis names a segment that is not among <paramref name="known"/>.</exception>
    public static void RequireKnown(Basis basis, IReadOnlyList<string> known)
    {
        if (Unknown(basis, known, hasUnnamed: false).FirstOrDefault() is { } fault)
            throw fault.Refusal;
    }

    /// <summary>Refuses a table without segments where it would give a part of the claims the premium of them all.</summary>
    public static void RequireExposureOfItsOwn(Book book, Basis basis, bool bySegment = false)
    {
        var isRead = ReserveBasis.VariantsOf(basis).Any(variant => variant.Method.Reads(ExposureTable.Assumption));
        if (isRead && basis.Get(ExposureTable.Assumption) is { } table)
            RequireOwn(table, book, basis, bySegment);
    }

    /// <inheritdoc cref="RequireExposureOfItsOwn"/>
    public static void RequireOwn(ExposureTable table, Book book, Basis basis, bool bySegment = false)
    {

        var isStored = basis.IsStored(ExposureTable.Assumption.Name);
        if (isStored && book.HasConditions)
        {
            throw new RefusalException(
                RefusalCode.MissingExposure,
                "The stored exposure is not that of the claims that [[where]] chooses. Give theirs with [[exposure]].");
        }

        if (table.IsBySegment)
            return;
        var isPooled = basis.Get(CommonAssumptions.Pooled);
        if (book.IsOneOfSeveral || (book.Segments.Count > 1 && (bySegment || !isPooled)))
        {
            throw new RefusalException(
                RefusalCode.ExposureNotBySegment,
                "The exposure is for one triangle, but several segments are fitted. Give it a segment column, "
                + "or use [[segment]] or [[pooled]].");
        }

        var isForOthers = isStored ? basis.StoredFor(ExposureTable.Assumption.Name) != book.Segment : isPooled;
        if (isForOthers && book.Segment is not null && book.SourceSegments.Count > 1)
        {
            throw new RefusalException(
                RefusalCode.ExposureNotBySegment,
                $"The exposure is for {(isStored ? "the claims of the stored basis" : "the [[pooled]] segments")}, and not for "
                + $"{Rejection.Quote(book.Segment)} alone. Give [[exposure]] with a segment column.");
        }
    }

    private static IEnumerable<(Assumption Assumption, string Segment)> Judgements(Basis basis) =>
    [
        .. UsesOf(ExcludedLink.Assumption, basis.Get(ExcludedLink.Assumption).Select(link => link.Segment)),
        .. UsesOf(ChosenFactor.Assumption, basis.Get(ChosenFactor.Assumption).Select(factor => factor.Segment)),
        .. UsesOf(ChosenTail.Assumption, basis.Get(ChosenTail.Assumption).Select(tail => tail.Segment)),
        .. UsesOf(SegmentBases.Assumption, basis.Get(SegmentBases.Assumption).Keys),
        .. UsesOf(UltimateSelection.Assumption, basis.Get(UltimateSelection.Assumption).Select(selection => selection.Segment)),
    ];

    private static IEnumerable<(Assumption Assumption, string Segment)> Named(Basis basis) =>
        Judgements(basis).Concat(UsesOf(Treaty.Assumption, basis.Get(Treaty.Assumption).Select(treaty => treaty.Segment)));

    private static IEnumerable<(Assumption, string)> UsesOf(Assumption assumption, IEnumerable<string?> segments) =>
        segments.OfType<string>().Distinct().Select(segment => (assumption, segment));

    /// <param name="hasUnnamed">The source has data even if it has no segment's name.</param>
    private static IEnumerable<Fault> Unknown(Basis basis, IReadOnlyList<string> known, bool hasUnnamed)
    {
        var sourceIsEmpty = known.Count == 0 && !hasUnnamed;
        return Named(basis).Where(use => !sourceIsEmpty && !known.Contains(use.Segment))
            .Select(use => new Fault(use.Assumption, UnknownSegment(use.Assumption, use.Segment, known)));
    }

    private static IEnumerable<Fault> LostInPool(Book book, Basis basis)
    {
        var pooled = book.Segments.Select(segment => segment.Segment).ToList();
        foreach (var (assumption, segment) in Judgements(basis).Where(use => pooled.Contains(use.Segment)))
        {
            yield return new(assumption, new(
                RefusalCode.InvalidAssumption,
                $"{assumption.Mark} names the segment {Rejection.Quote(segment)}, and has no effect on a [[pooled]] fit, which has one "
                + "triangle for all. Leave out the one or the other."));
        }
    }

    // A segment may have premium before it has claims. Its name is a slip only if the claims of some segment go without.
    private static IEnumerable<Note> OfExposure(Book book, Basis basis, bool pools)
    {
        if (basis.Get(ExposureTable.Assumption) is not { IsBySegment: true } table)
            return [];

        var named = table.Rows.Select(row => row.Segment!).Distinct().ToList();
        var strays = named.Except(book.SourceSegments).ToList();
        var lacking = book.Segments.Where(data => data.Segment is { } name ? !named.Contains(name) : named.Count > 1).ToList();
        var refusal = (strays, lacking) switch
        {
            ([var stray, ..], [_, ..]) => UnknownSegment(ExposureTable.Assumption, stray, book.SourceSegments),
            (_, [var first, ..]) when pools => new RefusalException(
                RefusalCode.MissingExposure,
                $"No exposure is given for the segment {Rejection.Quote(first.Segment)}, which is [[pooled]]."),
            _ => null,
        };
        if (refusal is not null)
            return basis.IsStored(ExposureTable.Assumption.Name) ? [Note.Of(refusal)] : throw refusal;

        if (strays.Count == 0 || book.SourceSegments.Count == 0)
            return [];

        var names = Note.List(strays, name => Rejection.Quote(name));
        var treatment = pools ? "It is pooled with the rest." : "Nothing is reserved for it.";
        return [new(NoteCode.ExposureWithoutClaims, $"There is exposure and no claim for {names}. {treatment}")];
    }

    private static RefusalException UnknownSegment(Assumption assumption, string segment, IReadOnlyList<string> known) => new(
        RefusalCode.UnknownSegment,
        $"{assumption.Mark} names the segment {Rejection.Quote(segment)}, which the data does not have. {Spelling.Advice(segment, known)}");

    private sealed record Fault(Assumption Assumption, RefusalException Refusal);
}
