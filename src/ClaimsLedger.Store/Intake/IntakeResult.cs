using ClaimsLedger.Claims;

namespace ClaimsLedger.Store;

/// <summary>What became of a batch of events. The three outcomes add up to its size.</summary>
/// <param name="Rejections">In the batch's order, each tagged with its index.</param>
/// <param name="Position">A position by which every accepted or duplicate event of the batch is stored.</param>
public sealed record IntakeResult(int Accepted, int Duplicates, IReadOnlyList<RejectedEvent> Rejections, long Position);

/// <param name="Tag">The caller's own mark of where the event came from.</param>
public sealed record RejectedEvent(long Tag, ClaimEvent Event, Rejection Rejection);
