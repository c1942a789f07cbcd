using ClaimsLedger.Reserving;

namespace ClaimsLedger.Web;

/// <summary>The edits of a review. Each names its segment, and its triangle or origin, and so leaves all the others alone.</summary>
internal static class DraftEdits
{
    /// <summary>The same methods as one list of selections, which is the only form that has weights by origin.</summary>
    public static Basis AsSelections(Basis basis)
    {
        static IEnumerable<UltimateSelection> Of(Basis own)
        {
            var method = ReserveBasis.MethodOf(own) is CompareMethod ? ReserveBasis.MethodOf(Basis.Default) : ReserveBasis.MethodOf(own);
            var measure = method.Reads(CommonAssumptions.Measure) ? own.Get(CommonAssumptions.Measure) : (Measure?)null;
            return method is SelectedMethod
                ? own.Get(UltimateSelection.Assumption)
                : [new() { Weights = new Dictionary<string, double> { [new MethodVariant(method, measure).Name] = 1 } }];
        }

        Assumption[] choices = [ReserveBasis.Method, UltimateSelection.Assumption];
        var (selections, selected) = (Of(basis).ToList(), basis);
        foreach (var (segment, own) in basis.Get(SegmentBases.Assumption))
        {
            var whole = SegmentBases.For(basis, segment);
            var hasOwnMeasure = own.Has(CommonAssumptions.Measure) && ReserveBasis.MethodOf(whole) is not SelectedMethod;
            if (!choices.Any(own.Has) && !hasOwnMeasure)
                continue;

            selections.RemoveAll(selection => selection.Segment == segment);
            selections.AddRange(
                Of(whole).Where(selection => selection.BearsOn(segment)).Select(selection => selection with { Segment = segment }));
            selected = SegmentBases.WithOwn(selected, segment, own.Without(choices));
        }

        return selected.With(ReserveBasis.Method, SelectedMethod.MethodName).With(UltimateSelection.Assumption, selections);
    }

    /// <param name="reason">Null brings the link ratio back.</param>
    public static Basis Exclude(this ReviewState state, string origin, int age, string? reason)
    {
        var link = Own(state, new ExcludedLink(origin, age));
        var others = state.Basis.Get(ExcludedLink.Assumption).Where(other => other with { Reason = null } != link);
        return Dated(
            state, state.Basis.With(ExcludedLink.Assumption, [.. reason is null ? others : others.Append(link with { Reason = reason })]));
    }

    /// <param name="factors">By age. Null returns an age to its average.</param>
    public static Basis ChooseFactors(this ReviewState state, IReadOnlyDictionary<int, double?> factors, string? reason)
    {
        var kept = state.Basis.Get(ChosenFactor.Assumption).Where(factor => !IsOwn(state, factor) || !factors.ContainsKey(factor.Age));
        var chosen = from factor in factors
                     where factor.Value is not null
                     select Own(state, new ChosenFactor(factor.Key, factor.Value!.Value) { Reason = reason });
        return Dated(state, state.Basis.With(ChosenFactor.Assumption, [.. kept, .. chosen]));
    }

    public static Basis ChooseTail(this ReviewState state, double? factor, string? reason)
    {
        ChosenTail[] chosen = factor is { } given ? [Own(state, new ChosenTail(given) { Reason = reason })] : [];
        return Dated(state, WithTails(state, tails => [.. tails.Where(tail => !IsOwn(state, tail)), .. chosen]));
    }

    /// <summary>Gives the reason to every factor and tail that is chosen in the triangle.</summary>
    public static Basis ExplainFactors(this ReviewState state, string? reason)
    {
        T Explained<T>(T judgement)
            where T : Judgement => IsOwn(state, judgement) ? judgement with { Reason = reason } : judgement;

        return WithTails(state, tails => [.. tails.Select(Explained)])
            .With(ChosenFactor.Assumption, [.. state.Basis.Get(ChosenFactor.Assumption).Select(Explained)]);
    }

    /// <summary>An override keeps the origin's weights beneath it, which give its timing and return if it is cleared.</summary>
    public static Basis Select(this ReviewState state, OriginRow row)
    {
        state.Segment!.RequirePriors(row.Weights);
        var own = new UltimateSelection { Segment = state.Segment.Name, Origins = [row.Origin] };
        var others = state.Basis.Get(UltimateSelection.Assumption)
            .Where(other => other.Segment != own.Segment || other.Origins?.SequenceEqual(own.Origins) != true);
        UltimateSelection?[] added =
        [
            row.Weights.Count == 0 ? null : own with { Weights = row.Weights, Reason = row.Override is null ? row.Reason : null },
            row.Override is null ? null : own with { Ultimate = row.Override, Reason = row.Reason },
        ];
        return state.Basis.With(UltimateSelection.Assumption, [.. others, .. added.OfType<UltimateSelection>()]);
    }

    /// <summary>One method for all the segment's origins, those to come included. Its overrides stay.</summary>
    public static Basis SelectForAll(this ReviewState state, string method)
    {
        var own = new UltimateSelection { Segment = state.Segment!.Name, Weights = new Dictionary<string, double> { [method] = 1 } };
        state.Segment.RequirePriors(own.Weights);
        var all = state.Basis.Get(UltimateSelection.Assumption);
        var overrides = from row in state.Segment.Rows
                        where row.Override is not null
                        select own with { Origins = [row.Origin], Weights = null, Ultimate = row.Override, Reason = row.Reason };
        return state.Basis.With(UltimateSelection.Assumption, [.. all.Where(other => other.Segment != own.Segment), own, .. overrides]);
    }

    /// <param name="origin">Null sets that of every origin which has none of its own.</param>
    public static Basis SetPrior(this ReviewState state, string? origin, double? ratio)
    {
        var segment = state.Segment!.Name;
        var before = SegmentBases.For(state.Basis, segment).Get(PriorLossRatios.Assumption);
        var byOrigin = before.ByOrigin.Where(pair => pair.Key != origin).ToDictionary();
        if (origin is not null && ratio is { } given)
            byOrigin[origin] = given;

        var others = origin is null ? ratio : before.IsUnit ? null : before.Others;
        var own = SegmentBases.Own(state.Basis, segment).With(PriorLossRatios.Assumption, new(byOrigin, others));
        return SegmentBases.WithOwn(state.Basis, segment, own);
    }

    // A segment that has a tail of its own does not read the shared chosen tails.
    private static Basis WithTails(ReviewState state, Func<IReadOnlyList<ChosenTail>, IReadOnlyList<ChosenTail>> edit)
    {
        Basis Edited(Basis basis) => basis.With(ChosenTail.Assumption, edit(basis.Get(ChosenTail.Assumption)));

        var segment = state.Segment!.Name;
        var own = SegmentBases.Own(state.Basis, segment);
        return own.Has(TailRules.Tail) ? SegmentBases.WithOwn(state.Basis, segment, Edited(own)) : Edited(state.Basis);
    }

    private static Basis Dated(ReviewState state, Basis basis) => CarriedBasis.Dated(basis, state.Month);

    private static T Own<T>(ReviewState state, T judgement)
        where T : Judgement => judgement with { Segment = state.Segment!.Name, Measure = state.Focus.Measure };

    private static bool IsOwn(ReviewState state, Judgement judgement) => judgement == Own(state, judgement);
}
