using ClaimsLedger.Claims;
using ClaimsLedger.Testing;
using static ClaimsLedger.Reserving.Tests.Ladder;

namespace ClaimsLedger.Reserving.Tests;

/// <summary>What every method that works from numbers of claims promises, whatever the data.</summary>
public class CountMethodContractTests
{
    private static readonly DateOnly AsOf = new(2024, 8, 17);
    private static readonly Book Simulated =
        Book.Of(ClaimFold.FoldAll(new PortfolioSimulator().Claims(1_200)), new Selection { AsOf = AsOf }, AsOf);

    public static TheoryData<string> Methods =>
    [
        "ppci simulations=40 inflationBreaks=2019-06 futureInflation=0.02",
        "ppcf simulations=40 developBeyond=3",
        "claim-counts catastrophes=2020-02-03=0.1,2021@3=0.2",
        "dynamic simulations=40 covariates=region retention=50000",
    ];

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [MemberData(nameof(Methods))]
    public async Task The_basis_of_a_result_reproduces_it_to_the_bit_on_one_thread(string settings)
    {
        var result = ReserveAnalysis.Reserve(Simulated, Basis($"{settings} interest=0.03"), Cancellation);

        var oneThread = new TaskFactory(new ConcurrentExclusiveSchedulerPair().ExclusiveScheduler);
        var again = await oneThread.StartNew(
            () => ReserveAnalysis.Reserve(Simulated, Reserving.Basis.Parse(result.Basis.ToJsonString()), Cancellation), Cancellation);

        Assert.Equal(ResultJson.Serialize(result), ResultJson.Serialize(again));
        Assert.DoesNotContain(result.Notes, note => note.Code is "at-case-estimates" or "unused-assumption");
        Assert.InRange(result.Total.DiscountedReserve!.Value / result.Total.Reserve, 0.85, 0.995);
        Assert.InRange(result.Total.Reserve, result.Total.Quantiles!["0.05"], result.Total.Quantiles["0.95"]);
        IsSound(result);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void It_stops_when_it_is_cancelled(string settings)
    {
        var basis = Basis(settings);

        Assert.ThrowsAny<OperationCanceledException>(
            () => ((SegmentMethod)ReserveBasis.MethodOf(basis)).Estimate(Simulated.Segments[0], basis, new(canceled: true)));
    }

    [Theory]
    [InlineData("ppci simulations=10")]
    [InlineData("ppcf simulations=10")]
    [InlineData("claim-counts")]
    [InlineData("claim-counts fit=least-squares costModel=none")]
    [InlineData("dynamic simulations=10")]
    public void Thin_and_untidy_claims_get_a_sound_result_or_a_refusal_at_any_grain(string settings)
    {
        string[] shapes = ["grain=year", "grain=year developmentGrain=quarter yearEnd=3", "grain=half", "grain=quarter", "grain=month"];
        var fitted = Enumerable.Range(0, 150).Count(seed =>
        {
            var asOf = UntidyClaims.FirstDay.AddDays(20 + seed * 37 % 1300);
            var claims = ClaimFold.FoldAll(UntidyClaims.Events(seed, 1 + seed * 7 % 60));
            return Fits(Book.Of(claims, new Selection { AsOf = asOf }, asOf).Pooled(), Basis($"{settings} {shapes[seed % shapes.Length]}"));
        });

        Assert.InRange(fitted, 75, 150);
    }

    [Theory]
    [InlineData("ppci simulations=10")]
    [InlineData("ppcf simulations=10 developBeyond=2")]
    [InlineData("claim-counts")]
    [InlineData("claim-counts fit=least-squares claimSizes=0,5")]
    public void Triangles_of_any_shape_with_zero_negative_and_missing_cells_get_a_sound_result_or_a_refusal(string settings)
    {
        var fitted = Enumerable.Range(0, 600).Count(seed =>
        {
            var random = new SeededRandom(seed);
            var (origins, ages, extra) = (random.Next(1, 6), random.Next(1, 6), random.Next(3));
            var scale = random.GetItems([0, 1, 1, 1, 50, 100_000], 1)[0];
            return Fits(
                new GivenTriangles(Untidy(Measure.Paid, 900), Untidy(Measure.Reported, 12), Untidy(Measure.Finalised, 4)), Basis(settings));

            Triangle Untidy(Measure measure, int size) => Of(measure, [.. Enumerable.Range(0, origins).Select(origin =>
            {
                var sum = 0m;
                return Enumerable.Range(1, Math.Min(ages, origins - origin + extra))
                    .Select(age => sum += random.Next(5) == 0 ? 0 : scale * (random.Next(age == 1 ? 0 : -size / 4, 2 * size) / age))
                    .Select(cell => random.Next(12) == 0 ? (decimal?)null : cell).ToArray();
            })]);
        });

        Assert.InRange(fitted, 150, 600);
    }

    [Theory]
    [InlineData("ppci")]
    [InlineData("ppcf")]
    [InlineData("claim-counts")]
    public void No_claims_is_a_reserve_of_zero(string method) =>
        Assert.Equal(0, Reserve(method, Paid("0 0 | 0"), Of(Measure.Reported, "0 0 | 0"), Of(Measure.Finalised, "0 0 | 0")).Total.Reserve);

    private static bool Fits(ReservingData data, Basis basis)
    {
        try
        {
            IsSound(((SegmentMethod)ReserveBasis.MethodOf(basis)).Estimate(data, basis, Cancellation));
            return true;
        }
        catch (RefusalException refusal)
        {
            Assert.DoesNotContain("NaN", refusal.Message);
            return false;
        }
    }

    private static void IsSound(ReserveResult result)
    {
        // JSON has no NaN or infinity, so one anywhere in the figures or the parameters fails here.
        Assert.NotEmpty(ResultJson.Serialize(result));
        var cells = result.Exhibits().SelectMany(exhibit => exhibit.Rows).SelectMany(row => row);
        Assert.DoesNotContain(cells.OfType<double>(), cell => !double.IsFinite(cell));
        Assert.True(double.IsFinite(result.Distribution?.Quantile(0.995) ?? 0));
        Close(result.Total.Reserve, result.Origins.Sum(origin => origin.Reserve));
        foreach (var origin in result.Origins)
        {
            Close(
                origin.Reserve,
                result.ExpectedPayments.Where(payment => payment.Origin.Label == origin.Origin).Sum(payment => payment.Amount),
                1e-8);
        }
    }
}
