namespace ClaimsLedger.Reserving;

/// <summary>Step 2: the average payment, incurred movement and case reserve at each age, as shares of the pilot ultimates.</summary>
internal sealed class PilotPatterns
{
    // No age is taken to be so quiet that nothing can happen in it.
    private const double LeastShare = 0.003;

    public PilotPatterns(PaidAndCaseCells cells, PilotUltimates ultimates)
    {
        Payments = SharesOf(cells.Paid.Increment);
        IncurredMoves = SharesOf(cells.Incurred.Increment);
        CaseReserves = SharesOf(cells.Case);
        Paid = Cumulated(Payments);
        PaymentScale = ScaleOf(Payments);
        CaseScale = ScaleOf(CaseReserves);
        var whole = PaymentScale.Sum() + (cells.HasCase ? CaseScale[^1] : PaymentScale[^1]);
        Settled = Array.ConvertAll(Cumulated(PaymentScale), share => share / whole);

        double[] SharesOf(Func<int, int, double?> amountAt)
        {
            var shares = new double[cells.Ages];
            for (var age = 0; age < shares.Length; age++)
            {
                double amounts = 0, sizes = 0;
                foreach (var origin in cells.Live)
                {
                    if (amountAt(origin, age) is { } amount)
                        (amounts, sizes) = (amounts + amount, sizes + ultimates.Sizes[origin]);
                }

                shares[age] = sizes == 0 ? 0 : amounts / sizes;
            }

            return shares;
        }
    }

    /// <summary>p.</summary>
    public double[] Payments { get; }

    /// <summary>d.</summary>
    public double[] IncurredMoves { get; }

    /// <summary>o.</summary>
    public double[] CaseReserves { get; }

    /// <summary>G: the payments so far.</summary>
    public double[] Paid { get; }

    /// <summary>p̃: the size of the payments, smoothed and above zero.</summary>
    public double[] PaymentScale { get; }

    /// <summary>õ: the same for the case reserves.</summary>
    public double[] CaseScale { get; }

    /// <summary>g: how far settlement has come, from 0 to 1.</summary>
    public double[] Settled { get; }

    /// <summary>r: how far it has to go. Before the first age, that is all the way.</summary>
    public double Unsettled(int age) => age < 0 ? 1 : 1 - Settled[age];

    /// <summary>The first two ages are too steep to be averaged with their neighbours.</summary>
    public static double[] Smoothed(double[] shares)
    {
        double Averaged(int age) => (shares[age - 1] + 2 * shares[age] + shares[Math.Min(age + 1, shares.Length - 1)]) / 4;
        return [.. shares.Select((share, age) => age < 2 ? share : Averaged(age))];
    }

    public static double[] Cumulated(double[] shares)
    {
        var sum = 0.0;
        return Array.ConvertAll(shares, share => sum += share);
    }

    private static double[] ScaleOf(double[] shares) =>
        Array.ConvertAll(Smoothed(Array.ConvertAll(shares, Math.Abs)), share => share + LeastShare);
}
