using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>How much one calendar month's experience counts.</summary>
/// <param name="Offset">Months from the last whole one: 0 or less.</param>
/// <param name="TrendWeight">Its weight in a slope, which needs a longer base than a level: the half-life is twice as long.</param>
internal readonly record struct MonthWeight(int Offset, double Weight, double TrendWeight);

/// <summary>The weight of each calendar month's experience, up to the <paramref name="Last"/> whole one.</summary>
internal readonly record struct Recency(YearMonth Last, double HalfLife, int? Window, int PhaseIn)
{
    private const double Negligible = 1e-9;

    /// <summary>Null unless the history is seen only in extracts.</summary>
    public ExtractMonths? Extracts { get; init; }

    /// <summary>Null unless the book opens with balances, whose month shows no development.</summary>
    public HistoryStart? History { get; init; }

    public static Recency From(Basis basis, YearMonth last, HistoryStart? history = null) => new(
        last,
        basis.Get(EstimationAssumptions.HalfLife),
        basis.Get(EstimationAssumptions.EstimationWindow),
        basis.Get(EstimationAssumptions.PhaseIn))
    { History = history };

    /// <summary>
    /// The weight in the chain's rates. A month's residual moves the reserve once as experience, and again through the
    /// rates; phasing it in spreads the second effect over several closes.
    /// </summary>
    public MonthWeight Of(YearMonth month)
    {
        var decay = month <= History?.Month ? 0 : Decay(month);
        var share = Math.Min(1, (Last - month + 1.0) / PhaseIn);
        if (Extracts is not null && decay > 0)
        {
            // An extract is as far phased in as the first month that it shows.
            var extract = Extracts.Showing(month);
            (decay, share) = extract is { } shown ? (Decay(shown), Math.Min(1, (double)(Last - Extracts.Before(shown)) / PhaseIn)) : (0, 0);
        }
        return new(month - Last, share * decay, share * Math.Sqrt(decay));
    }

    /// <summary>Months before history starts, and after the last extract, show nothing.</summary>
    public bool Shows(YearMonth month) => (this with { Window = null, HalfLife = 0 }).Of(month).Weight > 0;

    /// <summary>The weight in the counts of reports, which must follow a change in volume at once.</summary>
    public double Decay(YearMonth month)
    {
        var weight = Last - month >= Window ? 0 : HalfLife > 0 ? double.Exp2((month - Last) / HalfLife) : 1;
        return weight < Negligible ? 0 : weight;
    }
}
