namespace ClaimsLedger.Reserving;

/// <summary>
/// Step 3: how far the cells stray from the pilot patterns. An age with few cells leans on a variance in proportion to its
/// size, so that the last ages, which rule Mack's error, are not taken from one or two cells.
/// </summary>
internal sealed class PilotVariances
{
    // Each is the number of cells that the prior is worth.
    private const double PaidCredibility = 12, IncurredCredibility = 4, OriginCredibility = 8;

    private readonly PaidAndCaseCells cells;
    private readonly PilotUltimates ultimates;

    public PilotVariances(PaidAndCaseCells cells, PilotUltimates ultimates, PilotPatterns patterns)
    {
        (this.cells, this.ultimates) = (cells, ultimates);
        var paidErrors = SquaredErrors(cells.Paid, patterns.Payments);
        var incurredErrors = SquaredErrors(cells.Incurred, patterns.IncurredMoves);
        Payments = ByAge(paidErrors, age => patterns.PaymentScale[age], PaidCredibility);
        IncurredMoves = ByAge(incurredErrors, age => patterns.Unsettled(age - 1), IncurredCredibility);
        Drift = Math.Sqrt(Payments.Sum() / 0.005);
        Noisiness = [.. ultimates.Noisiness.Select((bySize, origin) => bySize * OwnNoise(origin))];

        // The last age is left out: in a triangle it has one cell, which is its own average.
        double OwnNoise(int origin)
        {
            double sum = 0, count = 0;
            for (var age = 0; age < cells.Ages - 1; age++)
            {
                if (paidErrors[age][origin] is { } paid && incurredErrors[age][origin] is { } incurred)
                    (sum, count) = (sum + (paid / Payments[age] + incurred / IncurredMoves[age]) / 2, count + 1);
            }

            return (OriginCredibility + sum) / (OriginCredibility + count);
        }
    }

    /// <summary>vP, by age.</summary>
    public double[] Payments { get; }

    /// <summary>vI, by age.</summary>
    public double[] IncurredMoves { get; }

    /// <summary>s: a book with noisy payments also drifts more in its speed and its case adequacy.</summary>
    public double Drift { get; }

    /// <summary>W by origin, now that its own cells have been seen.</summary>
    public double[] Noisiness { get; }

    private static double[] ByAge(double?[][] errors, Func<int, double> scaleAt, double credibility)
    {
        var sums = Array.ConvertAll(errors, column => column.Sum() ?? 0);
        var freedom = Array.ConvertAll(errors, column => column.Count(error => error is not null) - 1);
        var dispersion = sums.Select((sum, age) => sum / scaleAt(age)).Sum() / Math.Max(freedom.Sum(), 1) + 1e-7;
        return [.. sums.Select((sum, age) => (credibility * dispersion * scaleAt(age) + sum) / (credibility + freedom[age]))];
    }

    /// <summary>By age and then origin. Null where the increment is not seen.</summary>
    private double?[][] SquaredErrors(PaidAndCaseCells.Amounts amounts, double[] pattern)
    {
        var errors = new double?[cells.Ages][];
        for (var age = 0; age < errors.Length; age++)
        {
            errors[age] = new double?[cells.Origins];
            foreach (var origin in cells.Live)
            {
                var error = amounts.Increment(origin, age) / ultimates.Sizes[origin] - pattern[age];
                errors[age][origin] = error * error / ultimates.Noisiness[origin];
            }
        }

        return errors;
    }
}
