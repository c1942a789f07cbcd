using static ClaimsLedger.Reserving.Tests.Ladder;

namespace ClaimsLedger.Reserving.Tests;

/// <summary>
/// Dina (Manolache), "Chain claims reserving methods in non-life insurance", tables 1 to 7. Its triangles are printed in
/// thousands, so the figures to one decimal were calculated from them apart from this library.
/// </summary>
public class PaperTriangleTests
{
    private static readonly Triangle DinaPaid = Paid(
        "117395 175996 182244 186068 188194 189862 191283 | 125201 167999 175092 178779 181796 184375 | "
        + "91956 122609 127445 130586 132214 | 89353 130166 137131 143283 | 76906 116139 121373 | 68839 99361 | 52813");

    private static readonly Triangle DinaIncurred = Incurred(
        "164340 190744 194396 196364 193614 193774 194346 | 170793 186991 188978 185222 187412 187980 | "
        + "127974 142877 138654 138498 139613 | 140038 152466 150187 153796 | 116749 128472 130594 | 102663 117257 | 86776");

    [Fact]
    public void Mack_gives_Dinas_table_5()
    {
        var (paid, incurred) = (Reserve("mack", DinaPaid, DinaIncurred), Reserve("mack measure=incurred", DinaPaid, DinaIncurred));

        AssertToOneDecimal(
            [57_037.5, 7_006.9, 3_853.5, 7_996.6, 101_208.6, 9_973.8],
            [
                paid.Total.Reserve, paid.Total.ProcessError, paid.Total.ParameterError, paid.Total.StandardError,
                incurred.Total.Reserve, incurred.Total.StandardError,
            ]);
        Assert.All(
            new double[] { 0, 734, 902, 1_099, 1_990, 2_030, 6_688 }.Zip(paid.Origins),
            pair => Assert.Equal(pair.First, pair.Second.StandardError!.Value, tolerance: 2));
    }

    [Fact]
    public void Munich_gives_Dinas_table_4()
    {
        var result = Reserve("munich", DinaPaid, DinaIncurred);

        AssertToOneDecimal(
            [81_725.9, 81_725.9, 90_401.7], [result.Total.Reserve, result.Parameter("paidReserve"), result.Parameter("incurredReserve")]);
    }

    [Theory]
    [InlineData("exponential", 1.0048, 0.510, 1.0014, 0.036)]
    [InlineData("sherman", 1.0282, 0.893, 1.0049, 0.340)]
    [InlineData("weibull", 1.0043, 0.860, 1.0008, 0.557)]
    [InlineData("power", 1.0052, 0.494, 1.0014, 0.030)]
    [InlineData("best", 1.0282, 0.893, 1.0008, 0.557)]
    public void Tails_give_Dinas_table_6(string curve, double paid, double paidFit, double incurred, double incurredFit)
    {
        foreach (var (triangle, factor, fit) in new[] { (DinaPaid, paid, paidFit), (DinaIncurred, incurred, incurredFit) })
        {
            var result = Reserve($"chain-ladder tail={curve} tailPeriods=50", triangle);
            Assert.Equal(factor, result.Parameter("tailFactor"), precision: 4);
            Assert.Equal(fit, result.Parameter("tailRSquared"), precision: 3);
        }
    }

    [Fact]
    public void Munich_with_the_best_tail_on_each_side_gives_Dinas_table_7()
    {
        var result = Reserve("munich tail=best tailPeriods=50", DinaPaid, DinaIncurred);

        // The printed paid figure rests on a reserve that is 60 higher, and on a tail that is 0.0001 higher.
        Assert.Equal(110_225, result.Parameter("paidReserve"), tolerance: 200);
        Assert.Equal(91_233, result.Parameter("incurredReserve"), tolerance: 10);
    }

    [Fact]
    public void Mack_gives_Orrs_figures_on_reported_counts()
    {
        var total = Reserve("mack", Reference.Triangle("orr-reported", Measure.Reported)).Total;

        Assert.Equal(973.33, total.Ultimate, precision: 2);
        Assert.Equal(19.265, total.StandardError!.Value, precision: 3);
    }

    // These are R ChainLadder 0.2.21's totals. The peer tests hold every figure to it, where the reference data is there.
    [Theory]
    [InlineData("raa", 52_135.2, 24_920.0, 10_153.3, 26_909.0, 25_182.0)]
    [InlineData("genins", 18_680_855.6, 1_878_291.8, 1_568_532.2, 2_447_094.9, 1_778_967.7)]
    [InlineData("mortgage", 14_546_730.1, 3_168_803.6, 1_965_491.5, 3_728_870.2, 3_105_043.1)]
    [InlineData("mw2008", 2_237_826.1, 89_105.4, 61_734.0, 108_401.4, 81_080.5)]
    [InlineData("mcl-paid", 5_938.2, 845.9, 523.2, 994.6, 927.2)]
    public void Mack_and_the_one_year_error_are_Rs_on_the_papers_triangles(
        string name, double reserve, double process, double parameter, double error, double oneYear)
    {
        var total = Reserve("mack", Reference.Triangle(name)).Total;

        AssertToOneDecimal(
            [reserve, process, parameter, error, oneYear],
            [total.Reserve, total.ProcessError, total.ParameterError, total.StandardError, total.OneYearError]);
    }

    [Fact]
    public void Munich_is_Rs_on_Quarg_and_Macks_triangles()
    {
        var result = Reserve("munich", Reference.Triangle("mcl-paid"), Reference.Triangle("mcl-incurred", Measure.Incurred));

        var paid = (double)result.Total.Paid!.Value;
        AssertToOneDecimal([32_121.5, 32_719.5], [paid + result.Parameter("paidReserve"), paid + result.Parameter("incurredReserve")]);
    }

    [Fact]
    public void The_chain_ladder_gives_the_reserve_on_Berquist_and_Shermans_auto_injury() =>
        Assert.Equal(31_754.43, Reserve("chain-ladder", Reference.Triangle("autobi-paid")).Total.Reserve, precision: 2);

    private static void AssertToOneDecimal(double[] expected, double?[] actual) =>
        Assert.Equal(expected, actual.Select(figure => Math.Round(figure!.Value, 1)));
}
