namespace ClaimsLedger.Reserving;

/// <summary>The yearly rates that take past amounts to the valuation date, and future ones on from it.</summary>
/// <param name="Uncertainty">The standard error of the yearly force of both, or 0 if the basis gives the past rate.</param>
internal sealed record Inflation(CalendarTrend Trend, double Past, double Future, double Uncertainty)
{
    // A trend beyond these would be compounded for years, and is more often a change of mix or of practice.
    private const double LeastAssumed = -0.05;
    private const double MostAssumed = 0.25;

    /// <summary>A month's future inflation, as a factor.</summary>
    public double Growth { get; } = Math.Pow(1 + Future, 1 / 12.0);

    /// <summary>The part of <see cref="Growth"/> that the past development of estimates does not already hold.</summary>
    public double Excess { get; } = Math.Pow((1 + Future) / (1 + Past), 1 / 12.0);

    /// <summary>The estimated trend was too steep to be used as it is.</summary>
    public bool IsBounded => Uncertainty > 0 && Past != Trend.YearlyRate;

    /// <summary>Unless the basis says otherwise, the past rate is the estimated trend, and it goes on.</summary>
    public static Inflation From(Basis basis, CalendarTrend trend)
    {
        var given = basis.Get(EstimationAssumptions.PastInflation);
        var past = given ?? Math.Clamp(trend.YearlyRate, LeastAssumed, MostAssumed);
        return new(trend, past, basis.Get(EstimationAssumptions.FutureInflation) ?? past, given is null ? trend.StandardError : 0);
    }
}
