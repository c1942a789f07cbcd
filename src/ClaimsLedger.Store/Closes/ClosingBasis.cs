using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Store;

/// <summary>The basis of a close: what it starts from, carried to its month, with what was given laid over that.</summary>
internal sealed class ClosingBasis(Basis start, CloseRequest request, MonthClose? rolledFrom)
{
    private static readonly Assumption[] OfAges = [.. CarriedBasis.OfAges, TailRules.Tail, SegmentBases.Assumption];

    private static readonly Assumption[] Judgements = [.. CarriedBasis.OfAges, SegmentBases.Assumption, UltimateSelection.Assumption];

    /// <summary>Before anything is carried, which is enough to say what data it needs.</summary>
    public Basis Whole { get; } = start.With(request.Basis, ReserveBasis.All);

    /// <exception cref="RefusalException">The close to roll from is unknown, or is of a later month.</exception>
    public static async Task<ClosingBasis> OfAsync(Ledger ledger, CloseRequest request, CancellationToken cancellation)
    {
        if (request.RollFrom is null)
        {
            var start = request.FromLive ? (await new BasisHistory(ledger).CurrentAsync(cancellation)).ToBasis() : Basis.Default;
            return new(start, request, null);
        }

        var from = await ledger.Closes.GetAsync(request.RollFrom, cancellation);
        return from.Month <= request.Month
            ? new(StartOf(from, request.Basis), request, from)
            : throw new RefusalException(RefusalCode.InvalidClose, $"A basis rolls forward, and {from.Name} is after {request.Month}.");
    }

    /// <returns>The basis at the book's ages, and warnings of the judgements that were dropped or replaced.</returns>
    /// <exception cref="RefusalException">A judgement cannot be carried, and is not to be dropped.</exception>
    public (Basis Basis, IReadOnlyList<Note> Warnings) At(Book book)
    {
        if (rolledFrom is not null && ((rolledFrom.Segment ?? book.Segment) != book.Segment || rolledFrom.Currency != book.Currency))
            throw new RefusalException(RefusalCode.InvalidClose, $"{rolledFrom.Name} is of another segment or currency than this close.");

        OverrideChecks.RequireSameView(start, request.Basis);

        // Judgements that are given with the request are at this month's ages already, unless it says otherwise.
        var fresh = request.Basis.Has(CarriedBasis.JudgedAt) || !start.Names.Any() ? Basis.Default : request.Basis.Only(OfAges);
        var inherited = Whole.Without(OfAges.Where(fresh.Has));
        var units = new Valuer(book, Whole).UnitsOf(book);
        var withTail = rolledFrom is not null && rolledFrom.Month < request.Month;
        var rolled = Carried(units, inherited, withTail);
        var hasMoved = withTail || CarriedBasis.IsOfAnotherMonth(inherited, book.AsOf!.Value) || rolled.Lapsed.Count > 0;
        var merged = hasMoved ? rolled.Basis.With(fresh, ReserveBasis.All) : Whole;
        var final = CarriedBasis.To(units, merged);

        var replaced = Replaced(units, final.Basis, withTail);
        List<string> lapsed = [.. rolled.Lapsed, .. final.Lapsed];
        if (lapsed.Count == 0)
            return (CarriedBasis.Dated(merged, request.Month), replaced);

        var names = string.Join(", ", lapsed);
        return request.DropLapsed
            ? (final.Basis, [.. replaced, new(NoteCode.LapsedJudgement, $"Dropped, having no link ratio at {request.Month}: {names}.")])
            : throw new RefusalException(
                RefusalCode.LapsedJudgement,
                $"At {request.Month} no link ratio matches {names}. The ages of a triangle move with the valuation month. Carry an earlier "
                    + "month's judgements with [[rollFrom]] or [[judgedAt]], or close without these with [[dropLapsed]].");
    }

    /// <summary>Another method keeps each assumption that it shares with the close's own.</summary>
    private static Basis StartOf(MonthClose close, Basis given)
    {
        var closed = Basis.Of(close.Complete(Basis.Default).ToJson());
        if (!given.Has(ReserveBasis.Method) || given.Get(ReserveBasis.Method) == close.Method)
            return closed;

        var shared = ReserveBasis.UsedBy(closed).Intersect(ReserveBasis.UsedBy(closed.With(given, ReserveBasis.All)));
        return closed.Only([.. shared, .. ViewAssumptions.All]);
    }

    private CarriedBasis Carried(IReadOnlyList<ReservingData> units, Basis basis, bool withTail)
    {
        var isUndated = withTail && !basis.Has(CarriedBasis.JudgedAt);
        return CarriedBasis.To(units, isUndated ? basis.With(CarriedBasis.JudgedAt, rolledFrom!.Month) : basis, withTail);
    }

    // A list that is given is not added to the one that the close starts from, which is easily forgotten.
    private Note[] Replaced(IReadOnlyList<ReservingData> units, Basis final, bool withTail)
    {
        if (!Judgements.Concat([TailRules.Tail, ReserveBasis.Method]).Any(request.Basis.Has))
            return [];

        var whole = rolledFrom?.Complete(Basis.Default) ?? start;
        var (before, after) = (Carried(units, whole, withTail).Basis.Only(Judgements), final.Only(Judgements));
        var lost = BasisWords.Lost(before.ToJson(), after.ToJson()).ToList();
        var lead = $"What was given takes the place of these judgements of {rolledFrom?.Name ?? "the live basis"}.";
        return lost.Count == 0 ? [] : [new(NoteCode.ReplacedJudgement, string.Join(' ', lost.Prepend(lead)))];
    }
}
