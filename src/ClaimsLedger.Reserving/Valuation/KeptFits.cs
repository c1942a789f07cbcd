using System.Collections.Concurrent;

namespace ClaimsLedger.Reserving;

/// <summary>
/// Fits with one premium, kept by the data and the assumptions that they were made on. Several results can then be put
/// together from one fit, and a live reserve or a draft fits only what has changed.
/// </summary>
internal sealed class KeptFits
{
    private ConcurrentDictionary<(ReservingData Data, string Basis), SegmentOutcome>? earlier;
    private readonly ConcurrentDictionary<(ReservingData Data, string Basis), SegmentOutcome> fits = [];

    /// <summary>A copy with the fits of this data alone.</summary>
    public KeptFits Of(IEnumerable<ReservingData> data)
    {
        var (copy, wanted) = (new KeptFits(), data.ToHashSet());
        foreach (var (key, fit) in fits.Where(fit => wanted.Contains(fit.Key.Data)))
            copy.fits[key] = fit;
        return copy;
    }

    /// <summary>A successor with the fits that were last asked for, so that a long run of edits does not keep them all.</summary>
    public KeptFits Next() => new() { earlier = fits };

    public SegmentOutcome GetOrAdd(ReservingData data, string basis, Func<SegmentOutcome> fit) =>
        fits.GetOrAdd((data, basis), key => earlier?.GetValueOrDefault(key) ?? fit());
}
