namespace ClaimsLedger.Web;

/// <summary>What a server takes. Each limit is far above real use, and stops a runaway client from harming the others.</summary>
public sealed record ServerLimits
{
    /// <summary>After any decompression.</summary>
    public const int BodyBytes = 32 << 20;

    public const int BasisBytes = 1 << 20;

    public const int EventsPerRequest = 100_000;

    /// <summary>
    /// Posts of events that are being read or stored. With <see cref="BodyBytes"/>, this bounds the memory that they take.
    /// </summary>
    public const int PostsAtOnce = 16;

    public const int PostsWaiting = 1_000;

    public const int StreamsAtOnce = 1_000;

    public const int PageItems = 1_000;

    /// <summary>Of the closes, or of the periods of premium.</summary>
    public const int ShortListItems = 10_000;

    /// <summary>With the analyses, this leaves some of a ledger's connections for intake and the projection.</summary>
    public const int LookUpsAtOnce = 6;

    public const int LookUpsWaiting = 500;

    /// <summary>For each key.</summary>
    public int RequestsPerMinute { get; init; } = 1_200_000;

    public int AnalysesAtOnce { get; init; } = Math.Clamp(Environment.ProcessorCount / 2, 2, 8);

    /// <summary>That they share.</summary>
    public int AnalysisThreads => AnalysesAtOnce + 1;

    public int AnalysesWaiting { get; init; } = 64;

    /// <summary>From asking to the answer, waiting included.</summary>
    public TimeSpan AnalysisTime { get; init; } = TimeSpan.FromMinutes(2);

    /// <summary>On a ledger with more events, a page reads every claim only when its reader asks. That takes gigabytes.</summary>
    public long EventsReadUnasked { get; init; } = 2_000_000;

    /// <summary>On a ledger with more events, a page runs the methods that value claim by claim only when its reader asks.</summary>
    public long EventsValuedUnasked { get; init; } = 200_000;

    /// <summary>The time between two checks of the live sums against the stored projection.</summary>
    public TimeSpan SumsCheckPeriod { get; init; } = TimeSpan.FromMinutes(10);

    /// <summary>The server is not ready while an event has waited longer than this to be projected.</summary>
    public TimeSpan ProjectionLag { get; init; } = TimeSpan.FromSeconds(30);
}
