using System.Text.Json.Nodes;
using ClaimsLedger.Claims;
using ClaimsLedger.Servers;
using ClaimsLedger.Store;
using Microsoft.Extensions.DependencyInjection;

[assembly: AssemblyFixture(typeof(PostgresServer))]

namespace ClaimsLedger.Web.Tests;

/// <summary>A server in this process, on a free loopback port, with a client that holds an admin's key.</summary>
public sealed class Node : IAsyncDisposable
{
    private Node(string database, Ledger ledger, Server server) => (Database, Ledger, Server) = (database, ledger, server);

    public string Database { get; }

    public Ledger Ledger { get; }

    public Server Server { get; }

    public HttpClient Admin { get; private set; } = null!;

    public LiveReserves Live => Server.Services.GetRequiredService<LiveReserves>();

    public static async Task<Node> StartAsync(PostgresServer postgres, ServerOptions? options = null, TimeProvider? clock = null) =>
        await StartAsync(await postgres.NewDatabaseAsync(), options, clock);

    public static async Task<Node> StartAsync(string database, ServerOptions? options = null, TimeProvider? clock = null)
    {
        var ledger = await PostgresServer.OpenAsync(database, clock);
        var node = new Node(
            database, ledger, await Server.StartAsync(ledger, (options ?? new()) with { Urls = ["http://127.0.0.1:0"] }, Cancellation));
        node.Admin = await node.ClientAsync(Role.Admin);
        return node;
    }

    public HttpClient Client(string? key) => ServeProcess.ClientOf(Server.Addresses[0], key);

    public async Task<HttpClient> ClientAsync(Role role, string? name = null) =>
        Client(await new ApiKeys(Ledger).AddAsync(name ?? Guid.NewGuid().ToString(), role, Cancellation));

    /// <summary>Posts events that must all be taken, and returns their position.</summary>
    public async Task<long> PostAsync(IEnumerable<ClaimEvent> events)
    {
        var receipt = await Admin.SendAsync(HttpMethod.Post, "/api/v1/events", Samples.JsonLines(events)).JsonAsync();
        Assert.Equal(0, (int)receipt["rejected"]!);
        return (long)receipt["position"]!;
    }

    /// <summary>The live reserve that includes these events.</summary>
    public async Task<JsonNode> ReserveAfterAsync(IEnumerable<ClaimEvent> events) =>
        await Admin.JsonAsync($"/api/v1/reserves?minPosition={await PostAsync(events)}");

    public Task<JsonNode> ChangeBasisAsync(string json) => Admin.SendAsync(HttpMethod.Put, "/api/v1/basis", json).JsonAsync();

    public async ValueTask DisposeAsync()
    {
        Admin.Dispose();
        await Server.DisposeAsync();
        await Ledger.DisposeAsync();
    }
}
