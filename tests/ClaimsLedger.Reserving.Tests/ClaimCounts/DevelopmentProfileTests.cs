using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using static ClaimsLedger.Reserving.Tests.Ladder;

namespace ClaimsLedger.Reserving.Tests;

public class DevelopmentProfileTests
{
    [Theory]
    [InlineData(0.4, 0.25, 0.6)]
    [InlineData(4, 2, 1)]
    public void During_the_accident_year_the_shares_are_Orrs_alphas(double a, double b, double t)
    {
        var shares = new LossSpell(1, 0, 1).At(new(a, b), t);

        var (ea, eb) = (1 - Math.Exp(-a * t), 1 - Math.Exp(-b * t));
        Close(
            [1 - t, ea / a, a / ((a - b) * b) * eb - ea / (a - b), a * (t / a - ea / (a * a) - eb / ((a - b) * b) + ea / (a * (a - b)))],
            [shares.Unexpired, shares.Unreported, shares.Open, shares.Finalised]);
    }

    [Theory]
    [InlineData(0.4, 0.25, 0)]
    [InlineData(0.3, 0.3, 0)]
    [InlineData(0.3, 0.3000000001, 0)]
    [InlineData(2, 1.6, 0.4)]
    [InlineData(4, 1.6, 0.4)]
    public void A_loss_moves_by_the_exponential_of_the_intensity_matrix_equal_forces_and_voids_included(double a, double b, double c)
    {
        var intensities =
            Matrix<double>.Build.DenseOfArray(new[,] { { -a, a, 0, 0 }, { 0, -b - c, b, c }, { 0, 0, 0, 0 }, { 0, 0, 0, 0 } });
        var series = Enumerable.Range(0, 60).Select(n => (1.5 * intensities).Power(n) / SpecialFunctions.Factorial(n))
            .Aggregate((x, y) => x + y);
        var forces = new Forces(a, b, c);

        var shares = forces.AfterLoss(1.5);

        Close(
            series.Row(0),
            [shares.Unreported, shares.Open, shares.Finalised * forces.SettledShare, shares.Finalised * (1 - forces.SettledShare)]);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(1.4)]
    [InlineData(3)]
    public void An_underwriting_year_is_the_average_of_accident_years_that_start_through_it(double years)
    {
        var forces = new Forces(4, 2);
        var starts = Enumerable.Range(0, 2000).Select(i => new LossSpell(1, 0, 1).At(forces, years - (i + 0.5) / 2000)).ToList();

        var shares = new LossSpell(1, 0, 1, PolicyTerm: 1).At(forces, years);

        Close(starts.Average(s => s.Unexpired), shares.Unexpired, 1e-6);
        Close(starts.Average(s => s.Unreported), shares.Unreported, 1e-6);
        Close(starts.Average(s => s.Open), shares.Open, 1e-6);
    }

    [Fact]
    public void A_catastrophe_adds_its_losses_at_once_and_they_develop_at_their_own_forces()
    {
        // Section 7.2: 40 claims beside the usual 100, two thirds through the year.
        var profile = new DevelopmentProfile([new(100 / 140.0, 0, 1), new(40 / 140.0, 2 / 3.0, 2 / 3.0)], new(4, 2), new(1, 0.5));

        Close(100 * 0.66, 140 * (1 - profile.At(0.66).Unexpired));
        Close(100 * 0.67 + 40, 140 * (1 - profile.At(0.67).Unexpired));
        Close(100 * (1 - Math.Exp(-4)) / 4 * Math.Exp(-4) + 40 * Math.Exp(-4 / 3.0), 140 * profile.At(2).Unreported);

        foreach (var (from, to) in new[] { (0, 0.5), (0.5, 0.75), (0.75, 2), (2, 3) })
        {
            var (start, move) = (profile.At(from), profile.Between(from, to));
            Close(profile.At(to).Open, start.Pending * move.PendingToOpen + start.Open * (1 - move.OpenToFinalised));
            Close(profile.At(to).Pending, start.Pending * (1 - move.PendingToReported));
        }
    }

    [Fact]
    public void Panjers_recursion_is_the_sum_of_convolutions()
    {
        double[] sizes = [0.1, 0.5, 0, 0.4];
        foreach (var (extra, chance) in new (double, Func<int, double>)[]
        {
            (0, n => MathNet.Numerics.Distributions.Poisson.PMF(2, n)),
            (1, n => MathNet.Numerics.Distributions.NegativeBinomial.PMF(4, 2 / 3.0, n)),
        })
        {
            var (expected, convolution) = (new double[200], new double[200]);
            convolution[0] = 1;
            for (var claims = 0; claims < 60; claims++)
            {
                expected = [.. expected.Zip(convolution, (sum, p) => sum + chance(claims) * p)];
                convolution =
                    [.. convolution.Select((_, total) => sizes.Take(total + 1).Select((p, size) => p * convolution[total - size]).Sum())];
            }

            Close(expected, PanjerRecursion.Compound(sizes, claims: 2, extra, points: 200));
        }
    }

    [Fact]
    public void Panjers_recursion_does_not_underflow_on_many_claims()
    {
        var totals = PanjerRecursion.Compound([0, 1], claims: 5000, extraVariance: 0, points: 6000);

        Close(1, totals[5000] / MathNet.Numerics.Distributions.Poisson.PMF(5000, 5000));
    }
}
