using ClaimsLedger.Claims;
using ClaimsLedger.Testing;
using static ClaimsLedger.Files.Tests.Sample;

namespace ClaimsLedger.Files.Tests;

/// <summary>Claim files as their publishers gave them. The expected totals come with the reference data.</summary>
public sealed class PublishedExtractTests
{
    [Theory]
    [InlineData("ausautoBI8999.csv", "{'columns':{'paid':'AggClaim'}}", 22_036, 0, "845459954.88")]
    [InlineData("fremarine.csv", "{'extractDate':'2006-06-30','ignore':['ClaimRecourse']}", 1_274, 173, "27527.50")]
    [InlineData("cascsim_claimdata.csv", "{'extractDate':'2016-12-31','ignore':['totalLoss','LAE']}", 10_030, 135, "5609645.07")]
    public void Each_gives_its_published_totals(string name, string map, long claims, long open, string paid)
    {
        var content = File.ReadAllBytes(Checkout.ReferenceData($"extracts/{name}"));
        var report = With([(name, content)], Map(map), skip: false, files => FileImport.Check(files).WithoutLedger());
        var totals = Assert.Single(report.Totals);
        Assert.True(Money.TryParse(paid, out var expected));
        Assert.Equal((claims, open, 0, expected), (totals.Claims, totals.Open, totals.Held, decimal.Round(totals.Paid, 2)));
        report.Notes.Says("no-paid-development", name);
    }
}
