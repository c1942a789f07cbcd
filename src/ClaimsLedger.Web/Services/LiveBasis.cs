using System.Globalization;
using ClaimsLedger.Reserving;
using ClaimsLedger.Store;

namespace ClaimsLedger.Web;

/// <summary>Reads and changes the basis of the live reserves.</summary>
internal sealed partial class LiveBasis(BasisHistory history, LiveReserves reserves, CostlyWork work, ILogger<LiveBasis> log)
{
    public Task<BasisVersion> CurrentAsync(CancellationToken cancellation) => work.LookUpAsync(history.CurrentAsync, cancellation);

    /// <summary>Newest first.</summary>
    public async Task<Page<BasisVersion>> HistoryAsync(Query query, CancellationToken cancellation)
    {
        var (before, size) = ((int?)query.WholeNumber(Paging.After, max: int.MaxValue), query.PageSize());
        var found = await work.LookUpAsync(token => history.ListAsync(before, size + 1, token), cancellation);
        var total = (await CurrentAsync(cancellation)).Version;
        return Paging.Of(found, size, total, version => version.Version.ToString(CultureInfo.InvariantCulture));
    }

    /// <summary>Returns when this node's live reserve is on the new basis, unless that takes longer than a reader would wait.</summary>
    /// <inheritdoc cref="BasisHistory.ChangeAsync"/>
    public async Task<BasisVersion> ChangeAsync(Basis basis, int replaces, string changedBy, string? reason, CancellationToken cancellation)
    {
        var changed = await history.ChangeAsync(basis, replaces, changedBy, reason, cancellation);
        LogChange(changed.Version, changedBy);
        await reserves.FirstAsync(reserve => reserve.BasisVersion >= changed.Version, LiveReserves.Patience, cancellation);
        return changed;
    }

    [LoggerMessage(LogLevel.Information, "The live basis is now version {Version}, set by {ChangedBy}")]
    private partial void LogChange(int version, string changedBy);
}
