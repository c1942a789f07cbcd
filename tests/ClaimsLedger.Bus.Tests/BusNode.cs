using System.Collections.Concurrent;
using ClaimsLedger.Servers;
using ClaimsLedger.Store;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace ClaimsLedger.Bus.Tests;

/// <summary>A host with a ledger and the bus, and all that it logs.</summary>
internal sealed class BusNode : IAsyncDisposable, ILoggerProvider, ILogger
{
    private IHost host = null!;
    private bool stopped;

    public Ledger Ledger { get; private init; } = null!;

    public ConcurrentQueue<string> Log { get; } = [];

    public IReservePublisher Publisher => host.Services.GetRequiredService<IReservePublisher>();

    public static async Task<BusNode> StartAsync(string database, string broker, bool waitUntilReady = true)
    {
        var node = new BusNode { Ledger = await PostgresServer.OpenAsync(database) };
        var builder = Host.CreateEmptyApplicationBuilder(settings: null);
        builder.Logging.AddProvider(node).SetMinimumLevel(LogLevel.Debug);
        builder.Services.AddSingleton(node.Ledger).AddClaimEventBus(BusAddress.Parse(broker));
        node.host = builder.Build();
        await node.host.StartAsync();
        if (waitUntilReady)
            await node.BecomesAsync(HealthStatus.Healthy);
        return node;
    }

    public async Task<HealthStatus> HealthAsync() =>
        (await host.Services.GetRequiredService<HealthCheckService>().CheckHealthAsync(check => check.Tags.Contains("ready"))).Status;

    public Task BecomesAsync(HealthStatus status) => Eventually.TrueAsync(async () => await HealthAsync() == status);

    public Task LogsAsync(string words) => Eventually.TrueAsync(() => Log.Any(line => line.Contains(words, StringComparison.Ordinal)));

    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref stopped, true))
            return;
        await host.StopAsync();
        host.Dispose();
        await Ledger.DisposeAsync();
    }

    ILogger ILoggerProvider.CreateLogger(string categoryName) => this;

    IDisposable? ILogger.BeginScope<TState>(TState state) => null;

    bool ILogger.IsEnabled(LogLevel logLevel) => true;

    void ILogger.Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
        Log.Enqueue(formatter(state, exception) + exception);

    void IDisposable.Dispose()
    {
    }
}
