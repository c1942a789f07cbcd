using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>A method in a back-test, perhaps on another triangle than its usual one: <c>chain-ladder:incurred</c>.</summary>
internal sealed record MethodChoice(SegmentMethod Method, Measure? Measure = null)
{
    public string Name => Measure is { } measure ? $"{Method.Name}:{measure.Name()}" : Method.Name;

    private bool TakesMeasure => Method.Reads(CommonAssumptions.Measure);

    /// <summary>Every method, and the incurred chain ladder unless the basis chooses the measure.</summary>
    public static IReadOnlyList<MethodChoice> All(Basis basis) =>
    [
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
    public static MethodChoice Parse(string name)
    {
        var parts = name.Split(':', 2);
        var method = ReservingMethods.Named(parts[0]) as SegmentMethod ?? throw new RefusalException(
            RefusalCode.UnknownMethod, "compare only chooses among the other methods. Leave it out to have them all.");
        var choice = new MethodChoice(method);
        return parts switch
        {
            [_] => choice,
            [_, "paid"] when choice.TakesMeasure => choice with { Measure = Reserving.Measure.Paid },
            [_, "incurred"] when choice.TakesMeasure => choice with { Measure = Reserving.Measure.Incurred },
            _ => throw new RefusalException(
                RefusalCode.UnknownMethod,
                $"{Rejection.Quote(name)} is no method. Only one that takes [[measure]] may end in :paid or :incurred."),
        };
    }

    /// <summary>A method that refuses the basis is not to stop the others. It gives its reason when it is tried.</summary>
    public DataNeeds Needs(Basis basis)
    {
        try
        {
            return Method.Needs(basis);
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
        basis = basis.With(ReserveBasis.Method, Method.Name);
        if (Measure is { } measure)
            basis = basis.With(CommonAssumptions.Measure, measure);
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
