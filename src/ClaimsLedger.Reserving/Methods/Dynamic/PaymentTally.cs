using MathNet.Numerics.Statistics;

namespace ClaimsLedger.Reserving;

/// <summary>The payments of a block of simulations, on one side of the reinsurance, by origin and by period.</summary>
internal sealed class PaymentTally(ReinsuranceBasis side, int origins, int periods)
{
    private readonly double[] thisRun = new double[origins];

    /// <summary>Summed over the runs. The first period after the valuation is 1.</summary>
    public double[,] Payments { get; } = new double[origins, periods + 1];

    /// <summary>Summed over the runs.</summary>
    public double[] OnUnreported { get; } = new double[origins];

    public RunningStatistics[] Reserves { get; } = [.. Enumerable.Range(0, origins).Select(_ => new RunningStatistics())];

    public void Pay(int origin, int period, double gross, double kept, bool unreported)
    {
        var amount = side switch { ReinsuranceBasis.Gross => gross, ReinsuranceBasis.Net => kept, _ => gross - kept };
        thisRun[origin] += amount;
        Payments[origin, period] += amount;
        if (unreported)
            OnUnreported[origin] += amount;
    }

    /// <returns>The run's total reserve.</returns>
    public double EndRun()
    {
        var total = 0.0;
        for (var origin = 0; origin < origins; origin++)
        {
            total += thisRun[origin];
            Reserves[origin].Push(thisRun[origin]);
        }

        Array.Clear(thisRun);
        return total;
    }
}
