global using static ClaimsLedger.Web.Tests.Http;
using System.Diagnostics;
using System.Net;
using System.Net.ServerSentEvents;
using System.Text;
using System.Text.Json.Nodes;

namespace ClaimsLedger.Web.Tests;

/// <summary>Requests and what their replies must be, in a line each.</summary>
internal static class Http
{
    public static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public static Task<HttpResponseMessage> SendAsync(
        this HttpClient client,
        HttpMethod method,
        string url,
        string? body = null,
        string mediaType = "application/json",
        (string, string)? header = null)
    {
        var request =
            new HttpRequestMessage(method, url) { Content = body is null ? null : new StringContent(body, Encoding.UTF8, mediaType) };
        if (header is var (name, value))
            request.Headers.TryAddWithoutValidation(name, value);
        return client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, Cancellation);
    }

    public static Task<HttpResponseMessage> AskAsync(this HttpClient client, string url) => client.SendAsync(HttpMethod.Get, url);

    public static async Task<HttpStatusCode> StatusAsync(this Task<HttpResponseMessage> reply)
    {
        using var response = await reply;
        return response.StatusCode;
    }

    public static Task<JsonNode> JsonAsync(this HttpClient client, string url) => client.AskAsync(url).JsonAsync();

    public static async Task<JsonNode> JsonAsync(this Task<HttpResponseMessage> reply)
    {
        using var response = await reply;
        var body = await response.Content.ReadAsStringAsync(Cancellation);
        Assert.True(response.StatusCode == HttpStatusCode.OK, $"{response.RequestMessage?.RequestUri}: {response.StatusCode} {body}");
        return JsonNode.Parse(body)!;
    }

    /// <summary>Asserts a problem document with this status and code, whose detail has each of <paramref name="words"/>.</summary>
    public static async Task RefusedAsync(this Task<HttpResponseMessage> reply, int status, string code, params string[] words)
    {
        using var response = await reply;
        Assert.True((int)response.StatusCode == status, $"{response.RequestMessage?.RequestUri}: {response.StatusCode}");
        Assert.Equal("application/problem+json", response.Content.Headers.ContentType?.MediaType);
        var problem = JsonNode.Parse(await response.Content.ReadAsStringAsync(Cancellation))!;
        Assert.Equal((status, code), ((int)problem["status"]!, (string?)problem["code"]));
        Assert.All(words, word => Assert.Contains(word, (string?)problem["detail"], StringComparison.Ordinal));
    }

    /// <summary>Every item of a paged list, by its Link headers.</summary>
    public static async Task<List<JsonNode>> AllPagesAsync(this HttpClient client, string url)
    {
        List<JsonNode> items = [];
        for (var next = url; next is not null;)
        {
            var response = await client.AskAsync(next);
            next = response.Headers.TryGetValues("Link", out var links) ? links.Single().Split('>')[0][1..] : null;
            items.AddRange((await Task.FromResult(response).JsonAsync())["items"]!.AsArray().OfType<JsonNode>());
        }

        return items;
    }

    public static async Task<IAsyncEnumerator<SseItem<string>>> StreamAsync(this HttpClient client, string query = "")
    {
        var response = await client.AskAsync("/api/v1/reserves/stream" + query);
        Assert.Equal("text/event-stream", response.Content.Headers.ContentType?.MediaType);
        return SseParser.Create(await response.Content.ReadAsStreamAsync(Cancellation))
            .EnumerateAsync(Cancellation)
            .GetAsyncEnumerator(Cancellation);
    }

    /// <summary>The next reserve in a stream that is <paramref name="wanted"/>.</summary>
    public static async Task<JsonNode> NextAsync(this IAsyncEnumerator<SseItem<string>> stream, Func<JsonNode, bool> wanted)
    {
        // Keep-alives would hold a wait open for ever.
        var began = Stopwatch.GetTimestamp();
        while (true)
        {
            Assert.True(await stream.MoveAsync(), "The stream ended.");
            Assert.True(Stopwatch.GetElapsedTime(began) < TimeSpan.FromMinutes(5), "The reserve that was wanted never came.");
            if (stream.Current.EventType == "reserve" && JsonNode.Parse(stream.Current.Data)! is var reserve && wanted(reserve))
                return reserve;
        }
    }

    public static Task<bool> MoveAsync(this IAsyncEnumerator<SseItem<string>> stream) =>
        stream.MoveNextAsync().AsTask().WaitAsync(TimeSpan.FromMinutes(1), Cancellation);

    /// <summary>Asserts the same text for every figure, and so the same bits. A file's document has no position.</summary>
    public static void AssertSameDocument(JsonNode expected, JsonNode actual)
    {
        Assert.Equal(WithoutPositions(expected), WithoutPositions(actual));

        static string WithoutPositions(JsonNode document)
        {
            var copy = document.DeepClone();
            foreach (var part in (copy["segments"] as JsonArray ?? []).Append(copy))
                part!.AsObject().Remove("position");
            return copy.ToJsonString();
        }
    }
}
