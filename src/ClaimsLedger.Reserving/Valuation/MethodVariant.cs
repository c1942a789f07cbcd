using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>A method, perhaps on another triangle than its usual one: <c>chain-ladder:incurred</c>.</summary>
internal record MethodVariant(ReservingMethod Method, Measure? Measure = null)
{
    public string Name => Measure is { } measure ? $"{Method.Name}:{measure.Name()}" : Method.Name;

    public bool TakesMeasure => Method.Reads(CommonAssumptions.Measure);

    /// <exception cref="RefusalException">It names no method, or a measure that the method cannot take.</exception>
    public static MethodVariant Named(string name)
    {
        var parts = name.Split(':', 2);
        var variant = new MethodVariant(ReservingMethods.Named(parts[0]));
        return parts switch
        {
            [_] => variant,
            [_, "paid"] when variant.TakesMeasure => variant with { Measure = Reserving.Measure.Paid },
            [_, "incurred"] when variant.TakesMeasure => variant with { Measure = Reserving.Measure.Incurred },
            _ => throw new RefusalException(
                RefusalCode.UnknownMethod,
                $"{Rejection.Quote(name)} is no method. Only one that takes [[measure]] may end in :paid or :incurred."),
        };
    }

    /// <summary>This method, on the rest of a basis.</summary>
    public Basis On(Basis basis)
    {
        var own = basis.With(ReserveBasis.Method, Method.Name);
        return Measure is { } measure ? own.With(CommonAssumptions.Measure, measure) : own;
    }
}
