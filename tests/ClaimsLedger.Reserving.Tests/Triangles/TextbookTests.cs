using ClaimsLedger.Files;
using ClaimsLedger.Testing;
using static ClaimsLedger.Reserving.Tests.Ladder;

namespace ClaimsLedger.Reserving.Tests;

/// <summary>
/// Friedland, "Estimating Unpaid Claims Using Basic Techniques" (2010), and Clark, CAS Forum (Fall 2003). Friedland rounds her factors to
/// three decimals, which moves a total by up to 0.1%.
/// </summary>
public class TextbookTests
{
    [Fact]
    public void Expected_claims_are_Friedlands()
    {
        var latest = Run("friedland_auto_bi_insurer", "expected-loss lossRatio=0.8").Origins[^1];

        Close([49_600_000, 48_850_000], [latest.Ultimate, latest.Reserve]);
    }

    [Fact]
    public void Cape_Cod_on_level_premium_is_Friedlands()
    {
        var result = Run(
            "friedland_xyz_auto_bi",
            "cape-cod measure=incurred onLevel=whole-years lossTrend=0.0342 lawChanges=2006=-0.1066666667,2007=-0.25 "
            + "rateChanges=1999=0.02,2000=0.02,2001=0.02,2002=0.02,2003=0.05,2004=0.075,2005=0.15,2006=0.1,2007=-0.2,2008=-0.2 "
            + """pattern={"12":2.551,"24":1.512,"36":1.196,"48":1.085,"60":1.064,"72":1.013,"84":1.003,"96":1}""");

        Assert.All(result.Column("expectedLosses", "onLevelLossRatio"), ratio => Close(0.708, ratio, 5e-4));
        Close(504_300, result.Total.Ultimate, 1e-4);
    }

    [Fact]
    public void Restated_case_reserves_are_Berquist_and_Shermans()
    {
        const string Settings = "berquist-sherman severityTrend=0.15 average=simple";
        Measure[] measures = [Measure.Paid, Measure.Incurred, Measure.Reported, Measure.Finalised];
        var malpractice = Array.ConvertAll(measures, measure => Reference.Triangle($"medmal-{measure.Name()}", measure));
        var result = Reserve(Settings, malpractice);
        var rounded = result.Column("factors", "toUltimate").Select(factor => Math.Round(factor!.Value, 2));

        Assert.Equal(3_793_504, (double)result.Parameters["restated"]!["values"]![0]![0]!, tolerance: 0.5);
        Assert.Equal([7.46, 1.91, 1.24, 0.93, 1.00, 0.94, 0.98], rounded, (a, b) => Math.Abs(a - b) < 0.011);
        Close(521_181_558, result.Total.Ultimate, 1e-3);
        Close(837_595_383, Reserve("chain-ladder measure=incurred average=simple", malpractice).Total.Ultimate, 1e-3);
    }

    [Fact]
    public void Restated_payments_are_those_of_R_ChainLadder()
    {
        var result = Reserve(
            "berquist-sherman",
            Reference.Triangle("autobi-paid"),
            Reference.Triangle("autobi-reported", Measure.Reported),
            Reference.Triangle("autobi-finalised", Measure.Finalised));

        Close(
            [1432.94, 1747.78, 1989.14, 2250.06, 2587.44, 2293.67, 2719.49, 2801],
            result.Parameters["restated"]!["values"]!.AsArray().Select(row => (double?)row![0]),
            5e-6);
    }

    [Theory]
    [InlineData("maxAge=240", 1.434294, 48.6249, 28_987_633, 4_885_707.0)]
    [InlineData("growthCurve=weibull", 1.296906, 48.88453, 21_214_761, null)]
    [InlineData("maxAge=240 clarkForm=cape-cod", 1.447634, 48.0205, 29_707_484, 3_422_547.0)]
    public void Growth_curves_are_Clarks(string settings, double omega, double theta, double reserve, double? error)
    {
        // Clark prints 2,182,708 for the first origin at 48 months, where Taylor and Ashe have 2,218,270.
        var taylorAshe = Reference.Triangle("genins");
        decimal?[] first = [.. taylorAshe.Values[0].Select((cell, age) => age == 3 ? 2_182_708 : cell)];
        var printed = taylorAshe with { Values = [first, .. taylorAshe.Values.Skip(1)] };

        var result = Reserve(Basis($"clark {settings}").With(ExposureTable.Assumption, Published.ClarksPremium), printed);

        Close([omega, theta, reserve], [result.Parameter("omega"), result.Parameter("theta"), (double?)result.Total.Reserve], 5e-6);
        Close(reserve, result.CashFlows.Sum(flow => flow.Amount), 5e-6);
        if (error is { } printedError)
            Close(printedError, result.Total.StandardError, 5e-6);
        if (settings.EndsWith("cape-cod", StringComparison.Ordinal))
            Close(0.5978, result.Parameter("expectedLossRatio"), 5e-5);
    }

    private static ReserveResult Run(string name, string settings)
    {
        using var file = InputFile.Open(Checkout.ReferenceData($"triangles/{name}.csv"));
        return ReserveAnalysis.Reserve(TriangleFiles.Read([new(file)], new(), Selection.All), Basis(settings));
    }
}
