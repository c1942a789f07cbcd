using System.Diagnostics;
using System.Net;
using System.Text.Json.Nodes;
using ClaimsLedger.Servers;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Faults.Tests;

/// <summary>A node, with the relays through which it reaches the database and the broker.</summary>
internal sealed record Site(Node Node, Relay Database, Relay Bus);

/// <summary>PostgreSQL, RabbitMQ and two nodes: real processes, all on this machine, and all the harness's own.</summary>
internal sealed class Deployment : IAsyncDisposable
{
    private readonly RabbitServer rabbit = new();
    private readonly ScratchFolder files = new();
    private readonly List<Site> sites = [];
    private readonly LogFile log;

    public Deployment(LogFile log)
    {
        this.log = log;
        Postgres = new PostgresProcess(log.For("postgres"));
        CommandLine = new Relay(Postgres.Socket);
    }

    public PostgresProcess Postgres { get; }

    public RabbitNode Rabbit => rabbit.Node!;

    /// <summary>Where claims systems publish, past the nodes' relays.</summary>
    public string Broker { get; private set; } = "";

    public IReadOnlyList<Site> Sites => sites;

    /// <summary>The relay through which commands reach the database.</summary>
    public Relay CommandLine { get; }

    public async Task StartAsync()
    {
        var broker = rabbit.NewVirtualHostAsync();
        string key;
        try
        {
            await Postgres.CreateAsync();
            key = (await Tool.RunAsync(Command("keys", "add", "faults", "--role", "write"))).Succeeded().Output.Trim();
        }
        finally
        {
            Broker = await broker;
        }

        foreach (var name in (string[])["node-a", "node-b"])
        {
            var (database, bus) = (new Relay(Postgres.Socket), new Relay(new IPEndPoint(IPAddress.Loopback, Rabbit.Port)));
            var url = new UriBuilder(Broker) { Port = bus.Port }.Uri.AbsoluteUri;
            sites.Add(new Site(new Node(name, Postgres.AddressThrough(database, name), url, key, log), database, bus));
        }

        await Task.WhenAll(sites.Select(site => site.Node.StartAsync()));
    }

    /// <summary>A <c>claimsledger</c> command on this ledger.</summary>
    public ProcessStartInfo Command(params string[] arguments)
    {
        var start = Tool.StartInfo(arguments);
        start.Environment["CLAIMSLEDGER_LEDGER"] = Postgres.AddressThrough(CommandLine, "command");
        return start;
    }

    public async Task<JsonNode> JsonAsync(params string[] arguments) =>
        JsonNode.Parse((await Tool.RunAsync(Command([.. arguments, "--format", "json"]))).Succeeded().Output)!;

    /// <summary>Writes the one file of events, in place of the last, and returns its path.</summary>
    public string FileOf(IEnumerable<Event> events) => files.Write("events.jsonl", Event.ToJsonLines(events));

    public async ValueTask DisposeAsync()
    {
        foreach (var site in sites)
        {
            await site.Node.DisposeAsync();
            site.Database.Dispose();
            site.Bus.Dispose();
        }

        CommandLine.Dispose();
        await rabbit.DisposeAsync();
        await Postgres.DisposeAsync();
        files.Dispose();
    }
}
