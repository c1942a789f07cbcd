using System.Diagnostics;
using System.Net;
using System.Text.Json.Nodes;
using ClaimsLedger.Servers;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Faults.Tests;

/// <summary>A node, with the relays through which it reaches the database and the broker.</summary>
/// <remarks>The node has two addresses for the database. They change places at a failover.</remarks>
internal sealed record Site(Node Node, Relay Database, Relay Standby, Relay Bus);

/// <summary>PostgreSQL, RabbitMQ and two nodes: real processes, all on this machine, and all the harness's own.</summary>
internal sealed class Deployment : IAsyncDisposable
{
    private readonly RabbitServer rabbit = new();
    private readonly ScratchFolder files = new();
    private readonly List<Site> sites = [];
    private readonly LogFile log;
    private PostgresProcess? standby;

    public Deployment(LogFile log)
    {
        this.log = log;
        Postgres = new PostgresProcess(log.For("postgres"));
        CommandLine = new Relay(Postgres.Socket);
    }

    /// <summary>The primary.</summary>
    public PostgresProcess Postgres { get; private set; }

    public LogFile Log => log;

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
            var spare = new Relay(Postgres.Socket);
            spare.Cut();
            sites.Add(new Site(new Node(name, Postgres.AddressThrough([spare, database], name), url, key, log), database, spare, bus));
        }

        await Task.WhenAll(sites.Select(site => site.Node.StartAsync()));
    }

    public async Task<PostgresProcess> AddStandbyAsync()
    {
        standby = await Postgres.NewStandbyAsync();
        sites.ForEach(site => site.Standby.LeadTo(standby.Socket));
        return standby;
    }

    /// <summary>Kills the primary, and promotes its standby.</summary>
    /// <returns>The position that the old primary had reached.</returns>
    public async Task<long> FailOverAsync(PostgresProcess promoted)
    {
        var old = Postgres;
        sites.ForEach(site => site.Database.Cut());
        var position = await old.ScalarAsync<long>("select position from claimsledger.status");
        await old.DisposeAsync();
        (Postgres, standby) = (promoted, null);
        await promoted.PromoteAsync();
        CommandLine.LeadTo(promoted.Socket);
        for (var i = 0; i < sites.Count; i++)
            sites[i] = sites[i] with { Database = sites[i].Standby, Standby = sites[i].Database };
        return position;
    }

    public void LeadNodesTo(EndPoint server) => sites.ForEach(site => site.Database.LeadTo(server));

    /// <summary>A <c>claimsledger</c> command on this ledger.</summary>
    public ProcessStartInfo Command(params string[] arguments)
    {
        var start = Tool.StartInfo(arguments);
        start.Environment["CLAIMSLEDGER_LEDGER"] = Postgres.AddressThrough([CommandLine], "command");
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
            site.Standby.Dispose();
            site.Bus.Dispose();
        }

        CommandLine.Dispose();
        await rabbit.DisposeAsync();
        await Postgres.DisposeAsync();
        await (standby?.DisposeAsync() ?? ValueTask.CompletedTask);
        files.Dispose();
    }
}
