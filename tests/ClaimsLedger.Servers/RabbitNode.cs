using System.Collections.Concurrent;
using System.Diagnostics;
using ClaimsLedger.Testing;
using static System.FormattableString;

namespace ClaimsLedger.Servers;

public enum RabbitAlarm
{
    Disk,
    Memory,
}

/// <summary>A RabbitMQ node with its own folder, ports and port mapper, all on loopback, that shares nothing with the system's.</summary>
public sealed class RabbitNode : IAsyncDisposable
{
    // Idle schedulers spin by default, which starves the tests of a small machine.
    private const string LocalErlang =
        "-kernel inet_dist_use_interface {127,0,0,1} -start_epmd false +sbwt none +sbwtdcpu none +sbwtdio none";

    // The script on Debian's path switches user, and takes over the system's node.
    private static readonly string? Script =
        Array.Find(
            ["/usr/lib/rabbitmq/bin/rabbitmq-server", "/opt/homebrew/sbin/rabbitmq-server", "/usr/local/sbin/rabbitmq-server"],
            File.Exists);

    private readonly ScratchFolder folder = new();
    private readonly Dictionary<string, string> environment;
    private readonly Process mapper;
    private Process? node;

    internal RabbitNode(string definitions)
    {
        var mapperPort = Invariant($"{Loopback.FreePort()}");
        environment = new()
        {
            ["HOME"] = folder.Root,
            ["RABBITMQ_NODENAME"] = "tests@localhost",
            ["RABBITMQ_NODE_IP_ADDRESS"] = "127.0.0.1",
            ["RABBITMQ_NODE_PORT"] = Invariant($"{Port}"),
            ["RABBITMQ_DIST_PORT"] = Invariant($"{Loopback.FreePort()}"),
            ["ERL_EPMD_ADDRESS"] = "127.0.0.1",
            ["ERL_EPMD_PORT"] = mapperPort,
            ["RABBITMQ_MNESIA_BASE"] = folder.PathOf("data"),
            ["RABBITMQ_LOG_BASE"] = folder.PathOf("log"),
            ["RABBITMQ_ENABLED_PLUGINS_FILE"] = folder.Write("plugins", "[]."),
            ["RABBITMQ_CONF_ENV_FILE"] = folder.Write("rabbitmq-env.conf", ""),
            ["RABBITMQ_CONFIG_FILE"] = folder.Write(
                "rabbitmq.conf", $"load_definitions = {folder.Write("definitions.json", definitions)}\n"),

            ["RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS"] = LocalErlang,
        };
        mapper = Start("epmd", "-address", "127.0.0.1", "-port", mapperPort);
    }

    public static bool IsInstalled => Script is not null;

    public int Port { get; } = Loopback.FreePort();

    /// <summary>Returns when the node takes connections. After <see cref="KillAsync"/> it comes back with what it had on disk.</summary>
    public async Task StartAsync()
    {
        var output = new ConcurrentQueue<string?>();
        var started = node = Start(Script!);
        started.OutputDataReceived += (_, line) => output.Enqueue(line.Data);
        started.ErrorDataReceived += (_, line) => output.Enqueue(line.Data);
        started.BeginOutputReadLine();
        started.BeginErrorReadLine();
        await Eventually.TrueAsync(() => started.HasExited || Loopback.Answers(Port));
        if (started.HasExited)
            throw new InvalidOperationException(string.Join('\n', ["RabbitMQ did not start:", .. output]));
    }

    /// <summary>Raises an alarm by moving its threshold, or moves that back.</summary>
    public Task SetAlarmAsync(RabbitAlarm alarm, bool isOn) => alarm == RabbitAlarm.Disk
        ? ControlAsync("set_disk_free_limit", isOn ? "1000000GB" : "50MB")
        : ControlAsync("set_vm_memory_high_watermark", isOn ? "0" : "0.4");

    /// <summary>Runs <c>rabbitmqctl</c> on this node.</summary>
    public async Task ControlAsync(params string[] arguments)
    {
        var start = StartInfo(Path.Combine(Path.GetDirectoryName(Script)!, "rabbitmqctl"), arguments);
        start.Environment["RABBITMQ_CTL_ERL_ARGS"] = LocalErlang;
        (await Tool.RunAsync(start)).Succeeded();
    }

    /// <summary>Ends the node at once, as a crash would.</summary>
    public async Task KillAsync()
    {
        if (Interlocked.Exchange(ref node, null) is not { } running)
            return;
        await EndAsync(running);
        await Eventually.TrueAsync(() => !Loopback.Answers(Port));
    }

    public async ValueTask DisposeAsync()
    {
        await KillAsync();
        await EndAsync(mapper);
        folder.Dispose();
    }

    private static async Task EndAsync(Process process)
    {
        using (process)
        {
            process.Kill(entireProcessTree: true);
            await process.WaitForExitAsync();
        }
    }

    private Process Start(string program, params string[] arguments) => Process.Start(StartInfo(program, arguments))!;

    private ProcessStartInfo StartInfo(string program, string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder.Root,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in environment)
            start.Environment[name] = value;
        return start;
    }
}
