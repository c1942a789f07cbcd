using ClaimsLedger.Claims;
using ClaimsLedger.Servers;
using ClaimsLedger.Testing;
using ClaimsLedger.Web.Tests;

[assembly: AssemblyFixture(typeof(LoadedNode))]

namespace ClaimsLedger.Web.Tests;

/// <summary>One server for all the tests that change no figure: the sample portfolio, held claims and awkward ids.</summary>
public sealed class LoadedNode : IAsyncDisposable
{
    private readonly Lock gate = new();
    private Task<Node>? node;

    public static string[] AwkwardIds { get; } =
        ["2024/17", "2024%2F17", "a b+c", "x/../y", "/lead/", "?q=1#top", "<b>'\"&", "Zoë 事故 😀", "back\\slash", "claims/", "--flag", "%"];

    public static IReadOnlyList<ClaimEvent> Events { get; } =
    [
        .. Samples.Portfolio,
        .. AwkwardIds.Append("..").SelectMany(id => Samples.Claim(id)),
        .. ClaimScript.Events("unborn", "2024-03-01 reported", "2024-04-01 paid amount=70"),
        .. ClaimScript.Events("unheard", "2024-03-01 occurred"),
    ];

    public Task<Node> GetAsync(PostgresServer postgres)
    {
        lock (gate)
            return node ??= StartAsync(postgres);
    }

    public async ValueTask DisposeAsync()
    {
        if (node is { IsCompletedSuccessfully: true })
            await (await node).DisposeAsync();
    }

    private static async Task<Node> StartAsync(PostgresServer postgres)
    {
        var started = await Node.StartAsync(postgres);
        await started.ReserveAfterAsync(Events);
        return started;
    }
}

public abstract class LoadedNodeTest(PostgresServer postgres, LoadedNode shared) : IAsyncLifetime
{
    protected Node Node { get; private set; } = null!;

    protected HttpClient Admin => Node.Admin;

    public async ValueTask InitializeAsync() => Node = await shared.GetAsync(postgres);

    public ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        return ValueTask.CompletedTask;
    }
}
