using ClaimsLedger.Claims;

namespace ClaimsLedger.Store;

/// <summary>Takes some messages into a ledger: each ends as a stored event, a duplicate, or an entry in the list of rejections.</summary>
public sealed class MessageBatch(Ledger ledger, IReadOnlyList<IncomingMessage> messages)
{
    private List<(IncomingMessage Message, Rejection Rejection)>? rejected;

    /// <summary>Returns when every message is on disk, in one way or the other. After a failure, call it again.</summary>
    public async Task StoreAsync(CancellationToken cancellation)
    {
        var isRetry = rejected is not null;
        rejected ??= await AppendAsync(cancellation);
        await ledger.Rejected.KeepAsync(rejected, isRetry, cancellation);
    }

    private async Task<List<(IncomingMessage, Rejection)>> AppendAsync(CancellationToken cancellation)
    {
        List<IncomingMessage> sound = [.. messages.Where(message => message.Parsed.IsValid)];
        var result = await ledger.AppendAsync(sound.ConvertAll(message => message.Parsed.Event!), cancellation);
        IntakeMetrics.CountMalformed(messages.Count - sound.Count);
        return
        [
            .. messages.Where(message => !message.Parsed.IsValid).Select(message => (message, message.Parsed.Rejection!)),
            .. result.Rejections.Select(refused => (sound[(int)refused.Tag], refused.Rejection)),
        ];
    }
}
