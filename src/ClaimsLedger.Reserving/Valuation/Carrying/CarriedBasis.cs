using ClaimsLedger.Claims;
using static System.FormattableString;

namespace ClaimsLedger.Reserving;

/// <summary>
/// A basis with its judgements moved to the ages of a valuation. Each then names the one triangle that it is for, since what
/// it comes to depends on that triangle's claims.
/// </summary>
internal sealed class CarriedBasis
{
    private readonly Basis judged;
    private readonly List<(MovedTriangle Triangle, Basis Basis, bool IsInUse)> triangles = [];
    private readonly List<string> lapsed = [];

    private CarriedBasis(IReadOnlyList<Portfolio> units, Basis basis, bool withPlainTail)
    {
        (judged, Basis) = (basis, basis);
        if (units.Count == 0)
            return;

        var month = YearMonth.Of(units[0].AsOf);
        var judgedAt = basis.Get(JudgedAt) ?? month;
        foreach (var unit in units)
        {
            var own = SegmentBases.For(basis, unit.Segment);
            var inUse = MeasuresInUse(own);
            foreach (var measure in inUse.Union(JudgementsOf(own).Select(judgement => judgement.Measure).OfType<Measure>()))
                triangles.Add((new MovedTriangle(unit, own, measure, judgedAt), own, inUse.Contains(measure)));
        }

        Carry(ExcludedLink.Assumption, (triangle, link) => triangle.Carry(link), link => (link.Origin, link.Age));
        Carry(ChosenFactor.Assumption, (triangle, factor) => triangle.Carry(factor), factor => factor.Age);
        Carry(ChosenTail.Assumption, CarryTail, _ => 0);
        CarryShared(PatternRules.Diagonals, WithDiagonalsCarried);
        CarryShared(LinkWindow.Assumption, WithWindowCarried);
        if (withPlainTail && judgedAt < month)
            CarryPlainTails();
        KeepTailsBesideOwn();
        Basis = Dated(Basis.Without(JudgedAt), month);
    }

    public static Assumption<YearMonth?> JudgedAt { get; } = Assumption.Month(
        "judgedAt",
        "The valuation month whose ages the exclusions, factors and chosen tails have. At another, they are carried to its ages");

    public Basis Basis { get; private set; }

    /// <summary>The judgements that could not be carried, in words. They are no longer in <see cref="Basis"/>.</summary>
    public IReadOnlyList<string> Lapsed => lapsed;

    /// <summary>For a reserve that was asked for on the basis as it was judged.</summary>
    public IEnumerable<Note> Notes
    {
        get
        {
            if (HasJudgements(Basis) && triangles.Exists(part => part.Triangle.Shift != 0))
            {
                yield return new(
                    NoteCode.JudgementsCarried, $"The judgements of {judged.Get(JudgedAt)} are carried to the ages of this valuation.");
            }

            if (lapsed.Count > 0)
            {
                yield return new(
                    NoteCode.LapsedJudgement, $"No link ratio is left for {Note.List(lapsed, text => text)}, which has no effect.");
            }
        }
    }

    /// <summary>The assumptions whose meaning moves with a triangle's ages.</summary>
    public static IReadOnlyList<Assumption> OfAges =>
        [ExcludedLink.Assumption, ChosenFactor.Assumption, ChosenTail.Assumption, PatternRules.Diagonals, LinkWindow.Assumption];

    /// <param name="units">In the basis's view. A judgement of any other segment is left as it is.</param>
    /// <param name="withPlainTail">A factor given as <c>tail</c> is carried too. Otherwise it is for whichever age is the last.</param>
    public static CarriedBasis To(IReadOnlyList<ReservingData> units, Basis basis, bool withPlainTail = false) =>
        new([.. units.OfType<Portfolio>()], basis, withPlainTail);

    public static bool HasJudgements(Basis basis) => SegmentBases.All(basis).Any(own =>
        JudgementsOf(own).Any() || own.Get(PatternRules.Diagonals).Count > 0 || own.Get(LinkWindow.Assumption)?.ByAge.Count > 0);

