using System.Diagnostics.Metrics;
using System.Text.Json.Serialization;
using ClaimsLedger.Reserving;
using ClaimsLedger.Store;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;

namespace ClaimsLedger.Web;

/// <summary>What a <see cref="Server"/> is made of.</summary>
internal static class PlatformServices
{
    private static readonly TimeSpan StopWithin = TimeSpan.FromSeconds(20);

    public static void AddPlatform(this IServiceCollection services, Ledger ledger, ServerOptions options)
    {
        services.AddSingleton<IHostLifetime, CallersLifetime>().Configure<HostOptions>(host => host.ShutdownTimeout = StopWithin);
        services.AddSingleton(ledger).AddSingleton(options.Limits);
        services.AddSingleton<BasisHistory>().AddSingleton<ClaimSearch>().AddSingleton<LiveReserves>().AddSingleton<LiveBooks>();
        services.AddSingleton<CostlyWork>().AddSingleton<Analyses>().AddSingleton<ClaimLists>().AddSingleton<Intake>();
        services.AddSingleton<ClaimEnquiries>().AddSingleton<LiveBasis>().AddSingleton<NodeStatus>().AddSingleton<Closings>();
        services.AddSingleton<Rejections>().AddSingleton<Premiums>();

        // Hosted services stop in the reverse of this order, so the projection outlasts all that feeds it.
        services.AddSingleton(provider => new ProjectionHost(
            ledger, provider.GetRequiredService<IMeterFactory>(), provider.GetRequiredService<ILoggerFactory>())
        {
            LongestLag = options.Limits.ProjectionLag,
        });
        services.AddHostedService(provider => provider.GetRequiredService<ProjectionHost>());
        services.AddHostedService<Maintenance>().AddHostedService<LiveReserveWorker>();
        services.AddSingleton(provider => new LiveSumsCheck(
            ledger,
            provider.GetRequiredService<LiveReserves>(),
            provider.GetRequiredService<IMeterFactory>(),
            provider.GetRequiredService<ILogger<LiveSumsCheck>>())
        {
            Period = options.Limits.SumsCheckPeriod,
        });
        services.AddHostedService(provider => provider.GetRequiredService<LiveSumsCheck>());
        options.Services?.Invoke(services);
        if (services.Any(service => service.ServiceType == typeof(IReservePublisher)))
            services.AddHostedService<ReserveRelay>();

        services.AddRoutingCore().AddRequestDecompression();
        services.ConfigureHttpJsonOptions(json => ResultJson.Configure(json.SerializerOptions).NumberHandling = JsonNumberHandling.Strict);
        services.AddAccess(options.Provider);
        services.AddRateLimits(options.Limits);
        services.AddHealth();
        services.AddApiDescription();
        services.AddDashboard();
        services.AddOpenTelemetry().ConfigureResource(resource => resource.AddService("claimsledger")).WithMetrics(metrics => metrics
            .AddMeter("ClaimsLedger.*", "Microsoft.AspNetCore.Hosting", "System.Runtime")
            .AddPrometheusExporter(prometheus => prometheus.ScrapeResponseCacheDurationMilliseconds = 0));
        services.ConfigureOpenTelemetryMeterProvider((provider, metrics) =>
            metrics.LeaveOutOtherServers(provider.GetRequiredService<IMeterFactory>()));
    }

    /// <summary>Libraries log only warnings and errors: their other lines hold whole URLs, and a URL may hold a token.</summary>
    public static void KeepSecretsOut(this ILoggingBuilder logging) => logging
        .SetMinimumLevel(LogLevel.Warning)
        .AddFilter(nameof(ClaimsLedger), LogLevel.Information)
        .AddFilter("Microsoft.AspNetCore.Hosting.Diagnostics", LogLevel.None)
        .AddFilter("Microsoft.Extensions.Diagnostics.HealthChecks", LogLevel.None);

    // OpenTelemetry hears every meter of the process by its name, so the gauges of two servers would overwrite each other.
    private static void LeaveOutOtherServers(this MeterProviderBuilder metrics, IMeterFactory own) =>
        metrics.AddView(instrument => (instrument.Meter.Scope ?? own) == own ? null : MetricStreamConfiguration.Drop);

    /// <summary>Leaves signals to whoever started the server.</summary>
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
