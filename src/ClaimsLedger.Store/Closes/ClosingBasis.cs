using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Store;

/// <summary>The basis of a close: what it starts from, carried to its month, with what was given laid over that.</summary>
internal sealed class ClosingBasis(Basis start, CloseRequest request, MonthClose? rolledFrom)
{
    private static readonly Assumption[] OfAges = [.. CarriedBasis.OfAges, TailRules.Tail];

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
            ? new(Basis.Of(from.Complete(request.Basis.Only([ReserveBasis.Method])).ToJson()), request, from)
            : throw new RefusalException(RefusalCode.InvalidClose, $"A basis rolls forward, and {from.Name} is after {request.Month}.");
    }

    /// <returns>The basis at the book's ages, and a warning if judgements were dropped.</returns>
    /// <exception cref="RefusalException">A judgement cannot be carried, and is not to be dropped.</exception>
    public (Basis Basis, IReadOnlyList<Note> Warnings) At(Book book)
    {
        if (rolledFrom is not null && ((rolledFrom.Segment ?? book.Segment) != book.Segment || rolledFrom.Currency != book.Currency))
            throw new RefusalException(RefusalCode.InvalidClose, $"{rolledFrom.Name} is of another segment or currency than this close.");

        // Judgements that are given with the request are at this month's ages already, unless it says otherwise.
        var fresh = request.Basis.Has(CarriedBasis.JudgedAt) || !start.Names.Any() ? Basis.Default : request.Basis.Only(OfAges);
        var inherited = Whole.Without(OfAges.Where(fresh.Has));
        var units = new Valuer(book, Whole).UnitsOf(book);
        var withTail = rolledFrom is not null && rolledFrom.Month < request.Month;
        var isUndated = withTail && !inherited.Has(CarriedBasis.JudgedAt);
        var rolled = CarriedBasis.To(units, isUndated ? inherited.With(CarriedBasis.JudgedAt, rolledFrom!.Month) : inherited, withTail);
        var hasMoved = withTail || CarriedBasis.IsOfAnotherMonth(inherited, book.AsOf!.Value) || rolled.Lapsed.Count > 0;
        var merged = hasMoved ? rolled.Basis.With(fresh, ReserveBasis.All) : Whole;
        var final = CarriedBasis.To(units, merged);

        List<string> lapsed = [.. rolled.Lapsed, .. final.Lapsed];
        if (lapsed.Count == 0)
            return (CarriedBasis.Dated(merged, request.Month), []);

        var names = string.Join(", ", lapsed);
        return request.DropLapsed
            ? (final.Basis, [new(NoteCode.LapsedJudgement, $"Dropped, having no link ratio at {request.Month}: {names}.")])
            : throw new RefusalException(
                RefusalCode.LapsedJudgement,
                $"At {request.Month} no link ratio matches {names}. The ages of a triangle move with the valuation month. Carry an earlier "
                    + "month's judgements with [[rollFrom]] or [[judgedAt]], or close without these with [[dropLapsed]].");
    }
}
