using System.Diagnostics;
using System.Globalization;
using System.Net;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Servers;

/// <summary>A real <c>claimsledger serve</c> on a free loopback port.</summary>
public sealed class ServeProcess : IAsyncDisposable
{
    private static readonly TimeSpan Hung = TimeSpan.FromMinutes(2);

    private readonly Task<string> log;

    private ServeProcess(Process process) => (Process, log) = (process, process.StandardError.ReadToEndAsync());

    public Process Process { get; }

    public Uri Address { get; private set; } = null!;

    /// <summary>
    /// Returns when it is ready. It runs in the temporary folder, to show that it needs nothing from where it is started.
    /// </summary>
    public static Task<ServeProcess> StartAsync(params IEnumerable<string> arguments) => LaunchAsync([], arguments);

    /// <summary>With the runtime's settings that <c>./claimsledger serve</c> gives it.</summary>
    public static Task<ServeProcess> StartTunedAsync(params IEnumerable<string> arguments) => LaunchAsync(
        [.. File.ReadLines(Path.Combine(Checkout.Root, "scripts", "serve.env")).Where(line => line is [not '#', ..])], arguments);

    /// <summary>A client that no proxy setting can send off the machine.</summary>
    public static HttpClient ClientOf(Uri address, string? key) => new(new SocketsHttpHandler { UseProxy = false })
    {
        BaseAddress = address,
        DefaultRequestHeaders = { Authorization = key is null ? null : new("Bearer", key) },
    };

    public HttpClient Client(string? key) => ClientOf(Address, key);

    /// <summary>Sends SIGTERM, as a service manager does, and waits for the end.</summary>
    public async Task<ToolRun> StopAsync()
    {
        if (!Process.HasExited)
        {
            using var kill = Process.Start("sh", ["-c", "kill -TERM $0", Process.Id.ToString(CultureInfo.InvariantCulture)]);
            await Process.WaitForExitAsync().WaitAsync(Hung);
        }

        return new ToolRun(Process.ExitCode, "", await log);
    }

    public async ValueTask DisposeAsync()
    {
        try
        {
            await StopAsync();
        }
        finally
        {
            Process.Kill();
            Process.Dispose();
        }
    }

    private static async Task<ServeProcess> LaunchAsync(string[] settings, IEnumerable<string> arguments)
    {
        var start = Tool.StartInfo(["serve", "--urls", "http://127.0.0.1:0", .. arguments]);
        foreach (var setting in settings.Select(line => line.Split('=', 2)))
            start.Environment[setting[0]] = setting[1];
        start.WorkingDirectory = Path.GetTempPath();
        var serve = new ServeProcess(Process.Start(start)!);
        try
        {
            serve.Address = new Uri(
                await serve.Process.StandardOutput.ReadLineAsync().WaitAsync(Hung) ?? throw new InvalidOperationException(await serve.log));
            using var client = serve.Client(key: null);
            await Eventually.TrueAsync(async () => (await client.GetAsync("/health/ready")).StatusCode == HttpStatusCode.OK);
            return serve;
        }
        catch
        {
            await serve.DisposeAsync();
            throw;
        }
    }
}
