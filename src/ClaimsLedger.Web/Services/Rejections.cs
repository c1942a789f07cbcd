using System.Globalization;
using ClaimsLedger.Store;

namespace ClaimsLedger.Web;

/// <summary>The messages from the bus that gave no event. The log says who took each off the list.</summary>
internal sealed partial class Rejections(Ledger ledger, CostlyWork work, ILogger<Rejections> log)
{
    public async Task<Page<RejectedMessage>> ListAsync(Query query, CancellationToken cancellation)
    {
        var (after, size) = (query.WholeNumber(Paging.After), query.PageSize());
        var found = await work.LookUpAsync(token => ledger.Rejected.ListAsync(after, size + 1, token), cancellation);
        return Paging.Of(found, size, await CountAsync(cancellation), message => message.Id.ToString(CultureInfo.InvariantCulture));
    }

    public Task<long> CountAsync(CancellationToken cancellation) => work.LookUpAsync(ledger.Rejected.CountAsync, cancellation);

    public Task<byte[]> BodyAsync(long id, CancellationToken cancellation) =>
        work.LookUpAsync(token => ledger.Rejected.BodyAsync(id, token), cancellation);

    /// <inheritdoc cref="RejectedMessages.ResubmitAsync"/>
    public async Task<Resubmission> ResubmitAsync(long id, byte[]? corrected, string keyName, CancellationToken cancellation)
    {
        var resubmission = await ledger.Rejected.ResubmitAsync(id, corrected, cancellation);
        LogResubmitted(id, keyName, resubmission.Outcome);
        return resubmission;
    }

    /// <inheritdoc cref="RejectedMessages.DiscardAsync"/>
    public async Task DiscardAsync(long id, string keyName, CancellationToken cancellation)
    {
        await ledger.Rejected.DiscardAsync(id, cancellation);
        LogDiscarded(id, keyName);
    }

    [LoggerMessage(LogLevel.Information, "Rejected message {Id} was resubmitted by {KeyName}: {Outcome}")]
    private partial void LogResubmitted(long id, string keyName, IntakeOutcome outcome);

    [LoggerMessage(LogLevel.Information, "Rejected message {Id} was discarded by {KeyName}")]
    private partial void LogDiscarded(long id, string keyName);
}
