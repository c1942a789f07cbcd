using System.Text.Json.Nodes;
using ClaimsLedger.Claims;
using ClaimsLedger.Servers;
using ClaimsLedger.Store;
using ClaimsLedger.Web;

namespace ClaimsLedger.Dashboard.Tests;

/// <summary>
/// A server in this process, on a loopback port and a ledger of its own, with a client of its API to check pages against.
/// </summary>
public sealed class Site(string database, Ledger ledger, ServerOptions options) : IAsyncDisposable
{
    private Server? server;

    public string Database => database;

    public Ledger Ledger => ledger;

    public Uri Address { get; private set; } = new("http://127.0.0.1:0");

    public HttpClient Api { get; private set; } = null!;

    public static async Task<Site> StartAsync(PostgresServer postgres, IEnumerable<ClaimEvent> events, ServerOptions? options = null)
    {
        var database = await postgres.NewDatabaseAsync();
        var site = new Site(database, await PostgresServer.OpenAsync(database), options ?? new());
        await site.Ledger.ImportAsync(events, ImportOptions.Default, CancellationToken.None);
        await site.ResumeAsync();
        site.Api = ServeProcess.ClientOf(site.Address, await site.NewKeyAsync(Role.Read));
        await site.ReserveAsync();
        return site;
    }

    public Task<string> NewKeyAsync(Role role, string? name = null) =>
        new ApiKeys(ledger).AddAsync(name ?? Guid.NewGuid().ToString("N")[..8], role, CancellationToken.None);

    public async Task<JsonNode> JsonAsync(string route) => JsonNode.Parse(await Api.GetStringAsync("/api/v1/" + route))!;

    /// <summary>The API's live reserve, with every event so far.</summary>
    public async Task<JsonNode> ReserveAsync() =>
        await JsonAsync(FormattableString.Invariant($"reserves?minPosition={await ledger.Events.HeadAsync(CancellationToken.None)}"));

    public ValueTask StopAsync() => server?.DisposeAsync() ?? ValueTask.CompletedTask;

    /// <summary>Starts a new server where the last one listened.</summary>
    public async Task ResumeAsync()
    {
        server = await Server.StartAsync(ledger, options with { Urls = [Address.ToString()] }, CancellationToken.None);
        Address = server.Addresses[0];
    }

    public async ValueTask DisposeAsync()
    {
        Api.Dispose();
        await StopAsync();
        await ledger.DisposeAsync();
    }
}
