using System.CommandLine;
using ClaimsLedger.Bus;
using ClaimsLedger.Store;
using ClaimsLedger.Web;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace ClaimsLedger.Cli;

internal static partial class ServeCommand
{
    private const string BusVariable = "CLAIMSLEDGER_BUS";

    public static Command Create()
    {
        var command = new Command("serve", "Serve the API and the dashboard, keep the reserves live, and take events from the bus");
        var ledgerOptions = new LedgerOptions(command);
        var listen = new ListenOptions(command);
        var bus = new Option<string>("--bus")
        {
            Description = $"RabbitMQ, as an amqp:// URL [default: {BusVariable}, or no bus]",
            HelpName = "URL",
        };
        command.Options.Add(bus);
        var provider = new ProviderOptions(command);
        var limits = new LimitOptions(command);
        var logFormat = new Option<string>("--log-format")
        {
            Description = "The form of the log [default: text on a terminal, and else json]",
        }.AcceptOnlyFromAmong("text", "json");
        command.Options.Add(logFormat);

        command.SetAction(async (parsed, stop) =>
        {
            var asJson = parsed.GetValue(logFormat) is { } format ? format == "json" : Console.IsErrorRedirected;
            var broker = (parsed.GetValue(bus) ?? Environment.GetEnvironmentVariable(BusVariable)) is { Length: > 0 } url
                ? BusAddress.Parse(url)
                : null;
            var options = listen.Read(parsed) with
            {
                Provider = provider.Read(parsed),
                Limits = limits.Read(parsed),
                Logging = asJson ? ServerLog.AsJson : ServerLog.AsText,
                Services = broker is null ? null : services => services.AddClaimEventBus(broker),
            };
            await using var ledger = await ledgerOptions.OpenOrCreateAsync(parsed, stop);
            await using var server = await Server.StartAsync(ledger, options, stop);
            var log = server.Services.GetRequiredService<ILoggerFactory>().CreateLogger(typeof(ServeCommand));
            Announce(server, ledger, log);
            if (options.Provider is null && (await new ApiKeys(ledger).ListAsync(stop)).All(key => key.RevokedAt is not null))
                LogNoKeys(log);
            if (broker is not null)
                LogBus(log, broker);
            await server.RunUntilAsync(stop);
            LogStopping(log);
        });
        return command;
    }

    // The addresses are the command's result, so that a script that asked for port 0 can read them.
    private static void Announce(Server server, Ledger ledger, ILogger log)
    {
        foreach (var address in server.Addresses)
        {
            var url = address.GetLeftPart(UriPartial.Authority);
            LogListening(log, ledger.Address, url);
            if (address is { IsLoopback: false, Scheme: "http" })
                LogPlainHttp(log, url);
            Console.WriteLine(url);
        }
    }

    [LoggerMessage(LogLevel.Information, "Serving {Ledger} on {Url}")]
    private static partial void LogListening(ILogger log, LedgerAddress ledger, string url);

    [LoggerMessage(LogLevel.Information, "Taking events from {Bus}")]
    private static partial void LogBus(ILogger log, BusAddress bus);

    [LoggerMessage(LogLevel.Warning, "{Url} is open to other machines without TLS. Use https, or a proxy that does")]
    private static partial void LogPlainHttp(ILogger log, string url);

    [LoggerMessage(
        LogLevel.Warning,
        "The ledger has no API key, so every request is refused. Make one with: claimsledger keys add NAME --role admin")]
    private static partial void LogNoKeys(ILogger log);

    [LoggerMessage(LogLevel.Information, "Stopping")]
    private static partial void LogStopping(ILogger log);
}
