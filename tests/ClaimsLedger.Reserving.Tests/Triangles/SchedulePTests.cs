using System.Text.Json.Nodes;
using ClaimsLedger.Files;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Reserving.Tests;

public class SchedulePTests
{
    private static readonly Lazy<Book> CommercialAuto = new(() => Read("comauto", "C"));
    private static readonly Lazy<Book> WorkersCompensation = new(() => Read("wkcomp", "D"));

    [Theory]
    [InlineData("comauto")]
    [InlineData("wkcomp")]
    public void Mack_is_Rs_for_every_company_that_R_can_fit(string line)
    {
        var expected = JsonNode.Parse(File.ReadAllText(Checkout.ReferenceData($"schedule-p/{line}-mack.json")))!;
        var book = (line == "comauto" ? CommercialAuto : WorkersCompensation).Value;
        var results = ReserveAnalysis.Instance.RunBySegment(book, Ladder.Basis("mack"), TestContext.Current.CancellationToken)
            .Segments.ToDictionary(outcome => outcome.Segment);

        Assert.Equal((int)expected["companies"]!, results.Count);
        Assert.NotEmpty(expected["mack"]!.AsObject());
        foreach (var (company, figures) in expected["mack"]!.AsObject())
        {
            var total = Assert.IsType<ReserveResult>(results[company].Result).Total;
            Ladder.Close((double)figures!["reserve"]!, total.Reserve);
            Ladder.Close((double)figures["standardError"]!, total.StandardError);
        }
    }

    [Theory]
    [InlineData("chain-ladder", 0.95)]
    [InlineData("mack", 0.95)]
    [InlineData("mack measure=incurred sigmaRule=log-linear", 0.95)]
    [InlineData("munich", 0.95)]
    [InlineData("cape-cod", 0.8)]
    [InlineData("bootstrap simulations=50", 0.95)]
    [InlineData("mack tail=best", 0.8)]
    public void Every_company_gets_a_reserve_or_a_reason(string settings, double leastShare)
    {
        Checkout.ReferenceData("schedule-p");
        var outcomes = new[] { CommercialAuto.Value, WorkersCompensation.Value }
            .SelectMany(book => ReserveAnalysis.Instance.RunBySegment(book, Ladder.Basis(settings)).Segments).ToList();

        // Writing a result fails on any figure in it that is not finite.
        Assert.Equal(290, outcomes.Select(ResultJson.ToObject).Count(json => (json["total"]?["reserve"] ?? json["error"]) is not null));
        Assert.DoesNotContain(outcomes, outcome => outcome.Error?.Code == "no-finite-result");
        Assert.InRange(outcomes.Count(outcome => outcome.Error is null), leastShare * 290, 290);
    }

    private static Book Read(string line, string suffix)
    {
        using var file = InputFile.Open(Checkout.ReferenceData($"schedule-p/{line}_pos.csv"));
        var columns = new Dictionary<string, string>
        {
            ["segment"] = "GRCODE",
            ["origin"] = "AccidentYear",
            ["development"] = line == "comauto" ? "DevelopmentLag" : "DevelopmentYear",
            ["paid"] = $"CumPaidLoss_{suffix}",
            ["incurred"] = $"IncurLoss_{suffix}",
            ["exposure"] = $"EarnedPremNet_{suffix}",
        };
        return TriangleFiles.Read([new(file)], new() { Columns = columns }, new Selection { AsOf = new DateOnly(1997, 12, 31) });
    }
}
