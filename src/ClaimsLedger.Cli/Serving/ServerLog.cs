using Microsoft.Extensions.Logging;

namespace ClaimsLedger.Cli;

/// <summary>A server's log, on standard error: a line of text for a person, or of JSON for a collector.</summary>
internal static class ServerLog
{
    private const string Timestamp = "yyyy-MM-dd'T'HH:mm:ss.fff'Z'";

    public static void AsText(ILoggingBuilder logging) => ToStandardError(logging).AddSimpleConsole(
        text => (text.SingleLine, text.UseUtcTimestamp, text.TimestampFormat) = (true, true, Timestamp + " "));

    public static void AsJson(ILoggingBuilder logging) =>
        ToStandardError(logging).AddJsonConsole(json => (json.UseUtcTimestamp, json.TimestampFormat) = (true, Timestamp));

    private static ILoggingBuilder ToStandardError(ILoggingBuilder logging) =>
        logging.AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
}
