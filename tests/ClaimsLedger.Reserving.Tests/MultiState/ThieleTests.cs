namespace ClaimsLedger.Reserving.Tests;

public sealed class ThieleTests
{
    private const double V = 0.99;
    private static readonly MonthDiscount AtMonthEnd = new(V, V);

    [Fact]
    public void An_annuity_certain_has_its_closed_form_and_no_variance()
    {
        var value = Solve(60, _ => [new Step(Outcome.Of(0, 1, payment: 100))], AtMonthEnd);

        Ladder.Close(100 * V * (1 - Math.Pow(V, 60)) / (1 - V), value.Mean);
        Assert.Equal(0, value.Variance, 1e-6);
    }

    [Fact]
    public void A_pension_until_a_constant_hazard_has_the_moments_of_the_geometric_distribution()
    {
        const double q = 0.1;

        var value = Solve(600, _ => [new Step(Outcome.Of(0, 1 - q, 1), Outcome.Of(1, q, 1)), Step.Idle(1)], MonthDiscount.None);

        Ladder.Close([1 / q, (1 - q) / (q * q), (1 - q) * (2 - q) / (q * q * q)], [value.Mean, value.Variance, value.Third]);
    }

    [Fact]
    public void A_discounted_lump_sum_has_the_moments_of_a_whole_life_assurance()
    {
        const double q = 0.05;
        static double Raw(int power) => Math.Pow(1000 * V, power) * q / (1 - (1 - q) * Math.Pow(V, power));

        var value = Solve(900, _ => [new Step(Outcome.Of(0, 1 - q), Outcome.Of(1, q, 1000)), Step.Idle(1)], AtMonthEnd);

        Ladder.Close(Central(Raw(1), Raw(2), Raw(3)), [value.Mean, value.Variance, value.Third]);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_moments_are_those_of_every_path_of_a_small_chain(bool proportional)
    {
        const int States = 3, Horizon = 7;
        var random = new Random(3);
        double[] pension = [10, 4, 0], terminal = [50, 20, 0];
        var rules = new (double Probability, double Payment, double Growth)[Horizon, States][];
        for (var age = 0; age < Horizon; age++)
        {
            for (var from = 0; from < States; from++)
            {
                double[] odds = [.. pension.Select(_ => random.NextDouble())];
                var (paid, self) = (pension[from], from);
                rules[age, from] =
                [
                    .. odds.Select((odd, to) =>
                        (odd / odds.Sum(), paid + (to == self ? 0 : random.Next(-30, 90)), proportional ? 2 * random.NextDouble() : 1)),
                ];
            }
        }

        IEnumerable<(double Probability, double Value)> Paths(int age, int state) => age == Horizon
            ? [(1, terminal[state])]
            : rules[age, state].SelectMany((rule, to) => Paths(age + 1, to)
                .Select(rest => (rule.Probability * rest.Probability, V * (rule.Payment + rule.Growth * rest.Value))));

        Step StepOf(int age, int from) =>
            new([.. rules[age, from].Select((rule, to) => Outcome.Of(to, rule.Probability, rule.Payment, rule.Growth))]);
        Step[][] steps = [.. Enumerable.Range(0, Horizon).Select(age => new[] { StepOf(age, 0), StepOf(age, 1), StepOf(age, 2) })];
        var values = Thiele.Solve(steps, Array.ConvertAll(terminal, value => new Moments(value)), AtMonthEnd);

        for (var state = 0; state < States; state++)
        {
            var paths = Paths(0, state).ToList();
            double Raw(int power) => paths.Sum(path => path.Probability * Math.Pow(path.Value, power));
            Assert.Equal(2187, paths.Count);
            Ladder.Close(Central(Raw(1), Raw(2), Raw(3)), [values[0][state].Mean, values[0][state].Variance, values[0][state].Third]);
        }
    }

    [Fact]
    public void A_blend_of_two_values_has_the_moments_of_their_mixture()
    {
        // A quarter of the time 0 or 8 with even odds, and else 2.
        var value = new Moments(4, 16).Blend(0.25, new Moments(2));

        Ladder.Close(Central(1 + 1.5, 8 + 3, 64 + 6), [value.Mean, value.Variance, value.Third]);
    }

    private static Moments Solve(int horizon, Func<int, Step[]> steps, MonthDiscount discount) =>
        Thiele.Solve([.. Enumerable.Range(0, horizon).Select(steps)], new Moments[steps(0).Length], discount)[0][0];

    private static double[] Central(double first, double second, double third) =>
        [first, second - first * first, third - 3 * first * second + 2 * first * first * first];
}
