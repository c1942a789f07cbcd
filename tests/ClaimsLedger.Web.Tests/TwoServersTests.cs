using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using ClaimsLedger.Claims;
using ClaimsLedger.Servers;
using ClaimsLedger.Testing;
using Npgsql;
using RabbitMQ.Client;

[assembly: AssemblyFixture(typeof(RabbitServer))]

namespace ClaimsLedger.Web.Tests;

/// <summary>
/// The whole platform as it is deployed: two real processes, one queue, one database, and a client that is not MassTransit.
/// </summary>
public class TwoServersTests(PostgresServer postgres, RabbitServer rabbit)
{
    private static readonly string[] Malformed =
    [
        "", "{}", "not json", "[1]", """{"eventId":"m1","claimId":"M","type":"paid","date":"2024-01-05","amount":"12,50"}""",
        """{"eventId":"m2","claimId":"M","type":"paid","date":"2024-01-05","amount":null}""",
        """{"eventId":"m3","claimId":"M","type":"occurred","date":"0201-01-05"}""",
    ];

    [Fact]
    public async Task A_shuffled_repeated_portfolio_with_malformed_messages_gives_the_files_figures_on_both()
    {
        var (bus, database) = (await rabbit.NewVirtualHostAsync(), await postgres.NewDatabaseAsync());
        var password = new NpgsqlConnectionStringBuilder(database).Password ?? "never-in-a-log";
        string[] ledger = ["--ledger", new NpgsqlConnectionStringBuilder(database) { Password = password }.ConnectionString];
        var key = (await Tool.RunAsync(["keys", "add", "ops", "--role", "admin", .. ledger])).Succeeded().Output.TrimEnd('\n');
        var starting = ServeProcess.StartAsync([.. ledger, "--bus", bus]);
        await using var one = await ServeProcess.StartAsync([.. ledger, "--bus", bus]);
        await using var other = await starting;
        using HttpClient first = one.Client(key), second = other.Client(key);
        await using var sender = await AmqpClient.ConnectAsync(bus);
        var updates = await sender.Channel.QueueDeclareAsync(cancellationToken: Cancellation);
        await sender.Channel.QueueBindAsync(updates, "reserves-updated", "", cancellationToken: Cancellation);

        var events = Samples.Portfolio;
        string[] sent = [.. UntidyClaims.ShuffledWithRepeats(events, seed: 3).Select(EventJson.ToJson), .. Malformed];
        new Random(3).Shuffle(sent);
        await sender.PublishAsync(sent.Select(Encoding.UTF8.GetBytes));

        await Eventually.TrueAsync(async () => (await CountsAsync(first, second)).Values.Sum() >= sent.Length);
        var expected = new Dictionary<string, int>
        {
            ["accepted"] = events.Count,
            ["duplicate"] = sent.Length - events.Count - Malformed.Length,
            ["rejected"] = Malformed.Length,
        };
        Assert.Equal(expected, await CountsAsync(first, second));
        Assert.All([await CountsAsync(first), await CountsAsync(second)], counts => Assert.NotEqual(0, counts["accepted"]));

        using var scratch = new ScratchFolder();
        var file = scratch.Write("events.jsonl", Samples.JsonLines(events));
        foreach (var measure in (string[])["incurred", "finalised"])
        {
            var triangle = await Tool.JsonAsync("triangle", "--events", file, "--measure", measure, "--grain", "month");
            AssertSameDocument(triangle, await second.JsonAsync($"/api/v1/triangles/{measure}?grain=month"));
        }

        var url = $"/api/v1/reserves?minPosition={events.Count}";
        var live = await first.GetStringAsync(url, Cancellation);
        Assert.Equal(live, await second.GetStringAsync(url, Cancellation));
        AssertSameDocument(Samples.FreshReserve(events), JsonNode.Parse(live)!);
        await AssertPublishedOnceEachAsync(sender.Channel, updates, last: live);
        await AssertRejectedCanBeMendedAsync(first, second);

        // One stops, with a stream open, and the other takes over its share and the projection.
        await using var stream = await first.StreamAsync();
        await stream.NextAsync(_ => true);
        var stopped = (await one.StopAsync()).Succeeded();
        await sender.PublishAsync(Samples.Claim("after").Select(e => Encoding.UTF8.GetBytes(EventJson.ToJson(e))));
        await second.JsonAsync($"/api/v1/reserves?minPosition={events.Count + 4}");
        await Eventually.TrueAsync(async () => (bool)(await second.JsonAsync("/api/v1/status"))["projecting"]!);

        (await Tool.RunAsync(["keys", "revoke", "ops", .. ledger])).Succeeded();
        await second.AskAsync("/api/v1/reserves?token=" + key).RefusedAsync(401, "invalid-key");

        var log = stopped.Error + (await other.StopAsync()).Succeeded().Error;
        Assert.All([key, password, new Uri(bus).UserInfo.Split(':')[1]], secret =>
            Assert.DoesNotContain(secret, log, StringComparison.Ordinal));
        var lines = log.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line)!).ToList();
        Assert.Equal(2, lines.Count(line => (string?)line["Message"] == "Stopping"));
        Assert.Empty(lines.Where(line => (string?)line["LogLevel"] is "Error" or "Critical").Select(line => line.ToJsonString()));
    }

    private static async Task AssertPublishedOnceEachAsync(IChannel channel, string queue, string last)
    {
        List<string> published = [];
        await Eventually.TrueAsync(async () =>
        {
            while (await channel.BasicGetAsync(queue, autoAck: true, Cancellation) is { } message)
                published.Add(Encoding.UTF8.GetString(message.Body.Span));
            return published.Contains(last);
        });

        var positions = published.ConvertAll(json => (long)JsonNode.Parse(json)!["position"]!);
        Assert.Equal(positions.Distinct().Order(), positions);
    }

    private static async Task AssertRejectedCanBeMendedAsync(HttpClient first, HttpClient second)
    {
        await Eventually.TrueAsync(async () => (int)(await first.JsonAsync("/api/v1/rejected"))["total"]! == Malformed.Length);
        var rejected = await first.AllPagesAsync("/api/v1/rejected?limit=3");
        Assert.Equal(
            Malformed.Order(StringComparer.Ordinal), rejected.Select(message => (string)message["body"]!).Order(StringComparer.Ordinal));
        string UrlOf(string body) => $"/api/v1/rejected/{rejected.Single(message => (string?)message["body"] == body)["id"]}";
        var (comma, junk) = (Malformed[4], Malformed[2]);

        Assert.Equal(comma, await second.GetStringAsync(UrlOf(comma), Cancellation));
        Assert.Equal("rejected", (string?)(await second.SendAsync(HttpMethod.Post, UrlOf(comma) + "/resubmit").JsonAsync())["outcome"]);
        var mended =
            second.SendAsync(HttpMethod.Post, UrlOf(comma) + "/resubmit", comma.Replace("12,50", "12.50", StringComparison.Ordinal));
        Assert.Equal("accepted", (string?)(await mended.JsonAsync())["outcome"]);
        Assert.Equal(204, (int)await second.SendAsync(HttpMethod.Delete, UrlOf(junk)).StatusAsync());

        await first.AskAsync(UrlOf(junk)).RefusedAsync(404, "unknown-message");
        Assert.Equal(Malformed.Length - 2, (await first.AllPagesAsync("/api/v1/rejected")).Count);
        Assert.Equal(12.5m, (decimal)(await first.JsonAsync("/api/v1/claims/M"))["paid"]!);
    }

    /// <summary>Events by outcome, summed over the servers' metrics.</summary>
    private static async Task<Dictionary<string, int>> CountsAsync(params HttpClient[] servers) =>
        (await Task.WhenAll(servers.Select(server => server.GetStringAsync("/metrics", Cancellation))))
            .SelectMany(text => text.Split('\n'))
            .Where(line => line.StartsWith("claimsledger_events_total{", StringComparison.Ordinal))
            .AggregateBy(
                line => line.Split("outcome=\"")[1].Split('"')[0],
                0,
                (sum, line) => sum + int.Parse(line.Split(' ')[1], CultureInfo.InvariantCulture))
            .ToDictionary();
}
