using static ClaimsLedger.Reserving.Tests.Ladder;

namespace ClaimsLedger.Reserving.Tests;

public class GlmTests
{
    [Fact]
    public void A_Poisson_table_gets_the_logarithms_of_its_margins_and_their_errors()
    {
        double[] counts = [18, 17, 15, 20, 10, 20, 25, 13, 12];
        var design = Rows(9).Factor("column", ["2", "3"], i => i % 3 - 1).Factor("row", ["2", "3"], i => i / 3 - 1);

        var fit = Fit(GlmFamily.Poisson, design, counts);

        // The columns sum to 63, 40 and 47, and each row to 50.
        Close([Math.Log(21), Math.Log(40 / 63.0), Math.Log(47 / 63.0), 0, 0], fit.Coefficients);
        Close(Math.Sqrt(1 / 63.0 + 1 / 40.0), fit.Table(dispersion: 1)[1].StandardError);
        Close(Math.Sqrt(2 / 50.0), fit.Table(dispersion: 1)[3].StandardError);
        double[] means = [21, 40 / 3.0, 47 / 3.0];
        Close(counts.Select((count, i) => Math.Pow(count - means[i % 3], 2) / means[i % 3]).Sum() / 4, fit.Dispersion());
    }

    [Fact]
    public void A_logit_of_two_groups_gets_the_log_odds_ratio_with_Woolfs_error()
    {
        var fit = Fit(GlmFamily.Binomial, Rows(2).Numeric("treated", i => i), [10 / 40.0, 35 / 50.0], [40, 50]);

        Close([Math.Log(10 / 30.0), Math.Log(35 / 15.0 / (10 / 30.0))], fit.Coefficients);
        Close(Math.Sqrt(1 / 10.0 + 1 / 30.0 + 1 / 35.0 + 1 / 15.0), fit.Table(dispersion: 1)[1].StandardError);
    }

    [Fact]
    public void A_gamma_fit_solves_its_score_equations_on_responses_of_any_size()
    {
        double[] sizes = [0.002, 5e6, 3, 7e4, 0.5, 9e8];

        var fit = Fit(GlmFamily.Gamma, Rows(6).Numeric("x", i => i), sizes);

        var relativeErrors = sizes.Select((size, i) => size / Math.Exp(fit.Coefficients[0] + fit.Coefficients[1] * i) - 1).ToList();
        Assert.Null(fit.Failure);
        Close([0, 0], [relativeErrors.Sum(), relativeErrors.Select((error, i) => error * i).Sum()]);
    }

    [Fact]
    public void An_over_dispersed_Poisson_is_the_chain_ladder_even_with_a_negative_increment()
    {
        (int Origin, int Age, double Paid)[] cells = [(0, 0, 100), (0, 1, -10), (0, 2, 9), (1, 0, 200), (1, 1, 70), (2, 0, 150)];
        var design = Rows(6).Factor("origin", ["2", "3"], i => cells[i].Origin - 1).Factor("age", ["2", "3"], i => cells[i].Age - 1);

        var b = Fit(GlmFamily.Poisson, design, [.. cells.Select(cell => cell.Paid)]).Coefficients;

        // The factors are 360 / 300 and 99 / 90.
        Close([150 * 0.2, 270 * 0.1], [Math.Exp(b[0] + b[2] + b[3]), Math.Exp(b[0] + b[1] + b[4])]);
    }

    [Fact]
    public void An_offset_is_a_known_factor_of_the_mean()
    {
        var model = new Glm("claims", GlmFamily.Poisson, Rows(2).Build()) { Offset = [Math.Log(10), Math.Log(30)] };

        Close(Math.Log((3 + 5) / 40.0), model.Fit([3, 5], [1, 1]).Coefficients[0]);
    }

    [Fact]
    public void An_aliased_term_is_left_out_and_named_with_those_it_repeats()
    {
        var design = Rows(4).Numeric("origin", i => i / 2).Numeric("age", i => i % 2).Numeric("calendar", i => i / 2 + i % 2)
            .Numeric("storm", _ => 0);

        var fit = Fit(GlmFamily.Poisson, design, [2, 6, 4, 12]);

        Close([Math.Log(2), Math.Log(2), Math.Log(3), 0, 0], fit.Coefficients);
        Assert.Equal(
            ["'calendar' cannot be told apart from 'origin', 'age'", "no observation has 'storm'"], fit.Aliased.Select(t => t.InWords));
        Assert.Equal(1, fit.DegreesOfFreedom);
        Assert.Equal(
            "In the model of claims, 'calendar' cannot be told apart from 'origin', 'age', so it is left out.",
            Assert.Single(fit.Notes()).Message);
    }

    [Fact]
    public void A_level_in_which_nothing_happens_is_named_as_unbounded()
    {
        var fit = Fit(GlmFamily.Binomial, Rows(2).Numeric("late", i => i), [0.5, 0], [20, 20]);

        Assert.Contains("'late' has no finite estimate", Assert.Single(fit.Notes()).Message);
        Close([0.5, 0], [fit.Mean(0), fit.Mean(1)]);
    }

    [Fact]
    public void A_penalty_gives_that_level_the_mode_of_its_posterior()
    {
        var model = new Glm("claims", GlmFamily.Binomial, Rows(2).Numeric("late", i => i).Build()) { Penalty = 0.25 };

        var fit = model.Fit([0.5, 0], [20, 20]);

        Assert.Empty(fit.Notes());
        Close([-0.25 * fit.Coefficients[1], 10], [20 * fit.Mean(1), 20 * (fit.Mean(0) + fit.Mean(1))]);
    }

    [Theory]
    [InlineData(new[] { 9.0, 4, -3 }, "The model of claims did not converge: ", "'late'")]
    [InlineData(new[] { 1.0, 1, -5 }, "The model of claims did not converge: ", "cannot reach the average response, -1")]
    public void A_fit_that_has_no_solution_says_why(double[] response, string opening, string cause)
    {
        var failure = Fit(GlmFamily.Poisson, Rows(3).Numeric("late", i => i / 2), response).Failure;

        Assert.StartsWith(opening, failure);
        Assert.Contains(cause, failure);
    }

    private static DesignBuilder<int> Rows(int count) => new([.. Enumerable.Range(0, count)]);

    private static GlmFit Fit(GlmFamily family, DesignBuilder<int> design, double[] response, double[]? weights = null) =>
        new Glm("claims", family, design.Build()).Fit(response, weights ?? [.. response.Select(_ => 1.0)]);
}
