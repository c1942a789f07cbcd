using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>A pattern that is fitted on the sum of the segments, and then given to each as its benchmark.</summary>
internal static class GroupPattern
{
    public static bool IsAsked(ReservingMethod method, Basis basis) =>
        method.Reads(TriangleDevelopment.OfGroup) && basis.Get(TriangleDevelopment.OfGroup) is true;

    /// <exception cref="RefusalException">One segment was chosen out of its group, or the group has no pattern.</exception>
    public static BenchmarkPattern Fit(Book book, ClaimView view, Basis basis)
    {
        if (basis.Has(BenchmarkPattern.Assumption))
            throw new RefusalException(RefusalCode.InvalidAssumption, "Give [[pattern]] or [[groupPattern]], not both.");
        if (book.Group is null && book.Segment is not null && book.SourceSegments.Count > 1)
        {
            throw new RefusalException(
                RefusalCode.InvalidSelection,
                "[[groupPattern]] is fitted on the segments that are read, and [[segment]] reads only one. Use [[by]] segment.");
        }

        var group = (book with { Segments = book.Group ?? book.Segments }).Through(view).Pooled();
        var development = TriangleDevelopment.Fit(group, basis);
        var triangle = development.Triangle;
        double ToUltimate(int age) => development.FactorToUltimate(age) is > 0 and { } factor ? factor : throw new RefusalException(
            RefusalCode.UndefinedFactor,
            FormattableString.Invariant(
                $"The group has no factor to ultimate from age {triangle.Ages[age]}. Choose one with [[factors]]."));

        return new(triangle.Ages.Select((months, age) => (months, ToUltimate(age))));
    }

    /// <summary>The basis for each segment. The pattern already holds the group's tail, and the factors that were chosen for all.</summary>
    public static Basis Apply(BenchmarkPattern pattern, Basis basis)
    {
        var ofSegments = basis.Get(ChosenFactor.Assumption).Where(factor => factor.Segment is not null);
        return basis.Without(TailRules.Tail).With(ChosenFactor.Assumption, [.. ofSegments]).With(BenchmarkPattern.Assumption, pattern);
    }

    /// <exception cref="RefusalException">The claims are at an earlier date than the group's, whose pattern would be hindsight.</exception>
    public static void RequireSameDate(ReservingData unit, DateOnly? asOf)
    {
        if (unit is Portfolio portfolio && portfolio.AsOf != asOf)
        {
            throw new RefusalException(
                RefusalCode.Hindsight,
                "[[groupPattern]] is fitted at one date, and this analysis values others. Give the group's factors as [[pattern]].");
        }
    }
}
