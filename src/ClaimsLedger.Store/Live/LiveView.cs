using ClaimsLedger.Reserving;

namespace ClaimsLedger.Store;

/// <summary>Which live figure is wanted: the options of <c>reserve</c> that need no new fit.</summary>
public readonly record struct LiveView(string? Segment = null, string? Currency = null, bool BySegment = false)
{
    internal Selection Selection => new() { Segment = Segment, Currency = Currency };
}
