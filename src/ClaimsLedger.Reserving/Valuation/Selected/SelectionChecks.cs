using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>A selection that covers nothing would pass unseen in a fit, so selections are checked against the whole book.</summary>
internal static class SelectionChecks
{
    public static bool NamesOrigins(Basis basis) => Selections(basis).Any(selection => selection.Origins is not null)
        || SegmentBases.All(basis).Any(own => own.Get(PriorLossRatios.Assumption).ByOrigin.Count > 0);

    /// <summary>Those of the basis, and those of each segment's own, which then name it.</summary>
    public static IEnumerable<UltimateSelection> Selections(Basis basis) =>
    [
        .. basis.Get(UltimateSelection.Assumption),
        .. from own in basis.Get(SegmentBases.Assumption)
           from selection in own.Value.Get(UltimateSelection.Assumption)
           select selection with { Segment = selection.Segment ?? own.Key },
    ];

    /// <param name="units">What is fitted by itself. A segment in several currencies comes once for each.</param>
    /// <param name="isPartOfSource">Other segments were left out, so what is set for them all may be meant for those.</param>
    /// <exception cref="RefusalException">An origin is unknown, or a selection cannot have its effect.</exception>
    public static void Require(IReadOnlyList<ReservingData> units, Basis basis, bool isPartOfSource)
    {
        RequireLossRatioOrigins(units, basis);
        foreach (var selection in Selections(basis))
        {
            var own = units.Where(unit => selection.BearsOn(unit.Segment)).ToList();
            if (own.Count == 0)
                continue;

            var method = ReserveBasis.MethodOf(SegmentBases.For(basis, selection.Segment));
            if (selection.Segment is not null && method is not SelectedMethod && ReserveBasis.MethodOf(basis) is SelectedMethod)
            {
                throw new RefusalException(
                    RefusalCode.InvalidAssumption,
                    $"[[segments]] gives {Rejection.Quote(selection.Segment)} the method {method.Name}, so its "
                    + "[[selections]] have no effect.");
            }

            if (selection.Ultimate is not null && own.Count > 1)
            {
                throw new RefusalException(
                    RefusalCode.InvalidAssumption,
                    $"The override of origin {Rejection.Quote(selection.Origins![0])} would be given to several segments or currencies. "
                        + "Name its segment, and value one currency.");
            }

            if (selection.Origins is { } origins && (selection.Segment is not null || !isPartOfSource || selection.Ultimate is not null))
                RequireOrigins(UltimateSelection.Assumption, origins, selection.Segment, own, basis);
        }
    }

    /// <summary>A stored selection may name an origin that had not begun by the valuation, but not one of another calendar.</summary>
    /// <exception cref="RefusalException">It would cover nothing at any date.</exception>
    public static void RequireOriginsOfGrain(IEnumerable<UltimateSelection> selections, Basis basis)
    {
        var calendar = TriangleShape.From(basis).OriginCalendar;
        var named = selections.SelectMany(selection => selection.Origins ?? []);
        if (named.FirstOrDefault(label => OriginPeriod.Labelled(label, calendar) is null) is { } stray)
        {
            throw new RefusalException(
                RefusalCode.UnknownOrigin,
                $"The [[selections]] name the origin {Rejection.Quote(stray)}, which this [[grain]] and [[yearEnd]] do not have.");
        }
    }

    /// <summary>
    /// Loss ratios may be set for origins still to come. But where others fall back on a default, a slip would go unseen.
    /// </summary>
    private static void RequireLossRatioOrigins(IReadOnlyList<ReservingData> units, Basis basis)
    {
        foreach (var priors in SegmentBases.All(basis).Select(own => own.Get(PriorLossRatios.Assumption)))
        {
            var strays =
                priors.ByOrigin.Keys.Where(label => OriginPeriod.Labelled(label, TriangleShape.From(basis).OriginCalendar) is null);
            if (priors.Others is not null && units.Count > 0 && strays.ToList() is [_, ..] labels)
                RequireOrigins(PriorLossRatios.Assumption, labels, segment: null, units, basis);
        }
    }

    private static void RequireOrigins(
        Assumption assumption, IEnumerable<string> named, string? segment, IReadOnlyList<ReservingData> units, Basis basis)
    {
        var known = units.SelectMany(unit => OriginPremiums.AxesOf(unit, basis).Origins).Distinct().ToList();
        if (named.Except(known).FirstOrDefault() is { } unknown)
        {
            var data = segment is null ? "the data" : Rejection.Quote(segment);
            throw new RefusalException(
                RefusalCode.UnknownOrigin,
                $"{assumption.Mark} names the origin {Rejection.Quote(unknown)}, which {data} does not have. "
                + $"{Spelling.Advice(unknown, known)}");
        }
    }
}
