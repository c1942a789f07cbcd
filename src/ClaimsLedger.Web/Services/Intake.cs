using ClaimsLedger.Claims;
using ClaimsLedger.Store;

namespace ClaimsLedger.Web;

/// <summary>What became of the events of one request. The three counts add up to the number sent.</summary>
/// <param name="Position">Give it as <c>minPosition</c> to read a reserve that includes them.</param>
internal sealed record IntakeReceipt(int Accepted, int Duplicates, int Rejected, IReadOnlyList<IntakeRejection> Rejections, long Position);

/// <param name="Index">The event's place in the request, from 0.</param>
internal sealed record IntakeRejection(int Index, string? EventId, string Code, string? Field, string Message);

/// <summary>Stores the sound events of a body, and says why each of the others was not.</summary>
internal sealed class Intake(Ledger ledger)
{
    /// <inheritdoc cref="EventBatch.Split"/>
    public async Task<IntakeReceipt> AppendAsync(ReadOnlyMemory<byte> body, bool declaredLines, CancellationToken cancellation)
    {
        List<(int Index, ClaimEvent Event)> sound = [];
        List<IntakeRejection> malformed = [];
        foreach (var (index, range) in EventBatch.Split(body.Span, declaredLines).Index())
        {
            var parsed = EventJson.ReadFields(body.Span[range], out var fields) ?? EventParser.Parse(fields);
            if (parsed.IsValid)
                sound.Add((index, parsed.Event));
            else
                malformed.Add(Rejected(index, fields.EventId is { Length: <= EventLimits.NameLength } id ? id : null, parsed.Rejection));
        }

        var stored = await ledger.AppendAsync([.. sound.Select(item => item.Event)], cancellation);
        IntakeMetrics.CountMalformed(malformed.Count);
        var refused = stored.Rejections.Select(e => Rejected(sound[(int)e.Tag].Index, e.Event.EventId, e.Rejection));
        IntakeRejection[] rejections = [.. malformed.Concat(refused).OrderBy(rejection => rejection.Index)];
        return new IntakeReceipt(stored.Accepted, stored.Duplicates, rejections.Length, rejections, stored.Position);
    }

    private static IntakeRejection Rejected(int index, string? eventId, Rejection why) =>
        new(index, eventId, why.Code, why.Field, why.Message);
}