    /// <summary>A basis that has judgements and does not say when they were made is taken as of this month.</summary>
    public static Basis Dated(Basis basis, YearMonth month) =>
        HasJudgements(basis) && !basis.Has(JudgedAt) ? basis.With(JudgedAt, month) : basis;

    public static bool IsOfAnotherMonth(Basis basis, DateOnly asOf) => basis.Get(JudgedAt) is { } month && month != YearMonth.Of(asOf);

    private static IEnumerable<Judgement> JudgementsOf(Basis basis) =>
        [.. basis.Get(ExcludedLink.Assumption), .. basis.Get(ChosenFactor.Assumption), .. basis.Get(ChosenTail.Assumption)];

    public static List<Measure> MeasuresInUse(Basis basis)
    {
        var measure = basis.Get(CommonAssumptions.Measure);
        var readers = ReserveBasis.VariantsOf(basis).Where(variant => OfAges.Any(variant.Method.Reads));
        var measures =
            readers.SelectMany(variant => variant.TakesMeasure ? [variant.Measure ?? measure] : new[] { Measure.Paid, Measure.Incurred });
        return [.. measures.DefaultIfEmpty(measure).Distinct().Order()];
    }

    private static string Describe(Judgement judgement)
    {
        var what = judgement switch
        {
            ExcludedLink link => Invariant($"the exclusion {link.Origin}@{link.Age}"),
            ChosenFactor chosen => Invariant($"the factor {chosen.Age}={chosen.Factor:0.####}"),
            _ => "the tail",
        };
        string?[] detail = [judgement.Segment is { } name ? Rejection.Quote(name) : null, judgement.Measure?.Name()];
        return detail.Any(part => part is not null) ? $"{what} ({string.Join(", ", detail.OfType<string>())})" : what;
    }

    // Of the tails that bear on a triangle, only the last was in force.
    private IEnumerable<ChosenTail> CarryTail(MovedTriangle triangle, ChosenTail tail) =>
        ChosenTail.Of(SegmentBases.For(judged, triangle.Segment), triangle.Segment, triangle.Measure) == tail
            ? [triangle.Carry(tail)]
            : [tail];

    private void Carry<T, TKey>(Assumption<IReadOnlyList<T>> list, Func<MovedTriangle, T, IEnumerable<T>> carry, Func<T, TKey> keyOf)
        where T : Judgement
    {
        var (moved, met, found) = (new List<T>(), new List<T>(), new HashSet<T>());
        foreach (var (triangle, own, isInUse) in triangles)
        {
            var bearing = own.Get(list)
                .Where(one => one.BearsOn(triangle.Segment, triangle.Measure) && (isInUse || one.Measure is not null));
            var carried = bearing.Select(one => (From: one, To: carry(triangle, one).ToList())).ToList();
            met.AddRange(carried.Select(one => one.From));
            found.UnionWith(carried.Where(one => one.To.Count > 0).Select(one => one.From));
            var lastOfEach = carried.SelectMany(one => one.To).GroupBy(keyOf, (_, same) => same.Last());
            moved.AddRange(lastOfEach.Select(one => (T)(one with { Segment = triangle.Segment, Measure = triangle.Measure })));
        }

        lapsed.AddRange(met.Distinct().Except(found).Select(Describe));
        var segments = triangles.Select(part => part.Triangle.Segment).Distinct().ToList();
        T[] all = [.. judged.Get(list).Where(one => one.Segment is not null && !segments.Contains(one.Segment)), .. moved];
        Basis = all.Length > 0 ? Basis.With(list, all) : Basis.Without(list);
        foreach (var segment in segments.OfType<string>())
            RemoveOwn(segment, list);
    }

    /// <summary>An assumption that cannot name a triangle is carried once for all those that read it.</summary>
    private void CarryShared(Assumption assumption, Func<Basis, List<MovedTriangle>, Basis> carry)
    {
        var inUse = triangles.Where(part => part.IsInUse).Select(part => part.Triangle).ToList();
        bool HasOwn(MovedTriangle one) => one.Segment is { } segment && SegmentBases.Own(judged, segment).Has(assumption);

        Basis = carry(Basis, [.. inUse.Where(triangle => !HasOwn(triangle))]);
        foreach (var own in inUse.Where(HasOwn).GroupBy(triangle => triangle.Segment!))
            Basis = SegmentBases.WithOwn(Basis, own.Key, carry(SegmentBases.Own(Basis, own.Key), [.. own]));
    }

