namespace ClaimsLedger.Reserving;

/// <summary>
/// The sizes of a liability that are still to pass through each state and age. It is Kolmogorov's forward equation over age alone:
/// when a size passes an age does not matter to its leverage.
/// </summary>
internal sealed class FutureExposure
{
    private readonly FittedChain chain;
    private readonly Liability liability;
    private readonly double[][] leverage;
    private readonly double[] faceValues;
    private readonly double[] beyondData;
    private double[] sizes;
    private double[] next;

    /// <param name="leverage">All nil, by state and age. It is filled in.</param>
    public FutureExposure(FittedChain chain, Liability liability, double[][] leverage)
    {
        (this.chain, this.liability, this.leverage) = (chain, liability, leverage);
        faceValues = Array.ConvertAll(chain.States, chain.Face.Of);
        beyondData = new double[chain.Rates.Length];
        (sizes, next) = (new double[chain.States.Length], new double[chain.States.Length]);
        foreach (var arrivals in liability.Arrivals)
            Vectors.AddScaled(sizes, arrivals, 1);
    }

    /// <summary>Summed over the months: what rests on the face value, for lack of experience.</summary>
    public double AtFaceValue { get; private set; }

    /// <summary>The value of what is still open past the oldest age that has been seen.</summary>
    public double Unseen { get; private set; }

    /// <summary>Takes the sizes through one age. The ages come in order, from 0.</summary>
    public void Pass(int age)
    {
        Vectors.AddScaled(sizes, liability.Sizes[age], 1);
        Array.Clear(next);
        var (steps, credibilities) = (chain.Steps[age], chain.Credibilities[age]);
        for (var state = 0; state < sizes.Length; state++)
        {
            var (size, credibility) = (sizes[state], credibilities[state]);
            if (size == 0)
                continue;
            if (age == chain.OldestAge + 1 && chain.States[state].IsOpen)
                Unseen += size * chain.Values[age][state].Mean;
            AtFaceValue += size * (1 - credibility) * faceValues[state];
            if (state < chain.Rates.Length && age <= chain.OldestAge)
                chain.Rates[state].AddLeverage(leverage[state], age, size * credibility);
            else if (state < chain.Rates.Length)
                beyondData[state] += size * credibility;
            foreach (var flow in steps[state].Flows)
                next[flow.To] += size * flow.Closing;
        }

        (sizes, next) = (next, sizes);
    }

    /// <summary>After the last age: the leverage of a past residual, by state and age. That of the reports comes last, by delay.</summary>
    public double[][] Finish()
    {
        foreach (var (state, beyond) in beyondData.Index())
            chain.Rates[state].AddLeverage(leverage[state], chain.OldestAge + 1, beyond);
        foreach (var (delay, claims) in liability.ByDelay.Index())
            chain.Reports!.AddLeverage(leverage[^1], delay, claims);
        return leverage;
    }
}
