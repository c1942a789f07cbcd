namespace ClaimsLedger.Reserving;

/// <summary>Expected payments by month: Thiele's recursion for the mean, with each future month kept apart.</summary>
internal static class PaymentProjection
{
    // The months after all but this share has been paid are gathered into one.
    private const double Negligible = 1e-5;

    /// <summary>For each liability, its payments by months ahead. They add up to its mean.</summary>
    public static double[][] Of(FittedChain chain, IReadOnlyList<Liability> liabilities)
    {
        // A unit's payments in the months after an age, by state. What is open at the horizon is paid the month after.
        double[][] later = [.. chain.States.Select(_ => new double[chain.Horizon + 1])];
        double[][] earlier = [.. chain.States.Select(_ => new double[chain.Horizon + 1])];
        for (var state = 0; state < later.Length; state++)
            later[state][0] = chain.AtHorizon[state];

        double[][] payments = [.. liabilities.Select(liability => new double[liability.FirstPayments.Count + chain.Horizon + 1])];
        for (var age = chain.Horizon; ; age--)
        {
            var months = chain.Horizon + 1 - age;
            for (var i = 0; i < liabilities.Count; i++)
                Pay(payments[i].AsSpan(1), liabilities[i].Sizes[age], later, months);
            if (age == 0)
                break;

            for (var state = 0; state < later.Length; state++)
            {
                var step = chain.Steps[age - 1][state];
                earlier[state][0] = step.Payment;
                Vectors.Combine(earlier[state].AsSpan(1, months), later, step.Flows);
            }

            (later, earlier) = (earlier, later);
        }

        for (var i = 0; i < liabilities.Count; i++)
        {
            Vectors.AddScaled(payments[i], [.. liabilities[i].FirstPayments], 1);
            foreach (var (ahead, sizes) in liabilities[i].Arrivals.Index())
                Pay(payments[i].AsSpan(ahead + 1), sizes, later, chain.Horizon + 1);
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
        while (last > 0 && (allowance -= Math.Abs(payments[last])) >= 0)
            last--;
        return [.. payments[..last], payments[last..].Sum()];
    }
}
