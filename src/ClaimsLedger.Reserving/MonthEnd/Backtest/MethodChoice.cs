using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>A method in a back-test or a report.</summary>
internal sealed record MethodChoice(ReservingMethod Method, Measure? Measure = null) : MethodVariant(Method, Measure)
{
    /// <summary>Every method, and the incurred chain ladder unless the basis chooses the measure.</summary>
    public static IReadOnlyList<MethodChoice> All(Basis basis) =>
    [
        .. ReservingMethods.All.Where(method => method is SelectedMethod && basis.Has(UltimateSelection.Assumption))
            .Select(method => new MethodChoice(method)),
        .. ReservingMethods.OfSegments.SelectMany(method =>
            method is ChainLadderMethod && !basis.Has(CommonAssumptions.Measure)
                ? [new(method), new(method, Reserving.Measure.Incurred)]
                : (MethodChoice[])[new(method)]),
    ];

    /// <summary>The methods that the basis lists, if it lists any.</summary>
    /// <exception cref="RefusalException">One of them is unknown.</exception>
    public static IReadOnlyList<MethodChoice>? Named(Basis basis) =>
        basis.Get(BacktestAnalysis.Methods) is [_, ..] names ? [.. names.Distinct().Select(name => Parse(name!))] : null;

    /// <exception cref="RefusalException">It names no method, or a measure that the method cannot take.</exception>
    public static MethodChoice Parse(string name) => MethodVariant.Named(name) is { Method: not CompareMethod } variant
        ? new(variant.Method, variant.Measure)
        : throw new RefusalException(
            RefusalCode.UnknownMethod, "compare only chooses among the other methods. Leave it out to have them all.");

    /// <summary>A method that refuses the basis is not to stop the others. It gives its reason when it is tried.</summary>
    public DataNeeds Needs(Basis basis)
    {
        try
        {
            return ReserveBasis.Needs(On(basis));
        }
        catch (RefusalException)
        {
            return DataNeeds.EveryClaim;
        }
    }

    /// <summary>The reserve, and each segment's forecast.</summary>
    /// <exception cref="RefusalException">It cannot be fitted, or does not forecast <paramref name="wanted"/>.</exception>
    public (ReserveResult Total, Forecast[] Segments) Value(Book book, Basis basis, Measure wanted, CancellationToken cancellation)
    {
        basis = On(basis);
        var valuer = new Valuer(book, basis);
        var segments = valuer.UnitsOf(book);
        var needsEstimates = Measure == Reserving.Measure.Incurred || Method is MunichMethod;
        if (needsEstimates && segments.All(segment => segment is Portfolio claims && HasNoEstimates(claims)))
            throw new RefusalException(RefusalCode.NoCaseEstimates, "There are no case estimates, so incurred is the same as paid.");

        var outcomes = valuer.FitEach(segments, cancellation);
        if (outcomes.Select(outcome => outcome.Error).Distinct().ToList() is [{ } sameForAll])
            throw sameForAll.ToRefusal();
        var total = valuer.Total(segments, outcomes, book.AsOf);
        if (wanted == Reserving.Measure.Paid ? total.Total.Paid is null : !TakesMeasure)
            throw new RefusalException(RefusalCode.OtherMeasure, $"On this basis it does not forecast the {wanted.Name()} triangle.");
        return (total, [.. segments.Zip(outcomes, (segment, outcome) => new Forecast(segment, basis, outcome.Result as ReserveResult))]);
    }

    private static bool HasNoEstimates(Portfolio portfolio) => portfolio.Movements.Cells.Values.All(cell => cell.Outstanding == 0);
}
