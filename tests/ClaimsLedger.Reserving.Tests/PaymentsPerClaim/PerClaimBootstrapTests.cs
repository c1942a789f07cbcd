using MathNet.Numerics.Distributions;
using static ClaimsLedger.Reserving.Tests.Ladder;

namespace ClaimsLedger.Reserving.Tests;

public class PerClaimBootstrapTests
{
    [Fact]
    public void With_known_counts_and_inflation_the_errors_of_ppci_are_those_of_the_closed_form()
    {
        var result = Reserve(
            "ppci pastInflation=0 simulations=20000",
            Paid("520 800 900 | 470 790 | 510"),
            Of(Measure.Reported, "100 100 100 | 100 100 | 100"));

        // The levels are 5, 3 and 1. The second is from 200 claims and is needed for 100, and the third the reverse.
        var dispersion = ((20 * 20 + 30 * 30 + 10 * 10) / 500.0 + (20 * 20 + 20 * 20) / 300.0) / 3;
        Close(dispersion, result.Parameter("dispersion"));
        Close(Math.Sqrt(dispersion * (3 * 100 + 1 * 200)), result.Total.ProcessError, 0.03);
        Close(Math.Sqrt(dispersion * (3 * 100 * 100 / 200.0 + 1 * 200 * 200 / 100.0)), result.Total.ParameterError, 0.03);
        Assert.Equal(500, result.Total.Mean!.Value, 4 * result.Parameter("simulationError"));
    }

    [Fact]
    public void With_exact_payments_the_errors_of_ppci_are_those_of_the_number_of_claims()
    {
        var result = Reserve(
            "ppci pastInflation=0 simulations=20000", Paid("600 960 | 700 1120 | 650"), Of(Measure.Reported, "100 120 | 100 140 | 100"));

        // Of each 100, 30 more are reported, give or take 10, so the variance is 200. Each claim has 3 still to pay.
        Close(3 * Math.Sqrt(200), result.Total.ProcessError, 0.03);
        Close(3 * Math.Sqrt(200 / 2), result.Total.ParameterError, 0.03);
    }

    [Theory]
    [InlineData("ppcf", 1)]
    [InlineData("ppci", 1000)]
    [InlineData("ppcf", 1000)]
    public void The_standard_error_is_the_size_of_the_actual_errors(string method, double dispersion)
    {
        var random = new SeededRandom(3);
        var trials = Enumerable.Range(0, 200).Select(_ =>
        {
            var (triangles, truth) = Simulate(method, dispersion, random);
            var total = Reserve($"{method} simulations=60 lateOperationalTime=1", triangles).Total;
            return (Error: total.Reserve - truth, Claimed: total.StandardError!.Value);
        }).ToList();

        // With 200 trials, the root mean square error is itself known to about 5%.
        Assert.InRange(Math.Sqrt(trials.Sum(t => t.Claimed * t.Claimed) / trials.Sum(t => t.Error * t.Error)), 0.85, 1.18);
    }

    private static (Triangle[] Triangles, double Reserve) Simulate(string method, double dispersion, Random random)
    {
        const int Size = 7;
        var (paid, reported, finalised) = (new decimal?[Size][], new decimal?[Size][], new decimal?[Size][]);
        var reserve = 0.0;
        for (var origin = 0; origin < Size; origin++)
        {
            var (reports, closures, payments) = (new int[Size + 1], new int[Size + 1], new double[Size + 1]);
            for (var age = 1; age <= Size; age++)
            {
                reports[age] = reports[age - 1] + (age == 1 ? 300 : Poisson.Sample(random, reports[age - 1] * 0.5 / Math.Pow(2, age - 2)));
                closures[age] = closures[age - 1] + Binomial.Sample(random, 0.35, reports[age] - closures[age - 1]);
            }

            for (var age = 1; age <= Size; age++)
            {
                var time = (closures[age - 1] + closures[age]) / 2.0 / reports[Size];
                var mean = method == "ppci" ? reports[Size] * 100.0 / age : (closures[age] - closures[age - 1]) * 100 * Math.Exp(time);
                payments[age] = payments[age - 1] + Gamma.Sample(random, mean / dispersion, 1 / dispersion);
            }

            var known = Size - origin;
            paid[origin] = [.. payments[1..(known + 1)].Select(amount => (decimal?)amount)];
            reported[origin] = [.. reports[1..(known + 1)].Select(count => (decimal?)count)];
            finalised[origin] = [.. closures[1..(known + 1)].Select(count => (decimal?)count)];
            reserve += payments[Size] - payments[known];
        }

        return ([Of(Measure.Paid, paid), Of(Measure.Reported, reported), Of(Measure.Finalised, finalised)], reserve);
    }
}
