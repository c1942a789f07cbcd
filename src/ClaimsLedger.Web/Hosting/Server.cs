using System.Net.Sockets;
using ClaimsLedger.Claims;
using ClaimsLedger.Store;
using Microsoft.AspNetCore.Hosting;

namespace ClaimsLedger.Web;

/// <summary>The platform in one host: the API, the projection and the live reserves, on a ledger that the caller keeps open.</summary>
public sealed class Server : IAsyncDisposable
{
    private readonly WebApplication app;
    private bool stopped;

    private Server(WebApplication app) => this.app = app;

    /// <summary>Where it listens, with the ports that it was given.</summary>
    public IReadOnlyList<Uri> Addresses => [.. app.Urls.Select(url => new Uri(url))];

    public IServiceProvider Services => app.Services;

    /// <summary>Returns when the server is listening.</summary>
    /// <exception cref="RefusalException">It cannot listen where it was asked to.</exception>
    public static async Task<Server> StartAsync(Ledger ledger, ServerOptions options, CancellationToken cancellation)
    {
        LeaveThreadsForIntake(options.Limits);
        var server = new Server(Build(ledger, options));
        try
        {
            await Sessions.LoadSealingKeysAsync(server.Services, cancellation);
            await server.app.StartAsync(cancellation);
            return server;
        }
        catch (Exception e)
        {
            await server.DisposeAsync();
            if (e is IOException or SocketException)
            {
                throw new RefusalException(
                    RefusalCode.InvalidUrls, $"Cannot listen: {e.Message.TrimEnd('.')}. Choose another address with --urls.", e);
            }

            throw;
        }
    }

    /// <summary>A link that signs a browser in with this key, where <see cref="ServerOptions.SignInLinks"/> is on.</summary>
    public static string SignInLink(Uri address, string key)
    {
        // A server that listens on every interface is reached by one of them.
        var reached = address.Host is "0.0.0.0" or "[::]" ? new UriBuilder(address) { Host = "localhost" }.Uri : address;
        return $"{reached.GetLeftPart(UriPartial.Authority)}{Sessions.SignInPath}?{SignInRoutes.TokenParameter}={key}";
    }

    /// <summary>Serves until <paramref name="stop"/>.</summary>
    /// <exception cref="LedgerException">A part of the server failed, and so stopped it.</exception>
    public async Task RunUntilAsync(CancellationToken stop)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(stop, app.Lifetime.ApplicationStopping);
        await Task.Delay(Timeout.Infinite, either.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!stop.IsCancellationRequested)
            throw new LedgerException("A part of the server failed, and so it has stopped. The log has the cause.");
    }

    /// <summary>Stops listening, ends the streams, lets the requests and the batch in hand finish, and then stops projecting.</summary>
    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref stopped, true))
            return;
        await using (app)
            await app.StopAsync();
    }

    private static WebApplication Build(Ledger ledger, ServerOptions options)
    {
        // The empty builder takes nothing from the working directory or from ASPNETCORE_ variables.
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions
        {
            ApplicationName = typeof(Server).Assembly.GetName().Name,
            ContentRootPath = AppContext.BaseDirectory,
            EnvironmentName = Environments.Production,
        });
        builder.WebHost.UseKestrelCore().UseKestrelHttpsConfiguration().UseUrls(ListenAddresses.Of(options)).ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = ServerLimits.BodyBytes;
            kestrel.ConfigureHttpsDefaults(https =>
                (https.ServerCertificate, https.ServerCertificateChain) = (options.Certificates?[0], options.Certificates));
        });
        builder.Logging.KeepSecretsOut();
        options.Logging?.Invoke(builder.Logging);
        builder.Services.AddPlatform(ledger, options);

        var app = builder.Build();
        app.UseProxies(options.Proxies);
        app.UseMiddleware<Problems>();
        app.UseApiReference();
        app.UseRouting();
        app.UseAuthentication();
        app.UseAuthorization();
        app.UseRateLimiter();
        app.UseRequestDecompression();
        app.UseDashboard(options);
        app.MapHealth();
        app.MapApi();
        return app;
    }

    // Calculations hold their pool threads, and the pool is slow to add more than its minimum.
    private static void LeaveThreadsForIntake(ServerLimits limits)
    {
        ThreadPool.GetMinThreads(out var workers, out var ports);
        ThreadPool.SetMinThreads(Math.Max(workers, Environment.ProcessorCount + LiveReserveWorker.Threads + limits.AnalysisThreads), ports);
    }
}
