using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>A development factor that the reserve rests on.</summary>
/// <param name="Age">In months. At a triangle's last, the factor is the tail.</param>
/// <param name="Average">Of the link ratios that are used.</param>
/// <param name="Judgements">What was excluded or chosen at this age, and why.</param>
public sealed record ReportedFactor(
    string? Segment, Measure Measure, int Age, double? Average, double? Factor, double? ToUltimate, string? Judgements)
{
    /// <summary>Of each triangle that a method of the basis develops.</summary>
    internal static IReadOnlyList<ReportedFactor> Of(Book book, Basis basis)
    {
        var valuer = new Valuer(book, basis);
        return
        [
            .. from unit in valuer.UnitsOf(book)
               let own = valuer.For(unit)
               from measure in MeasuresDeveloped(unit, own.Basis)
               from factor in FactorsOf(unit, own, measure)
               select factor,
        ];
    }

    internal static Exhibit Table(IReadOnlyList<ReportedFactor> factors) => Exhibit.Of(
        "Development factors", factors,
        ("segment", CellKind.Text, row => row.Segment),
        ("triangle", CellKind.Text, row => row.Measure.Name()),
        ("age", CellKind.Count, row => row.Age),
        ("average", CellKind.Number, row => row.Average),
        ("factor", CellKind.Number, row => row.Factor),
        ("toUltimate", CellKind.Number, row => row.ToUltimate),
        ("judgements", CellKind.Text, row => row.Judgements));

    // A selection's methods for other segments, and the one that only lends it an error, add nothing to this reserve.
    private static IEnumerable<Measure> MeasuresDeveloped(ReservingData unit, Basis basis)
    {
        var weighed = from selection in basis.Get(UltimateSelection.Assumption)
                      where selection.BearsOn(unit.Segment)
                      from weight in selection.Weights ?? new Dictionary<string, double>()
                      where weight.Value > 0
                      select MethodVariant.Named(weight.Key);
        var variants = ReserveBasis.MethodOf(basis) is SelectedMethod ? weighed : ReserveBasis.VariantsOf(basis);
        return variants.Where(variant => variant.TakesMeasure && variant.Method.Reads(ChosenFactor.Assumption))
            .Select(variant => variant.Measure ?? basis.Get(CommonAssumptions.Measure)).Distinct().Order();
    }

    private static List<ReportedFactor> FactorsOf(ReservingData unit, Valuer valuer, Measure measure)
    {
        try
        {
            var basis = valuer.WithGroupPattern(unit, valuer.Basis.With(CommonAssumptions.Measure, measure));
            var development = TriangleDevelopment.Fit(unit, basis, measure, TailRules.From(basis));
            var (pattern, tail) = (development.Pattern, development.Tail.Factor);
            var ofTail = $"Tail. {ChosenTail.Of(basis, unit.Segment, measure)?.Reason}".TrimEnd();
            return
            [
                .. pattern.Steps.Select((step, column) => new ReportedFactor(
                    unit.Segment,
                    measure,
                    step.Age,
                    step.Average,
                    step.Factor,
                    development.FactorToUltimate(column),
                    JudgementsAt(pattern, step))),
                new(unit.Segment, measure, pattern.Triangle.Ages[^1], null, tail, tail, ofTail),
            ];
        }
        catch (RefusalException)
        {
            // The reserve's own notes say why the segment has no pattern.
            return [];
        }
    }

    private static string? JudgementsAt(DevelopmentPattern pattern, DevelopmentStep step)
    {
        static string Said(string what, string? reason) => reason is null ? what : $"{what}: {reason}";
        var excluded = from link in step.Links
                       where link.LeftOut is LinkOmission.Excluded or LinkOmission.ExcludedDiagonal
                       let origin = pattern.Triangle.Origins[link.Origin]
                       let reason = pattern.Rules.Excluded.FirstOrDefault(one => one.Origin == origin && one.Age == step.Age)?.Reason
                       select Said($"{origin} excluded", reason);
        List<string> all = [.. step.Source == FactorSource.Chosen ? [Said("Chosen", step.Reason)] : Array.Empty<string>(), .. excluded];
        return all.Count == 0 ? null : string.Join("; ", all);
    }
}
