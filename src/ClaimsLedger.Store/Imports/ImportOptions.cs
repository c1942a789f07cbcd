using ClaimsLedger.Claims;

namespace ClaimsLedger.Store;

/// <param name="Tag">The caller's own mark of where the event came from, which comes back if it is rejected.</param>
public readonly record struct ImportRow(ClaimEvent Event, long Tag);

public sealed record ImportOptions
{
    public static ImportOptions Default { get; } = new();

    /// <summary>Store the other events when some are rejected. Without it, one rejection stops them all.</summary>
    public bool SkipRejected { get; init; }

    /// <summary>Count what would happen, and store nothing.</summary>
    public bool DryRun { get; init; }

    /// <summary>Told of every rejection, one at a time.</summary>
    public Action<RejectedEvent>? OnRejected { get; init; }

    /// <summary>Told the share of the new events that is stored, from 0 to 1.</summary>
    public IProgress<double>? Progress { get; init; }
}

/// <summary>What became of an import's events, or would have. The three outcomes add up to their number.</summary>
/// <param name="Stored">False after a dry run, or when a rejection stopped the import.</param>
public sealed record ImportResult(long Accepted, long Duplicates, long Rejected, long Position, bool Stored);
