using ClaimsLedger.Claims;
using MathNet.Numerics.Distributions;

namespace ClaimsLedger.Reserving.Tests;

/// <summary>Claims from Larsen's model with known parameters, a step a year, with losses from 2001 to 2010.</summary>
internal static class LarsenClaims
{
    public const double Threshold = 20_000, ParetoScale = 15_000, ParetoShape = 0.25;
    public const double Closes = 0.55, Changes = 0.6, Rises = 0.7, Large = 0.1, FullRelease = 0.2, ShareReleased = 0.3, SharePaid = 0.25;
    public const double FirstAmount = 1_500, SmallRise = 1_000, InjuryFactor = 2;

    public static readonly double[] Delays = [0.6, 0.3, 0.1];

    public static DateOnly AsOf { get; } = new(2010, 12, 31);

    /// <summary>With their whole run-off. The attribute <c>kind</c> bears on the amounts, and <c>desk</c> merely repeats it.</summary>
    public static List<ClaimHistory> Simulate(int count, int seed)
    {
        var random = new SeededRandom(seed);
        return [.. Enumerable.Range(0, count).Select(number => Claim(FormattableString.Invariant($"{number}"), random))];
    }

    public static Portfolio Known(IEnumerable<ClaimHistory> claims) =>
        new("all", null, AsOf, claims.Select(c => c.AsOf(AsOf)).OfType<ClaimHistory>());

    /// <summary>What is then paid, of the first <paramref name="retention"/> of each claim.</summary>
    public static double Truth(IEnumerable<ClaimHistory> claims, decimal retention = decimal.MaxValue) =>
        (double)claims.Sum(claim => Math.Min(claim.Latest.Paid, retention) - Math.Min(claim.StateAt(AsOf)?.Paid ?? 0, retention));

    private static ClaimHistory Claim(string id, Random random)
    {
        var loss = new DateOnly(2001 + random.Next(10), 1 + random.Next(12), 15);
        var (date, injury) = (new DateOnly(loss.Year + Categorical.Sample(random, Delays), 12, 20), random.Next(3) == 0);
        var scale = injury ? InjuryFactor : 1;
        var (incurred, paid) = (Gamma.Sample(random, 4, 4 / (scale * FirstAmount)), 0.0);
        List<ClaimState> states = [new(date, ClaimStatus.Open, 0, (decimal)incurred, 0)];
        while (states[^1].Status == ClaimStatus.Open)
        {
            var closes = random.NextDouble() < Closes;
            incurred += random.NextDouble() < Changes ? Change(incurred, scale, random) : 0;
            paid = closes ? incurred : Math.Min(incurred, paid + SharePaid * (incurred - paid));
            var status = closes ? ClaimStatus.Settled : ClaimStatus.Open;
            states.Add(new(states[^1].Date.AddYears(1), status, (decimal)paid, (decimal)incurred - (decimal)paid, 0));
        }

        var attributes = ClaimAttributes.Of(new("kind", injury ? "injury" : "damage"), new("desk", injury ? "b" : "a"));
        return new()
        {
            ClaimId = id,
            LossDate = loss,
            States = [.. states],
            Attributes = [new(date, attributes)],
            LastEventDate = states[^1].Date,
        };
    }

    private static double Change(double incurred, double scale, Random random) =>
        incurred > 0 && random.NextDouble() >= Rises ? -incurred * (random.NextDouble() < FullRelease ? 1 : Beta.Sample(random, 3, 7))
        : random.NextDouble() < Large ? Threshold + ParetoScale * (Math.Pow(random.NextDouble(), -ParetoShape) - 1) / ParetoShape
        : Gamma.Sample(random, 2, 2 / (scale * SmallRise));
}
