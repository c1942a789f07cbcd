using System.Diagnostics.Metrics;

namespace ClaimsLedger.Store;

/// <summary>Counts incoming events by outcome, as <c>claimsledger.events</c>.</summary>
public static class IntakeMetrics
{
    public const string MeterName = "ClaimsLedger.Store";

    private static readonly Counter<long> Events =
        new Meter(MeterName).CreateCounter<long>("claimsledger.events", "{event}", "Incoming events, by outcome");

    /// <summary>For events that could not be parsed, and so never reached the ledger.</summary>
    public static void CountMalformed(int count) => Count("rejected", count);

    internal static void Count(IntakeResult result)
    {
        Count("accepted", result.Accepted);
        Count("duplicate", result.Duplicates);
        Count("rejected", result.Rejections.Count);
    }

    private static void Count(string outcome, int count) => Events.Add(count, new KeyValuePair<string, object?>("outcome", outcome));
}
