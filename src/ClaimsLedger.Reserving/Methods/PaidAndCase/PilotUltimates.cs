using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// Step 1: a rough ultimate S for each origin, by Benktander on a Cape Cod of its neighbours. The model works in shares of
/// it, so that origins of any size can be compared.
/// </summary>
internal sealed class PilotUltimates
{
    private const double NeighbourWeight = 0.6;

    /// <exception cref="RefusalException">The claims are nothing, or less, on average.</exception>
    public PilotUltimates(PaidAndCaseCells cells)
    {
        int[] origins = [.. Enumerable.Range(0, cells.Origins)];
        var byAge = SharesIncurred(cells);
        var developed = Array.ConvertAll(origins, i => byAge[cells.Incurred.LatestAge(i)]);
        var latest = Array.ConvertAll(origins, i => Math.Max(0, Math.Max(cells.Incurred.Latest(i), cells.Paid.Latest(i))));
        var rough = Array.ConvertAll(origins, Benktander);
        var mean = rough.Average();
        if (!(mean > 0))
            throw new RefusalException(RefusalCode.NoClaims, "No origin's latest amount is above zero, so paid-and-case has no scale.");

        Sizes = Array.ConvertAll(rough, size => Math.Max(size, 0.01 * mean));
        Noisiness = Array.ConvertAll(Sizes, size => Math.Pow(mean / size, 0.75));
        var logRatios = Array.ConvertAll(origins, i => Math.Log(cells.Premium(i) / Sizes[i]));
        var centre = cells.Live.Average(i => logRatios[i]);
        Levels = Array.ConvertAll(logRatios, ratio => ratio - centre);
        var steps = cells.Live.Zip(cells.Live.Skip(1), (older, younger) => Math.Pow(Levels[younger] - Levels[older], 2));
        LevelVariance = 0.005 + steps.DefaultIfEmpty().Average();

        double Benktander(int i)
        {
            var toCome = 1 - developed[i];
            return toCome > 0 ? latest[i] + toCome * (latest[i] + toCome * CapeCod(i)) : latest[i] / developed[i];
        }

        double CapeCod(int i)
        {
            double losses = 0, usedPremium = 0;
            foreach (var k in origins)
            {
                var weight = Math.Pow(NeighbourWeight, Math.Abs(i - k));
                losses += weight * latest[k];
                usedPremium += weight * cells.Premium(k) * developed[k];
            }

            return cells.Premium(i) * losses / usedPremium;
        }
    }

    /// <summary>S.</summary>
    public double[] Sizes { get; }

    /// <summary>W: the variance of an origin's shares beside that of the average origin. A small origin's are noisier.</summary>
    public double[] Noisiness { get; }

    /// <summary>μ: by how much its premium expects an origin to exceed its pilot ultimate.</summary>
    public double[] Levels { get; }

    /// <summary>v: how far the loss ratio moves from one origin to the next.</summary>
    public double LevelVariance { get; }

    /// <summary>H: the share that the incurred chain ladder expects by each age, kept within reason.</summary>
    private static double[] SharesIncurred(PaidAndCaseCells cells)
    {
        var shares = new double[cells.Ages];
        shares[^1] = 1;
        for (var age = cells.Ages - 2; age >= 0; age--)
        {
            double opening = 0, closing = 0;
            foreach (var origin in cells.Live)
            {
                if (cells.Incurred[origin, age] is { } from && cells.Incurred[origin, age + 1] is { } to)
                    (opening, closing) = (opening + from, closing + to);
            }

            var factor = opening > 0 && closing > 0 ? closing / opening : 1;
            shares[age] = Math.Clamp(shares[age + 1] / factor, 0.02, 2);
        }

        return shares;
    }
}
