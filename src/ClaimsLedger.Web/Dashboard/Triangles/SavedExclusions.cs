using ClaimsLedger.Reserving;

namespace ClaimsLedger.Web;

/// <summary>The live basis's exclusions on the triangle that a page shows, and the trial basis that adds the page's own.</summary>
public sealed class SavedExclusions
{
    private readonly Basis live;
    private readonly Basis shown;
    private readonly string? segment;

    /// <param name="live">At the ages of the page.</param>
    /// <param name="shown">The measure and the shape of the page's triangle.</param>
    internal SavedExclusions(Basis live, Basis shown, string? segment) => (this.live, this.shown, this.segment) = (live, shown, segment);

    /// <summary>With every segment in scope, those of any one of them.</summary>
    internal IReadOnlyList<ExcludedLink> Links => field ??=
    [
        .. from name in live.Get(SegmentBases.Assumption).Keys.Prepend<string?>(null)
           let own = name is null ? live : SegmentBases.Own(live, name)
           where HasShapeOfLive && (name is not null || segment is null || !SegmentBases.Own(live, segment).Has(ExcludedLink.Assumption))
           from link in own.Get(ExcludedLink.Assumption)
           let named = link with { Segment = link.Segment ?? name }
           where named.BearsOn(segment ?? named.Segment, Measure)
           select named,
    ];

    /// <summary>Those that bear on the whole of what is shown, as the assumption takes them.</summary>
    internal IEnumerable<string> OfThisTriangle =>
        Links.Where(link => link.BearsOn(segment, Measure)).Select(link => FormattableString.Invariant($"{link.Origin}@{link.Age}"));

    private Measure Measure => shown.Get(TriangleAnalysis.Measure);

    private bool HasShapeOfLive => TriangleShape.From(live) == TriangleShape.From(shown);

    internal string? Describe(string origin, int age)
    {
        var own = Links.Where(link => link.Origin == origin && link.Age == age)
            .Select(link => $"The live basis excludes it for {link.Segment ?? "every segment"}. {link.Reason}".TrimEnd());
        return string.Join(' ', own) is [_, ..] words ? words : null;
    }

    /// <summary>
    /// The live basis with the page's exclusions added. Where it develops no triangle, it becomes the chain ladder on this one.
    /// </summary>
    /// <returns>Null if it has judgements that would be lost, since they are of another shape of triangle.</returns>
    internal Basis? Trial(Place place)
    {
        var isJudged = CarriedBasis.HasJudgements(live) || live.Has(UltimateSelection.Assumption) || live.Has(SegmentBases.Assumption);
        if (isJudged && !HasShapeOfLive)
            return null;

        var scoped = new ScopedBasis(live.Without(TriangleShape.Assumptions).With(shown.Only(TriangleShape.Assumptions)), segment);
        var added = Basis.Default.With(ExcludedLink.Assumption.Name, place[ExcludedLink.Assumption.Name]).Get(ExcludedLink.Assumption)
            .Select(link => link with { Segment = segment, Measure = Measure });
        var own = scoped.Shown.With(ExcludedLink.Assumption, [.. scoped.Shown.Get(ExcludedLink.Assumption), .. added]);
        if (!ReserveBasis.MethodOf(own).Reads(ExcludedLink.Assumption))
        {
            // The triangle of all the segments is their sum, so its ratios are those of the pooled fit.
            own = own.With(ReserveBasis.Method, "chain-ladder").With(CommonAssumptions.Measure, Measure);
            own = segment is null && !isJudged ? own.With(CommonAssumptions.Pooled, true) : own;
        }

        var trial = scoped.With(own);
        return place.Scope.Selection.AsOf is { } date ? CarriedBasis.Dated(trial, Claims.YearMonth.Of(date)) : trial;
    }
}
