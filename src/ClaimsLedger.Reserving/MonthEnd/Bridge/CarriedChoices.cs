namespace ClaimsLedger.Reserving;

/// <summary>
/// A bridge values the closing claims on the opening basis, which may have no selection or loss ratio for a new origin or a new
/// segment. A first choice changes nothing, so there the opening basis takes the closing one's.
/// </summary>
internal static class CarriedChoices
{
    public static Basis Extend(Basis opening, Basis closing)
    {
        var extended = ExtendOne(opening, closing);
        foreach (var (segment, own) in opening.Get(SegmentBases.Assumption))
            extended = SegmentBases.WithOwn(extended, segment, ExtendOne(own, SegmentBases.For(closing, segment)));
        return extended;
    }

    /// <summary>The closing basis with the methods and the selections of the opening one.</summary>
    public static Basis WithSelectionsOf(Basis closing, Basis opening)
    {
        Assumption[] choices = [ReserveBasis.Method, UltimateSelection.Assumption, CommonAssumptions.Measure];
        Basis Swap(Basis to, Basis from) => to.Without(choices).With(from.Only(choices));

        var swapped = Swap(closing, opening);
        foreach (var segment in closing.Get(SegmentBases.Assumption).Keys.Union(opening.Get(SegmentBases.Assumption).Keys))
            swapped = SegmentBases.WithOwn(swapped, segment, Swap(SegmentBases.Own(closing, segment), SegmentBases.Own(opening, segment)));

        // What only the opening's methods read is not in a closing basis, and has not been changed.
        var read = ReserveBasis.UsedBy(closing).Concat(ViewAssumptions.All).Append(ExposureTable.Assumption);
        var withIdle = opening.Without(read).With(swapped);
        return ReserveBasis.MethodOf(opening) is SelectedMethod ? withIdle : withIdle.With(opening.Only([ViewAssumptions.Earned]));
    }

    private static Basis ExtendOne(Basis opening, Basis closing)
    {
        var selections = opening.Get(UltimateSelection.Assumption);
        var coversAll = selections.Any(selection => selection is { Segment: null, Origins: null, Latest: null });
        if (selections.Count > 0 && !coversAll)
            opening = opening.With(UltimateSelection.Assumption, [.. closing.Get(UltimateSelection.Assumption), .. selections]);

        var (priors, later) = (opening.Get(PriorLossRatios.Assumption), closing.Get(PriorLossRatios.Assumption));
        if (priors.Others is not null)
            return opening;

        var merged = priors.ByOrigin.UnionBy(later.ByOrigin, ratio => ratio.Key).ToDictionary();
        return opening.With(PriorLossRatios.Assumption, new(merged, later.IsUnit ? null : later.Others));
    }
}
