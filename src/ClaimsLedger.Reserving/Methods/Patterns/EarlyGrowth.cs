using MathNet.Numerics.RootFinding;

namespace ClaimsLedger.Reserving;

/// <summary>
/// How an origin's cells grow while its losses are still occurring: evenly over its period, and each after an exponential delay.
/// With a long delay they grow with the square of time, and with a short one in step with it until the period ends.
/// </summary>
/// <param name="PeriodMonths">The length of the origin period.</param>
internal sealed record EarlyGrowth(int PeriodMonths, double MeanDelayMonths)
{
    private const double ShortestDelay = 0.01, LongestDelay = 1_000;

    /// <summary>With the delay that gives the factor between two ages, or comes nearest to it.</summary>
    public static EarlyGrowth Giving(double factor, int fromAge, int toAge, int periodMonths)
    {
        double Excess(double delay)
        {
            var growth = new EarlyGrowth(periodMonths, delay);
            return growth.By(toAge) / growth.By(fromAge) - factor;
        }

        var delay = Excess(ShortestDelay) >= 0 ? ShortestDelay
            : Excess(LongestDelay) > 0 ? Bisection.FindRoot(Excess, ShortestDelay, LongestDelay, accuracy: 1e-6)
            : LongestDelay;
        return new(periodMonths, delay);
    }

    /// <summary>Of the growth between two ages, the share that comes in the last <paramref name="months"/>.</summary>
    public double ShareOfLast(double months, int fromAge, int toAge) => (By(toAge) - By(toAge - months)) / (By(toAge) - By(fromAge));

    /// <summary>In months' worth of losses.</summary>
    private double By(double age)
    {
        var exposed = Math.Min(age, PeriodMonths);
        var stillToCome = MeanDelayMonths * (Math.Exp((exposed - age) / MeanDelayMonths) - Math.Exp(-age / MeanDelayMonths));
        return exposed - stillToCome;
    }
}
