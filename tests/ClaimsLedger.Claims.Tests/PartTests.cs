using ClaimsLedger.Testing;

namespace ClaimsLedger.Claims.Tests;

public class PartTests
{
    private const string Opened = "2020-01-01 occurred|2020-01-02 reported|";

    [Theory]
    [InlineData(
        "case-estimate-changed outstanding=900 costType=indemnity|case-estimate-changed outstanding=100 costType=expense", "Open 0 1000")]
    [InlineData("case-estimate-changed outstanding=900 costType=indemnity|paid amount=50 costType=expense", "Open 50 900")]
    [InlineData(
        "case-estimate-changed outstanding=900 part=A|case-estimate-changed outstanding=30 part=B|paid amount=50 part=B", "Open 50 900")]
    [InlineData("paid amount=70 part=A|paid amount=20 part=B|case-estimate-changed incurred=100 part=B", "Open 90 80")]
    [InlineData(
        "case-estimate-changed outstanding=9 part=A|case-estimate-changed outstanding=3 part=B|settled amount=8 part=A", "Open 8 3")]
    [InlineData("paid amount=1 part=A|paid amount=1 part=B|settled part=A|voided part=B", "Settled 2 0")]
    [InlineData("paid amount=1 part=A|paid amount=1 part=B|voided part=A|voided part=B", "Voided 2 0")]
    [InlineData("case-estimate-changed outstanding=9 part=A|case-estimate-changed outstanding=3 part=B costType=x|settled", "Settled 0 0")]
    [InlineData("case-estimate-changed outstanding=5|paid amount=1 part=A|settled part=A", "Open 1 5")]
    [InlineData("paid amount=1 part=A|settled part=A|reopened outstanding=4 part=A costType=x", "Open 1 4")]
    [InlineData("paid amount=1 part=A|settled part=A|paid amount=2 part=B", "Settled 3 0")]
    public void Each_part_and_cost_type_has_its_own_estimate_and_the_claim_closes_with_its_last_part(string events, string end)
    {
        var dated = events.Split('|').Select((line, day) => $"2020-02-1{day} {line}");

        var claim = ClaimScript.History("A", (Opened + string.Join('|', dated)).Split('|'));

        Assert.Equal(end, FormattableString.Invariant($"{claim.Latest.Status} {claim.Latest.Paid} {claim.Latest.Outstanding}"));
        Assert.Equal(claim.Latest.Incurred, claim.LatestAccounts().Sum(account => account.Paid + account.Outstanding));
    }

    [Fact]
    public void The_new_fields_come_back_from_json_and_only_a_part_or_a_cost_type_is_content()
    {
        const string Json =
            """{"eventId":"1","claimId":"A","type":"paid","date":"2020-01-01","amount":5,"part":2,"costType":"fee","opening":true}""";
        var payment = EventJson.Parse(Json).Event!;

        Assert.Equal(("2", "fee", true), (payment.Part, payment.CostType, payment.IsOpening));
        Assert.Equal(payment, EventJson.Parse(EventJson.ToJson(payment)).Event);
        Assert.True(payment.IsRepeatedBy(payment with { IsOpening = false }));
        Assert.False(payment.IsRepeatedBy(payment with { CostType = null }));
    }

    [Theory]
    [InlineData("occurred", "part")]
    [InlineData("voided", "costType")]
    public void A_field_that_is_foreign_to_the_type_is_refused(string type, string field) => Assert.Equal(
        field,
        EventJson.Parse($$"""{"eventId":"1","claimId":"A","type":"{{type}}","date":"2020-01-01","{{field}}":"x"}""").Rejection?.Field);
}
