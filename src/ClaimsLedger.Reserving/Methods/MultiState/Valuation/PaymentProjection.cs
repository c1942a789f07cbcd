namespace ClaimsLedger.Reserving;

/// <summary>Expected payments by month: Thiele's recursion for the mean, with each future month kept apart.</summary>
internal sealed class PaymentProjection(FittedChain chain)
{
    // The months after all but this share has been paid are gathered into one.
    private const double Negligible = 1e-5;

    private bool hasServed;
    private List<double[][]>? keptUnits;

    /// <summary>For each liability, its payments by months ahead. They add up to its mean.</summary>
    public double[][] Of(IReadOnlyList<Liability> liabilities)
    {
        double[][] payments = [.. liabilities.Select(liability => new double[liability.FirstPayments.Count + chain.Horizon + 1])];
        double[][] fromReport = [];
        foreach (var (ahead, perUnit) in UnitPayments().Index())
        {
            for (var i = 0; i < liabilities.Count; i++)
                Pay(payments[i].AsSpan(1), liabilities[i].Sizes[chain.Horizon - ahead], perUnit, ahead + 1);
            fromReport = perUnit;
        }

        for (var i = 0; i < liabilities.Count; i++)
        {
            Vectors.AddScaled(payments[i], [.. liabilities[i].FirstPayments], 1);
            foreach (var (ahead, sizes) in liabilities[i].Arrivals.Index())
                Pay(payments[i].AsSpan(ahead + 1), sizes, fromReport, chain.Horizon + 1);
        }

        return Array.ConvertAll(payments, Trimmed);
    }

    private static void Pay(Span<double> payments, double[]? sizes, double[][] perUnit, int months)
    {
        for (var state = 0; state < sizes?.Length; state++)
        {
            if (sizes[state] != 0)
                Vectors.AddScaled(payments, perUnit[state].AsSpan(0, months), sizes[state]);
        }
    }

    private static double[] Trimmed(double[] payments)
    {
        var allowance = Negligible * payments.Sum(Math.Abs);
        var last = payments.Length - 1;
        for (; last > 0 && Math.Abs(payments[last]) <= allowance; last--)
            allowance -= Math.Abs(payments[last]);
        return [.. payments[..last], payments[last..].Sum()];
    }

    // They take megabytes, so they are kept only for a fit that serves again, as a live one does.
    private IEnumerable<double[][]> UnitPayments()
    {
        if (hasServed)
            return keptUnits ??= [.. BackFromHorizon().Select((units, ahead) => Array.ConvertAll(units, unit => unit[..(ahead + 1)]))];
        hasServed = true;
        return BackFromHorizon();
    }

    /// <summary>For each age down to 0, a unit's payments in the months after it, by state. Each is good until the next.</summary>
    private IEnumerable<double[][]> BackFromHorizon()
    {
        double[][] later = [.. chain.States.Select(_ => new double[chain.Horizon + 1])];
        double[][] earlier = [.. chain.States.Select(_ => new double[chain.Horizon + 1])];

        // What is open at the horizon is paid the month after.
        for (var state = 0; state < later.Length; state++)
            later[state][0] = chain.AtHorizon[state];
        yield return later;

        for (var age = chain.Horizon - 1; age >= 0; age--)
        {
            for (var state = 0; state < later.Length; state++)
            {
                var step = chain.Steps[age][state];
                earlier[state][0] = step.Payment;
                Vectors.Combine(earlier[state].AsSpan(1, chain.Horizon - age), later, step.Flows);
            }

            (later, earlier) = (earlier, later);
            yield return later;
        }
    }
}
