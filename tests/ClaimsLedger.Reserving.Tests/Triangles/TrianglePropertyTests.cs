using ClaimsLedger.Claims;
using ClaimsLedger.Testing;
using static ClaimsLedger.Reserving.Tests.Ladder;

namespace ClaimsLedger.Reserving.Tests;

/// <summary>What holds on any triangle, tried on seeded random ones.</summary>
public class TrianglePropertyTests
{
    private static readonly string[] Extras =
    [
        "interest=0.03", "measure=incurred interest=0.03", "tail=1.07", "tail=best measure=incurred", "tail=weibull sigmaRule=log-linear",
        "average=simple lastPeriods=3", "average=regression", "dropHigh=true dropLow=true", "exclude=2002@12:odd excludeDiagonal=2004",
        "factors=24=1.3 process=poisson", "process=poisson decay=0.5 lossTrend=0.04 lossRatio=0.7",
    ];

    public static TheoryData<string> Methods =>
    [
        .. Ladder.Methods.Where(method => method is not CompareMethod).Select(method => method.Name),
        "paid-and-case", "expected-loss", "clark",
    ];

    [Theory]
    [MemberData(nameof(Methods))]
    public void Scaling_the_triangles_scales_the_result(string method)
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var (settings, scale) = ($"{method} simulations=50 tail=1.03 interest=0.02", seed % 2 == 0 ? 1024m : 0.001m);
            var (one, scaled) = (Run(settings, Tidy(seed, 1), 1), Run(settings, Tidy(seed, scale), scale));

            foreach (var (before, after) in one.Origins.Append(one.Total).Zip(scaled.Origins.Append(scaled.Total)))
            {
                Close(
                    [before.Reserve, before.DiscountedReserve!.Value, before.StandardError ?? 0, before.OneYearError ?? 0],
                    new[] { after.Reserve, after.DiscountedReserve, after.StandardError ?? 0, after.OneYearError ?? 0 }.Select(
                        x => x / (double)scale),
                    relative: 1e-7);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Any_triangle_gives_a_refusal_or_finite_figures_that_add_up_and_that_its_basis_reproduces(string method)
    {
        var results = 0;
        for (var seed = 0; seed < 220; seed++)
        {
            var triangles = seed % 4 == 0 ? Tidy(seed, 1) : Untidy(seed);
            ReserveResult result;
            try
            {
                result = Run($"{method} {(method == "bootstrap" ? "simulations=40 " : "")}{Extras[seed % Extras.Length]}", triangles, 1);
            }
            catch (RefusalException refusal)
            {
                Assert.NotEqual("no-finite-result", refusal.Code);
                continue;
            }

            results++;
            Assert.DoesNotContain(
                result.Exhibits().SelectMany(e => e.Rows).SelectMany(row => row), cell => cell is double x && !double.IsFinite(x));
            Assert.All(
                result.Origins,
                o => Close(o.Reserve, result.ExpectedPayments.Where(p => p.Origin.Label == o.Origin).Sum(p => p.Amount), 1e-7));
            Assert.False(result.Total.OneYearError > result.Total.StandardError * (1 + 1e-9) && method == "mack");

            var again = Reserve(Reserving.Basis.Parse(result.Basis.ToJsonString()), triangles);
            Assert.Equal(ResultJson.Serialize(result with { Notes = [] }), ResultJson.Serialize(again with { Notes = [] }));
        }

        // Few untidy triangles rise and level off, as a growth curve must.
        Assert.InRange(results, method == "clark" ? 50 : 60, 219);
    }

    [Fact]
    public void Increments_and_totals_round_trip()
    {
        for (var seed = 0; seed < 50; seed++)
        {
            var triangle = Tidy(seed, 0.01m)[1];
            Assert.Equal(triangle.Values, (triangle with { Values = triangle.Increments() }).Cumulated().Values);
            Assert.Equal(triangle.Values, triangle.Cumulated().Increments());
        }
    }

    [Fact]
    public void Regraining_conserves_totals_and_gives_what_the_claims_give_at_that_grain()
    {
        var random = new SeededRandom(5);
        var grains = Enum.GetValues<Grain>();
        for (var seed = 0; seed < 60; seed++)
        {
            var claims = ClaimFold.FoldAll(UntidyClaims.Events(seed, claims: 25));
            var asOf = (YearMonth.Of(UntidyClaims.FirstDay) + random.Next(12, 50)).LastDay;
            var movements = Book.Of(claims, new Selection { AsOf = asOf }, asOf).Pooled().AsPortfolio("This test").Movements;
            var grain = random.Next(grains.Length);
            var shape = new TriangleShape(grains[grain], grains[random.Next(grain + 1)], YearEnd: random.Next(1, 13));

            var regrained = new TriangleShape(Grain.Month, Grain.Month).Build(movements, Measure.Paid, asOf).Regrain(shape);

            var direct = shape.Build(movements, Measure.Paid, asOf);
            Assert.Equal(movements.Total.Paid, regrained.Values.Sum(row => row[^1]));
            Assert.Equal(direct.Origins, regrained.Origins);
            Assert.Equal(direct.Ages, regrained.Ages);
            Assert.Equal(direct.Values, regrained.Values);
        }
    }

    [Fact]
    public void Cutting_back_gives_the_triangle_of_that_date()
    {
        var whole = new GivenTriangles(Paid("1 2 3 | 4 5 6 | 7 8 9"));

        var cut = whole.CutAt(new DateOnly(2003, 6, 30));

        Assert.Equal([[1, 2], [4]], cut.Triangles[0].Values);
        Assert.Equal(new DateOnly(2002, 12, 31), cut.AsOf);
        Assert.Equal([[1, 2, 3], [4, 5], [7]], whole.CutBack(2).Triangles[0].Values);
    }

    private static ReserveResult Run(string settings, Triangle[] triangles, decimal scale) => Reserve(
        Basis(settings).With(
            ExposureTable.Assumption,
            new ExposureTable([.. triangles[0].Origins.Select(origin => new OriginExposure(origin, 3000 * scale))])),
        triangles);

    private static Triangle[] Tidy(int seed, decimal scale)
    {
        var random = new SeededRandom(seed);
        var size = random.Next(5, 11);
        var paid = Of(Measure.Paid, Rows(size, size, age => scale * random.Next(500, 1000) / (1 << age))).Cumulated();
        var outstanding = Of(Measure.Outstanding, Rows(size, size, age => scale * random.Next(500, 1000) / (1 << age)));
        return [paid, TriangleArithmetic.Combine(Measure.Incurred, paid, outstanding, (a, b) => a + b)!];
    }

    /// <summary>Any shape, full of zeros, gaps, repeats and falls.</summary>
    private static Triangle[] Untidy(int seed)
    {
        var random = new SeededRandom(seed);
        var (origins, ages) = (random.Next(1, 8), random.Next(1, 8));
        decimal?[] cells = [0, 0, null, 100, 100, -100, 0.01m, 250, 700, 1200, 1e9m];
        decimal? Cell(int _) => cells[random.Next(cells.Length)];
        return [Of(Measure.Paid, Rows(origins, ages, Cell)), Of(Measure.Incurred, Rows(origins, ages, Cell))];
    }

    private static decimal?[][] Rows(int origins, int ages, Func<int, decimal?> cell) =>
        [.. Enumerable.Range(0, origins).Select(origin => Enumerable.Range(0, Math.Min(ages, origins - origin)).Select(cell).ToArray())];
}
