using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace ClaimsLedger.Bus;

/// <summary>
/// MassTransit stops for good at a refused login, though a user may only be missing until the broker has loaded its definitions.
/// So each of its connections first waits here.
/// </summary>
internal sealed partial class BrokerLogin(BusAddress address, IHostApplicationLifetime host, ILogger<BrokerLogin> logger)
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(3);

    /// <summary>Returns once the broker no longer refuses the login. A broker that is away is left to MassTransit.</summary>
    public async Task WaitAsync()
    {
        while (await RefusalAsync() is { } refusal)
        {
            LogRefused(address, refusal);
            await Task.Delay(Pause, host.ApplicationStopping);
        }
    }

    private async Task<string?> RefusalAsync()
    {
        try
        {
            await using var trial = await address.ConnectAsync("claimsledger login", host.ApplicationStopping);
            await trial.CloseAsync(host.ApplicationStopping);
            return null;
        }
        catch (Exception e) when (!host.ApplicationStopping.IsCancellationRequested)
        {
            return Causes(e).OfType<AuthenticationFailureException>().FirstOrDefault()?.Message;
        }
    }

    // With several hosts, each has a failure of its own.
    private static IEnumerable<Exception> Causes(Exception failure) => failure switch
    {
        AggregateException several => several.InnerExceptions.SelectMany(Causes),
        { InnerException: { } inner } => Causes(inner).Prepend(failure),
        _ => [failure],
    };

    [LoggerMessage(LogLevel.Error, "{Bus} refuses the login, which will be tried again: {Cause}")]
    private partial void LogRefused(BusAddress bus, string cause);
}
