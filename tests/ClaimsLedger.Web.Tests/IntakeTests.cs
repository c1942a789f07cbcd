using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;
using ClaimsLedger.Servers;

namespace ClaimsLedger.Web.Tests;

public sealed class IntakeTests(IntakeTests.EmptyNode shared) : IClassFixture<IntakeTests.EmptyNode>
{
    private const string Route = "/api/v1/events";
    private const string Json = "application/json";
    private const string Lines = "application/x-ndjson";

    private HttpClient Client => shared.Node.Admin;

    /// <summary>In a body, A and B stand for sound events, and X for one with A's id and another amount.</summary>
    [Theory]
    [InlineData("A", Json, 1, 0, "")]
    [InlineData("\uFEFF\n A \n", "application/x-www-form-urlencoded", 1, 0, "")]
    [InlineData("[A,\n B, A]", Json, 2, 1, "")]
    [InlineData("[A, B]", Lines, 2, 0, "")]
    [InlineData("[]", Json, 0, 0, "")]
    [InlineData("", Lines, 0, 0, "")]
    [InlineData("A\r\n\r\nB\r\n", Json, 2, 0, "")]
    [InlineData("{}", Json, 0, 0, "0 missing-field")]
    [InlineData(
        "[7, A, null, [B], X, {\"amount\":\"12,50\"}]",
        Json,
        1,
        0,
        "0 malformed-json, 2 malformed-json, 3 malformed-json, 4 conflict, 5 invalid-value")]
    [InlineData("A\n{\"cut\nB", Json, 2, 0, "1 malformed-json")]
    [InlineData("{\"cut\nA\n[[[[[[[[[[[[\nB", Lines, 2, 0, "0 malformed-json, 2 malformed-json")]
    public async Task Each_event_is_judged_by_itself(string body, string mediaType, int accepted, int duplicates, string rejections)
    {
        var before = await HeadAsync();

        var receipt = await Client.SendAsync(HttpMethod.Post, Route, Fill(body), mediaType).JsonAsync();

        var rejected = receipt["rejections"]!.AsArray();
        Assert.Equal(rejections, string.Join(", ", rejected.Select(rejection => $"{rejection!["index"]} {rejection["code"]}")));
        Assert.Equal(
            (accepted, duplicates, rejected.Count), ((int)receipt["accepted"]!, (int)receipt["duplicates"]!, (int)receipt["rejected"]!));
        Assert.Equal((before + accepted, before + accepted), ((long)receipt["position"]!, await HeadAsync()));
    }

    [Fact]
    public async Task One_event_may_be_spread_over_lines()
    {
        var indented = JsonNode.Parse(Fill("A"))!.ToString();

        Assert.Equal(1, (int)(await Client.SendAsync(HttpMethod.Post, Route, indented).JsonAsync())["accepted"]!);
    }

    [Theory]
    [InlineData("0201-03-08")]
    [InlineData("2204-03-08")]
    public async Task A_mistyped_year_is_rejected_by_name(string date)
    {
        var receipt =
            await Client.SendAsync(HttpMethod.Post, Route, Fill("A").Replace("2024-03-08", date, StringComparison.Ordinal)).JsonAsync();

        var rejection = Assert.Single(receipt["rejections"]!.AsArray())!;
        Assert.Equal(("limit-exceeded", "date"), ((string?)rejection["code"], (string?)rejection["field"]));
        Assert.EndsWith("-a", (string?)rejection["eventId"], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("")]
    [InlineData("[A, B")]
    [InlineData("[A] B")]
    [InlineData("{\n\"eventId\": \"1\",\n")]
    [InlineData("claim,paid\n1,2")]
    public async Task A_body_with_no_clear_events_is_refused_whole(string body)
    {
        var before = await HeadAsync();

        await Client.SendAsync(HttpMethod.Post, Route, Fill(body)).RefusedAsync(400, "malformed-json", "Nothing was stored");

        Assert.Equal(before, await HeadAsync());
    }

    [Fact]
    public async Task Past_a_limit_nothing_is_stored()
    {
        var before = await HeadAsync();
        var tooMany = Fill("A") + string.Concat(Enumerable.Repeat("\n{}", ServerLimits.EventsPerRequest));
        var tooLong = Fill("A") + new string(' ', ServerLimits.BodyBytes);
        using var declared =
            new HttpRequestMessage(HttpMethod.Post, Route) { Content = new StringContent(tooLong), Headers = { ExpectContinue = true } };

        await Client.SendAsync(HttpMethod.Post, Route, tooMany).RefusedAsync(413, "batch-too-large", "100000");
        await Client.SendAsync(HttpMethod.Post, Route, new string('[', 100_000)).RefusedAsync(400, "malformed-json", "depth");
        await Client.SendAsync(declared, Cancellation).RefusedAsync(413, "body-too-large", "32 MiB");
        await PostEncodedAsync(Gzip(tooLong), "gzip").RefusedAsync(413, "body-too-large");

        Assert.Equal(before, await HeadAsync());
    }

    [Fact]
    public async Task A_body_may_be_compressed()
    {
        Assert.Equal(2, (int)(await PostEncodedAsync(Gzip(Fill("A\nB")), "gzip").JsonAsync())["accepted"]!);
        await PostEncodedAsync(Encoding.UTF8.GetBytes(Fill("A")), "gzip").RefusedAsync(400, "invalid-body", "decompressed");
        await PostEncodedAsync(Gzip(Fill("A\nB"))[..^20], "gzip").RefusedAsync(400, "invalid-body", "decompressed");
        await PostEncodedAsync(Gzip(Fill("A")), "lzma").RefusedAsync(415, "unsupported-encoding");
    }

    [Fact]
    public async Task The_same_event_from_many_clients_at_once_is_stored_once()
    {
        var body = Fill("A");

        var receipts = await Task.WhenAll(Enumerable.Range(0, 60).Select(_ => Client.SendAsync(HttpMethod.Post, Route, body).JsonAsync()));

        Assert.Equal((1, 59), (receipts.Sum(receipt => (int)receipt["accepted"]!), receipts.Sum(receipt => (int)receipt["duplicates"]!)));
    }

    private static string Fill(string body)
    {
        var claim = Guid.NewGuid();
        string Paid(char id, int amount) =>
            $$"""{"eventId":"{{claim}}-{{id}}","claimId":"{{claim}}","type":"paid","date":"2024-03-08","amount":{{amount}}}""";
        return string.Concat(body.Select(c => c switch
        {
            'A' => Paid('a', 1),
            'B' => Paid('b', 2),
            'X' => Paid('a', 3),
            _ => c.ToString(),
        }));
    }

    private static byte[] Gzip(string text)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            gzip.Write(Encoding.UTF8.GetBytes(text));
        return packed.ToArray();
    }

    private Task<long> HeadAsync() => shared.Node.Ledger.Events.HeadAsync(Cancellation);

    private Task<HttpResponseMessage> PostEncodedAsync(byte[] body, string encoding) =>
        Client.PostAsync(Route, new ByteArrayContent(body) { Headers = { ContentEncoding = { encoding } } }, Cancellation);

    public sealed class EmptyNode(PostgresServer postgres) : IAsyncLifetime
    {
        public Node Node { get; private set; } = null!;

        public async ValueTask InitializeAsync() => Node = await Node.StartAsync(postgres);

        public ValueTask DisposeAsync() => Node.DisposeAsync();
    }
}
