namespace ClaimsLedger.Reserving;

/// <summary>One origin period's claims with their value, undiscounted.</summary>
/// <param name="Payments">By months ahead.</param>
internal sealed record ValuedOrigin(OriginClaims Claims, Liability Liability, double[] Payments, Sensitivity Sensitivity)
{
    private readonly LastResult<double, Moments> discounted = new();

    /// <param name="values">Those at this rate of <paramref name="interest"/>.</param>
    public Moments PresentValue(MultiStateModel model, StateValues values, double interest) =>
        discounted.For(interest, _ => Claims.Gather(model, values).Total);
}

/// <summary>
/// Values origin periods on one fit. A period's figures rest only on the fit, the date, the level of the estimates and its own
/// claims. Where none of those has changed since the last valuation, that is still the answer, to the last bit.
/// </summary>
internal sealed class OriginValuer(FittedChain chain)
{
    private readonly PaymentProjection projection = new(chain);
    private volatile Valued? last;

    public ValuedOrigin[] Value(MultiStateModel model, OriginClaims[] periods)
    {
        var origins = Unchanged(model, periods);
        int[] moved = [.. Enumerable.Range(0, periods.Length).Where(period => origins[period] is null)];

        var values = model.ValuesAt(model.AsOf);
        var liabilities = Array.ConvertAll(moved, period => periods[period].Gather(model, values));
        var payments = projection.Of(liabilities);
        var sensitivities = new ParameterError(model, values.Time).SensitivitiesOf(liabilities, payments);
        foreach (var (i, period) in moved.Index())
            origins[period] = new(periods[period], liabilities[i], payments[i], sensitivities[i]);

        ValuedOrigin[] valued = [.. origins.OfType<ValuedOrigin>()];
        last = new(model.AsOf, model.Levels, valued);
        return valued;
    }

    /// <summary>For each period, its last valuation if that still holds.</summary>
    private ValuedOrigin?[] Unchanged(MultiStateModel model, OriginClaims[] periods)
    {
        var origins = new ValuedOrigin?[periods.Length];
        if (last is not { } before || before.AsOf != model.AsOf || !before.Levels.EndAs(model.Levels))
            return origins;
        foreach (var (period, earlier) in before.Origins.Take(periods.Length).Index())
            origins[period] = earlier.Claims.AreSameAs(periods[period]) ? earlier : null;
        return origins;
    }

    private sealed record Valued(DateOnly AsOf, EstimateLevels Levels, ValuedOrigin[] Origins);
}
