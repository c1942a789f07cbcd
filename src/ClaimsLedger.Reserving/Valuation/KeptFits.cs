using System.Collections.Concurrent;

namespace ClaimsLedger.Reserving;

/// <summary>
/// The fits of one basis, kept by the data that they were made on. Several results can then be put together from one fit, and a
/// live reserve fits only the segments that have changed.
/// </summary>
internal sealed class KeptFits
{
    private readonly ConcurrentDictionary<(ReservingData Data, SegmentMethod Method), SegmentOutcome> fits = [];

    /// <summary>A copy with the fits of this data alone.</summary>
    public KeptFits Of(IEnumerable<ReservingData> data)
    {
        var (copy, wanted) = (new KeptFits(), data.ToHashSet());
        foreach (var (key, fit) in fits.Where(fit => wanted.Contains(fit.Key.Data)))
            copy.fits[key] = fit;
        return copy;
    }

    /// <summary>A fit that is kept never reads its data again, which may have moved on.</summary>
    public SegmentOutcome GetOrAdd(ReservingData data, SegmentMethod method, Func<SegmentOutcome> fit) =>
        fits.GetOrAdd((data, method), _ => Settled(fit()));

    private static SegmentOutcome Settled(SegmentOutcome outcome) =>
        outcome.Result is ReserveResult result ? outcome with { Result = result.Settled() } : outcome;
}
