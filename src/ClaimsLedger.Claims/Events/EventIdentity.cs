using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace ClaimsLedger.Claims;

/// <summary>
/// The two recipes behind "never counted twice". Both are part of the stored format: changing either would let a
/// file that is already in a ledger be imported again.
/// </summary>
internal static class EventIdentity
{
    private const int KeptBytes = 16;

    /// <summary>The store's unique key for the event with this source and id.</summary>
    public static Guid KeyOf(string source, string eventId)
    {
        Span<byte> hash = stackalloc byte[SHA256.HashSizeInBytes];
        Hash(new StringBuilder().Part(source).Part(eventId), hash);
        return new Guid(hash[..KeptBytes], bigEndian: true);
    }

    /// <summary>
    /// The id of a row that has none: a hash over source, claim and canonical content. Rows that agree in all three
    /// differ by <paramref name="ordinal"/>, from 0. The event's own id and row order are left out.
    /// </summary>
    public static string DeriveId(ClaimEvent content, int ordinal)
    {
        var fields = EventFields.Of(content);
        var text = new StringBuilder(128)
            .Part(content.Source).Part(content.ClaimId).Part(content.Kind.Name()).Part(content.Date.ToIso())
            .Part(content.Sequence?.ToString(CultureInfo.InvariantCulture))
            .Part(fields.Segment).Part(fields.Currency)
            .Part(fields.Amount).Part(fields.Outstanding).Part(fields.Incurred).Part(fields.Change)
            .Part(fields.Erodes == false ? "false" : null).Part(fields.Retracts)
            .Part(ordinal.ToString(CultureInfo.InvariantCulture));
        foreach (var (key, value) in fields.Attributes ?? ClaimAttributes.None)
            text.Part(key).Part(value);

        // Only where they are given, so that an event without them keeps its id. Such an event has no attributes.
        if (content.Part is not null || content.CostType is not null)
            text.Part(content.Part).Part(content.CostType);

        Span<byte> hash = stackalloc byte[SHA256.HashSizeInBytes];
        Hash(text, hash);
        return Convert.ToHexStringLower(hash[..KeptBytes]);
    }

    private static void Hash(StringBuilder text, Span<byte> hash) => SHA256.HashData(Encoding.UTF8.GetBytes(text.ToString()), hash);

    // The parser admits no NUL in any text, so it ends a part without ambiguity.
    private static StringBuilder Part(this StringBuilder text, string? part) => text.Append(part).Append('\0');

    private static StringBuilder Part(this StringBuilder text, decimal? amount) =>
        text.Part(amount is { } given ? Money.Trimmed(given).ToString(CultureInfo.InvariantCulture) : null);
}
