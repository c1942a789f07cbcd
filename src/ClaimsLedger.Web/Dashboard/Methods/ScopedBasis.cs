using ClaimsLedger.Reserving;

namespace ClaimsLedger.Web;

/// <summary>A basis as it bears on the segment in scope. What is changed through it is changed for that segment alone.</summary>
/// <param name="Segment">Null where every segment is in scope.</param>
internal sealed record ScopedBasis(Basis Whole, string? Segment)
{
    public Basis Shown
    {
        get
        {
            if (Segment is null)
                return Whole;

            var own = SegmentBases.For(Whole, Segment);
            return Narrowed(Narrowed(Narrowed(own, ExcludedLink.Assumption), ChosenFactor.Assumption), ChosenTail.Assumption);
        }
    }

    /// <summary>The whole basis, once <see cref="Shown"/> has been changed to <paramref name="edited"/>.</summary>
    public Basis With(Basis edited)
    {
        if (Segment is null)
            return edited;

        var (before, after) = (Shown.ToJson(), edited.ToJson());
        var changed = ReserveBasis.All.DistinctBy(one => one.Name)
            .Where(one => before[one.Name]?.ToJsonString() != after[one.Name]?.ToJsonString());
        var (whole, own) = (Whole, SegmentBases.Own(Whole, Segment));
        foreach (var assumption in changed)
        {
            // A field that is cleared returns to the default, though the other segments have a value.
            var value = after[assumption.Name] ?? (Whole.Has(assumption) ? assumption.Resolve(Basis.Default) : null);
            if (SegmentBases.OfTheWhole.Any(shared => shared.Name == assumption.Name))
                whole = whole.With(assumption.Name, after[assumption.Name]);
            else
                own = own.With(assumption.Name, value);
        }

        return SegmentBases.WithOwn(whole, Segment, own);
    }

    public Basis WithMethod(string method) => With(Shown.With(ReserveBasis.Method, method));

    private Basis Narrowed<T>(Basis basis, Assumption<IReadOnlyList<T>> list)
        where T : Judgement =>
        basis.Has(list) ? basis.With(list, [.. basis.Get(list).Where(one => (one.Segment ?? Segment) == Segment)]) : basis;
}