    private Basis WithWindowCarried(Basis basis, List<MovedTriangle> served)
    {
        if (served.Count == 0 || basis.Get(LinkWindow.Assumption) is not { ByAge.Count: > 0 } window)
            return basis;

        var lost = window.ByAge.Where(own => served.TrueForAll(triangle => triangle.AgeOfWindow(own.Age) is null));
        lapsed.AddRange(lost.Select(own => Invariant($"the number of periods {own.Age}={own.Count}")));
        return basis.With(LinkWindow.Assumption, MovedTriangle.Carry(window, served));
    }

    private Basis WithDiagonalsCarried(Basis basis, List<MovedTriangle> served)
    {
        var moved = new List<string?>();
        foreach (var diagonal in served.Count == 0 ? [] : basis.Get(PatternRules.Diagonals))
        {
            var months = served.SelectMany(triangle => triangle.LinksOn(diagonal!)).GroupBy(link => link.End).ToList();
            var carried = from month in months
                          from shift in served[0].ShiftsFor((month.Sum(link => link.Early), month.Sum(link => link.Late)))
                          select (month.Key + shift).ToString();
            if (months.Count == 0)
                lapsed.Add($"the excluded diagonal {Rejection.Quote(diagonal)}");
            else
                moved.AddRange(served[0].Shift == 0 ? [diagonal] : carried);
        }

        return served.Count > 0 && basis.Has(PatternRules.Diagonals) ? basis.With(PatternRules.Diagonals, [.. moved.Distinct()]) : basis;
    }

    // A method with two triangles has a tail of its own for the second, which a chosen tail would displace.
    private void CarryPlainTails()
    {
        static bool IsPlain(Basis basis) => basis.Get(TailRules.Tail) is { Factor: not (null or 1) };
        var plain = triangles.FindAll(part => part.IsInUse && IsPlain(part.Basis));
        var readers = plain.SelectMany(part => ReserveBasis.VariantsOf(part.Basis)).Where(variant => variant.Method.Reads(TailRules.Tail));
        if (plain.Count == 0 || !readers.All(variant => variant.TakesMeasure))
            return;

        var tails = from part in plain
                    where ChosenTail.Of(part.Basis, part.Triangle.Segment, part.Triangle.Measure) is null
                    let tail = new ChosenTail(part.Basis.Get(TailRules.Tail)!.Factor!.Value)
                    select part.Triangle.Carry(tail) with { Segment = part.Triangle.Segment, Measure = part.Triangle.Measure };
        Basis = Basis.With(ChosenTail.Assumption, [.. Basis.Get(ChosenTail.Assumption), .. tails]);
        if (IsPlain(Basis))
            Basis = Basis.Without(TailRules.Tail);
        foreach (var segment in plain.Select(part => part.Triangle.Segment).OfType<string>())
            RemoveOwn(segment, TailRules.Tail);
    }

    // A segment's own tail takes the place of the shared chosen tails, so those that were chosen for it must be its own too.
    private void KeepTailsBesideOwn()
    {
        foreach (var segment in triangles.Select(part => part.Triangle.Segment).OfType<string>().Distinct())
        {
            var own = SegmentBases.Own(Basis, segment);
            var tails = Basis.Get(ChosenTail.Assumption).ToLookup(tail => tail.Segment == segment);
            if (!own.Has(TailRules.Tail) || !tails.Contains(true))
                continue;

            var shared = Basis.With(ChosenTail.Assumption, [.. tails[false]]);
            Basis = SegmentBases.WithOwn(shared, segment, own.With(ChosenTail.Assumption, [.. tails[true]]));
        }
    }

    private void RemoveOwn(string segment, Assumption assumption)
    {
        var own = SegmentBases.Own(Basis, segment);
        if (own.Has(assumption))
            Basis = SegmentBases.WithOwn(Basis, segment, own.Without(assumption));
    }
}
