using System.Diagnostics;
using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Faults.Tests;

/// <summary>A <c>claimsledger serve</c> process, and a client of its API.</summary>
/// <param name="bus">Null for a node without one.</param>
internal sealed class Node(string name, string ledger, string? bus, string key, LogFile log) : IAsyncDisposable
{
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false })
    {
        Timeout = Patience.Limit,
        DefaultRequestHeaders = { Authorization = new("Bearer", key) },
    };

    private Process? process;
    private volatile Uri? address;

    public string Name => name;

    /// <summary>Returns when it is ready.</summary>
    public async Task StartAsync()
    {
        await LaunchAsync();
        await ReadyAsync();
    }

    /// <summary>Returns when it listens.</summary>
    public async Task LaunchAsync()
    {
        var start = Tool.StartInfo("serve", "--urls", "http://127.0.0.1:0", "--log-format", "text");
        (start.Environment["CLAIMSLEDGER_LEDGER"], start.Environment["CLAIMSLEDGER_BUS"]) = (ledger, bus);
        process = log.For(name).Start(start);
        var url = await process.StandardOutput.ReadLineAsync().WaitAsync(Patience.Limit);
        address = new Uri(url ?? throw new InvalidOperationException($"{name} did not start. See {log.Path}."));
    }

    /// <summary>Its probe fails, and its status gives this cause.</summary>
    public async Task<bool> IsNotReadyAsync(string cause) =>
        await GetAsync("/health/ready") is { Status: HttpStatusCode.ServiceUnavailable }
        && (await GetAsync("/api/v1/status"))?.Body.ToJsonString().Contains(cause, StringComparison.Ordinal) == true;

    public Task ReadyAsync() => Patience.UntilAsync($"{name} is ready", async () =>
    {
        Assert.False(process!.HasExited, $"{name} ended by itself. See {log.Path}.");
        return await GetAsync("/health/ready") is { Status: HttpStatusCode.OK };
    });

    /// <summary>SIGKILL: it gets no chance to finish anything.</summary>
    public async Task KillAsync()
    {
        // Its port may go to any other program.
        address = null;
        using var running = Interlocked.Exchange(ref process, null);
        running?.Kill();
        await (running?.WaitForExitAsync() ?? Task.CompletedTask);
    }

    public async Task<bool> IsProjectingAsync() => (bool?)(await GetAsync("/api/v1/status"))?.Body["projecting"] == true;

    /// <summary>The live reserve, once it includes a position and is not stale.</summary>
    public Task<JsonNode> ReserveAsync(long minPosition) => Patience.ForAsync(
        Invariant($"the reserve of {name} at position {minPosition}"),
        async () => await GetAsync(Invariant($"/api/v1/reserves?minPosition={minPosition}"))
            is { Status: HttpStatusCode.OK, Body: var reserve }
            && reserve["stale"] is null ? reserve : null);

    public Task<Answer?> PostAsync(IEnumerable<string> lines) =>
        SendAsync(HttpMethod.Post, "/api/v1/events", new StringContent(string.Join('\n', lines), Encoding.UTF8, "application/x-ndjson"));

    public Task<Answer?> GetAsync(string path) => SendAsync(HttpMethod.Get, path, content: null);

    public async ValueTask DisposeAsync()
    {
        await KillAsync();
        http.Dispose();
    }

    /// <returns>Null if the node is down, or dies before it answers.</returns>
    private async Task<Answer?> SendAsync(HttpMethod method, string path, HttpContent? content)
    {
        if (address is not { } root)
            return null;
        try
        {
            using var request = new HttpRequestMessage(method, new Uri(root, path)) { Content = content };
            using var response = await http.SendAsync(request);
            return new Answer(response.StatusCode, JsonNode.Parse(await response.Content.ReadAsStringAsync())!);
        }
        catch (Exception e) when (e is HttpRequestException or System.Net.Sockets.SocketException)
        {
            return null;
        }
    }
}

internal sealed record Answer(HttpStatusCode Status, JsonNode Body);
