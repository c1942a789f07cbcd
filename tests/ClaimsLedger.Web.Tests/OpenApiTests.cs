using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using ClaimsLedger.Claims;
using ClaimsLedger.Servers;
using ClaimsLedger.Testing;
using Json.Schema;

namespace ClaimsLedger.Web.Tests;

public class OpenApiTests(PostgresServer postgres, LoadedNode shared) : LoadedNodeTest(postgres, shared)
{
    private const string Update = "UPDATE_SNAPSHOTS";

    private static readonly JsonSerializerOptions Readable =
        new() { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    [Theory]
    [InlineData("/openapi/v1.json", "openapi.json")]
    [InlineData("/api/v1/schemas/event", "event.schema.json")]
    public async Task What_is_served_is_what_the_docs_hold(string url, string file)
    {
        var served = (await Admin.JsonAsync(url)).ToJsonString(Readable) + "\n";
        var path = Path.Combine(Checkout.Root, "docs", file);
        if (Environment.GetEnvironmentVariable(Update) == "1")
            await File.WriteAllTextAsync(path, served, Cancellation);

        Assert.True(
            served == await File.ReadAllTextAsync(path, Cancellation), $"The API has changed. If that is meant, run this with {Update}=1.");
    }

    [Theory]
    [InlineData("/api/v1/reserves", "/api/v1/reserves")]
    [InlineData("/api/v1/reserves", "/api/v1/reserves?method=mack&interest=0.02&by=segment")]
    [InlineData("/api/v1/triangles/{measure}", "/api/v1/triangles/paid?view=link-ratios")]
    [InlineData("/api/v1/triangles/{measure}/claims", "/api/v1/triangles/paid/claims?origin=2023&age=12")]
    [InlineData("/api/v1/occupancy", "/api/v1/occupancy")]
    [InlineData("/api/v1/intensities", "/api/v1/intensities?segment=property")]
    [InlineData("/api/v1/claims/{id}", "/api/v1/claims/2024/17")]
    [InlineData("/api/v1/held", "/api/v1/held")]
    [InlineData("/api/v1/basis", "/api/v1/basis")]
    [InlineData("/api/v1/status", "/api/v1/status")]
    public async Task A_reply_fits_its_schema_and_a_wrong_one_does_not(string route, string url)
    {
        var api = await Admin.JsonAsync("/openapi/v1.json");
        var declared = api["paths"]![route]!["get"]!["responses"]!["200"]!["content"]!["application/json"]!["schema"]!.DeepClone();
        declared["$defs"] = api["components"]!["schemas"]!.DeepClone();
        var schema = Load(declared.ToJsonString().Replace("#/components/schemas/", "#/$defs/", StringComparison.Ordinal));
        var reply = (await Admin.JsonAsync(url)).AsObject();

        AssertFits(schema, reply);
        reply[reply.First(property => property.Value!.GetValueKind() == JsonValueKind.Number).Key] = "many";
        Assert.False(Evaluate(schema, reply).IsValid);
    }

    [Fact]
    public async Task The_event_schema_takes_every_sound_event_and_refuses_what_the_parser_refuses()
    {
        var schema = Load((await Admin.JsonAsync("/api/v1/schemas/event")).ToJsonString());
        const string Head = """ "eventId":"1","claimId":"C","date":"2024-03-08" """;
        string[] unsound =
        [
            """ "type":"paid" """, """ "type":"paid","amount":"12,50" """, """ "type":"paid","amount":1e14 """, """ "type":"lost" """,
            """ "type":"voided","amount":1 """, """ "type":"occurred","colour":"red" """, """ "type":"reported","segment":" " """,
            """ "type":"case-estimate-changed" """, """ "type":"case-estimate-changed","incurred":1,"change":1 """,
            """ "type":"attributes-changed","attributes":{} """, """ "type":"occurred","attributes":{"a":[]} """,
            """ "type":"retracted" """,
        ];

        Assert.All(UntidyClaims.Events(1, 30, "EUR"), sound => AssertFits(schema, JsonNode.Parse(EventJson.ToJson(sound))!));
        Assert.All(unsound.Select(rest => $"{{{Head},{rest}}}"), json =>
        {
            Assert.False(EventJson.Parse(json).IsValid);
            Assert.False(Evaluate(schema, JsonNode.Parse(json)!).IsValid);
        });
    }

    private static JsonSchema Load(string json) =>
        JsonSchema.FromText(json, new BuildOptions { Dialect = Dialect.Draft202012, SchemaRegistry = new() });

    private static EvaluationResults Evaluate(JsonSchema schema, JsonNode value, OutputFormat format = OutputFormat.Flag) =>
        schema.Evaluate(JsonSerializer.SerializeToElement(value), new EvaluationOptions { OutputFormat = format });

    private static void AssertFits(JsonSchema schema, JsonNode value)
    {
        if (Evaluate(schema, value).IsValid)
            return;
        var faults = Evaluate(schema, value, OutputFormat.List).Details!.Where(detail => detail.Errors is not null);
        Assert.Fail(string.Join('\n', faults.Take(12).Select(fault => $"{fault.InstanceLocation}: {fault.Errors!.Values.First()}")));
    }
}
