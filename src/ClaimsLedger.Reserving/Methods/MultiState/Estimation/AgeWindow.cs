namespace ClaimsLedger.Reserving;

/// <summary>The weights of the ages from <paramref name="First"/> on in the rates of one age.</summary>
internal readonly record struct AgeWindow(int First, double[] Weights, double Bandwidth)
{
    public double Sum(ReadOnlySpan<double> byAge)
    {
        var sum = 0.0;
        for (var i = 0; i < Weights.Length; i++)
            sum += Weights[i] * byAge[First + i];
        return sum;
    }

    /// <summary>Most transitions are seen at few ages, so only those are visited.</summary>
    public PowerSums Sum(Transition transition) =>
        PowerSums.Weighted(transition.Sums, transition.AgesSeen(First, Weights.Length), Weights, First);
}
