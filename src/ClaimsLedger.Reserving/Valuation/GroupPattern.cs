using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>A pattern that is fitted on the sum of the segments, and then given to each as its benchmark.</summary>
internal static class GroupPattern
{
    public static bool IsAsked(ReservingMethod method, Basis basis) =>
        method.Reads(TriangleDevelopment.OfGroup) && basis.Get(TriangleDevelopment.OfGroup) is true;

    /// <exception cref="RefusalException">One segment was chosen out of its group, or the group has no pattern.</exception>
    /// <param name="asOf">The date of the claims that it is for, since a later pattern would be hindsight.</param>
    public static BenchmarkPattern Fit(Book book, DateOnly? asOf, ClaimView view, Basis basis)
    {
        if (basis.Has(BenchmarkPattern.Assumption))
            throw new RefusalException(RefusalCode.InvalidAssumption, "Give [[pattern]] or [[groupPattern]], not both.");
        if (book.Group is null && book.Segment is not null && book.SourceSegments.Count > 1)
        {
            throw new RefusalException(
                RefusalCode.InvalidSelection,
                "[[groupPattern]] is fitted on the segments that are read, and [[segment]] reads only one. Use [[by]] segment.");
        }

        var group = book.GroupAt?.Invoke(YearMonth.Of(asOf!.Value), view) ?? book.WholeGroup().Through(view).Pooled();
        if (group is Portfolio claims && claims.AsOf != asOf)
        {
            throw new RefusalException(
                RefusalCode.Hindsight, "[[groupPattern]] is not known at this date. Give the group's factors as [[pattern]].");
        }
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
}
