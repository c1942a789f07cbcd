using System.Text;
using ClaimsLedger.Testing;
using static ClaimsLedger.Claims.RejectionCodes;

namespace ClaimsLedger.Claims.Tests;

public class EventJsonTests
{
    private const string Head = """{"eventId":"e","claimId":"C","date":"2024-03-08",""";

    [Fact]
    public void Reads_an_event_and_keeps_its_amount_as_given()
    {
        const string Json =
            """{"source":"motor-core","eventId":"e-1042","claimId":"C-17","type":"paid","date":"2024-03-08","amount":1250.00}""";

        var parsed = EventJson.Parse(Json).Event;

        Assert.Equal(new Paid(1250m) { Source = "motor-core", EventId = "e-1042", ClaimId = "C-17", Date = new(2024, 3, 8) }, parsed);
        Assert.Equal(Json, EventJson.ToJson(parsed!));
    }

    [Theory]
    [InlineData(""" "type":"paid"}""", MissingField, "amount")]
    [InlineData(""" "type":"paid","amount":null}""", MissingField, "amount")]
    [InlineData(""" "type":"paid","amount":""}""", InvalidValue, "amount")]
    [InlineData(""" "type":"paid","amount":"12,50"}""", InvalidValue, "amount")]
    [InlineData(""" "type":"paid","amount":"NaN"}""", InvalidValue, "amount")]
    [InlineData(""" "type":"paid","amount":1e400}""", InvalidValue, "amount")]
    [InlineData(""" "type":"paid","amount":1e14}""", LimitExceeded, "amount")]
    [InlineData(""" "type":"paid","amount":1,"amount":2}""", UnexpectedField, "amount")]
    [InlineData(""" "type":"paid","amount":1,"erodes":"no"}""", InvalidValue, "erodes")]
    [InlineData(""" "type":"paid","amount":1,"outstanding":2}""", UnexpectedField, "outstanding")]
    [InlineData(""" "type":"paid","amount":1,"currency":"USD"}""", UnexpectedField, "currency")]
    [InlineData(""" "type":"settled","ammount":1}""", UnexpectedField, "ammount")]
    [InlineData(""" "type":"voided","amount":1}""", UnexpectedField, "amount")]
    [InlineData(""" "type":"voided","sequence":1.5}""", InvalidValue, "sequence")]
    [InlineData(""" "type":"payment"}""", UnknownType, "type")]
    [InlineData(""" "type":"case-estimate-changed"}""", MissingField, "outstanding")]
    [InlineData(""" "type":"case-estimate-changed","outstanding":1,"change":1}""", UnexpectedField, "change")]
    [InlineData(""" "type":"attributes-changed","attributes":{}}""", MissingField, "attributes")]
    [InlineData(""" "type":"occurred","attributes":{"a":["b"]}}""", InvalidValue, "attributes")]
    [InlineData(""" "type":"occurred","segment":" "}""", InvalidValue, "segment")]
    [InlineData(""" "type":"occurred","segment":"a\u0000b"}""", InvalidValue, "segment")]
    [InlineData(""" "type":"retracted"}""", MissingField, "retracts")]
    [InlineData(""" "type":"retracted","retracts":"e"}""", InvalidValue, "retracts")]
    public void Refuses_a_field_by_name(string rest, string code, string field)
    {
        var rejection = EventJson.Parse(Head + rest).Rejection;

        Assert.Equal((code, field), (rejection?.Code, rejection?.Field));
        Assert.Contains($"'{field}'", rejection!.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("2024-02-30", InvalidValue)]
    [InlineData("08/03/2024", InvalidValue)]
    [InlineData("2024-03-08T23:30:00Z", InvalidValue)]
    [InlineData("0201-03-08", LimitExceeded)]
    [InlineData("2204-03-08", LimitExceeded)]
    public void Refuses_a_date(string date, string code)
    {
        var rejection = EventJson.Parse($$"""{"eventId":"e","claimId":"C","type":"voided","date":"{{date}}"}""").Rejection;

        Assert.Equal((code, "date"), (rejection?.Code, rejection?.Field));
    }

    [Theory]
    [InlineData("")]
    [InlineData("[]")]
    [InlineData(Head)]
    [InlineData(Head + """ "type":"voided"} {}""")]
    [InlineData(Head + """ "type":"occurred","segment":"\ud800"}""")]
    [InlineData(Head + """ "type":"voided","position":[[[[[[[[[[0]]]]]]]]]]}""")]
    public void Refuses_what_is_not_one_json_object(string json) => Assert.Equal(MalformedJson, EventJson.Parse(json).Rejection?.Code);

    [Fact]
    public void Every_event_comes_back_from_its_json() =>
        Assert.All(UntidyClaims.Events(seed: 1, claims: 300, "EUR"), e => Assert.Equal(e, EventJson.Parse(EventJson.ToJson(e)).Event));

    [Fact]
    public void Damaged_json_gives_an_event_or_a_reason_and_never_an_exception()
    {
        var random = new Random(1);
        var refused = 0;
        foreach (var e in UntidyClaims.Events(seed: 2, claims: 3_000, "EUR"))
        {
            var bytes = Encoding.UTF8.GetBytes(EventJson.ToJson(e));
            bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
            refused += EventJson.Parse(bytes).Rejection is { Message.Length: > 0 } ? 1 : 0;
        }

        Assert.InRange(refused, 10_000, int.MaxValue);
    }

    [Fact]
    public void A_repeat_is_told_from_a_reused_id()
    {
        var stored = new Paid(10.0m) { EventId = "e", ClaimId = "C", Date = new(2024, 3, 8), RowOrder = 1 };

        Assert.True(stored.IsRepeatedBy(stored with { Amount = 10.00m, RowOrder = 7 }));
        Assert.False(stored.IsRepeatedBy(stored with { Sequence = 1 }));
        Assert.Equal("amount", Rejection.Conflict(stored, stored with { Amount = 11 }).Field);
    }
}
