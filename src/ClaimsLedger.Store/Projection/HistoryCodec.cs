using System.Collections.Immutable;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Store;

/// <summary>A claim's history in a few dozen bytes. A change of this layout needs a migration that empties the projection.</summary>
/// <remarks>The opening date and the accounts come last, and only where a claim has them.</remarks>
internal static class HistoryCodec
{
    private const int NoHold = byte.MaxValue;
    private const int Negative = 0x80, Wide = 0x40;

    public static byte[] Encode(ClaimHistory claim)
    {
        var bytes = new MemoryStream(128);
        using var writer = new BinaryWriter(bytes);
        writer.Write(claim.Segment);
        writer.Write(claim.Currency ?? "");
        writer.Write7BitEncodedInt(claim.LossDate.DayNumber);
        writer.Write7BitEncodedInt(claim.LastEventDate.DayNumber);
        writer.Write((byte?)claim.Hold?.Reason ?? NoHold);
        if (claim.Hold is { } hold)
            writer.Write7BitEncodedInt(hold.Since.DayNumber);

        writer.Write7BitEncodedInt(claim.States.Length);
        foreach (var state in claim.States)
        {
            writer.Write7BitEncodedInt(state.Date.DayNumber);
            writer.Write((byte)state.Status);
            writer.WriteAmount(state.Paid);
            writer.WriteAmount(state.Outstanding);
            writer.Write7BitEncodedInt(state.Reopenings);
        }

        writer.Write7BitEncodedInt(claim.Attributes.Length);
        foreach (var (date, attributes) in claim.Attributes)
        {
            writer.Write7BitEncodedInt(date.DayNumber);
            writer.Write7BitEncodedInt(attributes.Count);
            foreach (var (key, value) in attributes)
            {
                writer.Write(key);
                writer.Write(value);
            }
        }

        writer.Write7BitEncodedInt(claim.Anomalies.Length);
        foreach (var anomaly in claim.Anomalies)
        {
            writer.Write((byte)anomaly.Kind);
            writer.Write7BitEncodedInt(anomaly.Date.DayNumber);
            writer.Write(anomaly.Source);
            writer.Write(anomaly.EventId);
        }

        if (claim is not { HistoryFrom: null, Accounts.IsEmpty: true })
            writer.WriteDetail(claim);
        return bytes.ToArray();
    }

    /// <exception cref="LedgerException">The bytes are not a history.</exception>
    public static ClaimHistory Decode(string claimId, byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        try
        {
            var claim = new ClaimHistory
            {
                ClaimId = claimId,
                Segment = string.Intern(reader.ReadString()),
                Currency = reader.ReadString() is { Length: > 0 } currency ? string.Intern(currency) : null,
                LossDate = reader.ReadDate(),
                LastEventDate = reader.ReadDate(),
                Hold = reader.ReadByte() is not NoHold and var reason ? new Hold((HoldReason)reason, reader.ReadDate()) : null,
                States = reader.ReadMany(r =>
                    new ClaimState(r.ReadDate(), (ClaimStatus)r.ReadByte(), r.ReadAmount(), r.ReadAmount(), r.Read7BitEncodedInt())),
                Attributes = reader.ReadMany(r => new DatedAttributes(r.ReadDate(), r.ReadAttributes())),
                Anomalies = reader.ReadMany(r => new Anomaly((AnomalyKind)r.ReadByte(), r.ReadDate(), r.ReadString(), r.ReadString())),
            };
            return reader.BaseStream.Position == bytes.Length ? claim : reader.ReadDetail(claim);
        }
        catch (Exception e) when (e is IOException or FormatException or ArgumentException or OverflowException)
        {
            throw new LedgerException(
                $"The projected history of claim {Rejection.Quote(claimId)} is damaged. Run 'claimsledger rebuild'.", e);
        }
    }

    private static void WriteDetail(this BinaryWriter writer, ClaimHistory claim)
    {
        writer.Write7BitEncodedInt(claim.HistoryFrom?.DayNumber ?? 0);
        writer.Write7BitEncodedInt(claim.Accounts.Length);
        foreach (var account in claim.Accounts)
        {
            writer.Write7BitEncodedInt(account.Date.DayNumber);
            writer.Write(account.Part ?? "");
            writer.Write(account.CostType ?? "");
            writer.Write((byte)account.Status);
            writer.WriteAmount(account.Paid);
            writer.WriteAmount(account.Outstanding);
        }
    }

    private static ClaimHistory ReadDetail(this BinaryReader reader, ClaimHistory claim) => claim with
    {
        HistoryFrom = reader.ReadDate() is { DayNumber: > 0 } opening ? opening : null,
        Accounts = reader.ReadMany(r =>
            new AccountState(r.ReadDate(), r.ReadName(), r.ReadName(), (ClaimStatus)r.ReadByte(), r.ReadAmount(), r.ReadAmount())),
    };

    private static string? ReadName(this BinaryReader reader) => reader.ReadString() is [_, ..] name ? name : null;

    private static void WriteAmount(this BinaryWriter writer, decimal amount)
    {
        Span<int> bits = stackalloc int[4];
        decimal.GetBits(amount, bits);
        writer.Write((byte)(amount.Scale | (amount < 0 ? Negative : 0) | (bits[2] != 0 ? Wide : 0)));
        writer.Write7BitEncodedInt64((long)bits[1] << 32 | unchecked((uint)bits[0]));
        if (bits[2] != 0)
            writer.Write(bits[2]);
    }

    private static decimal ReadAmount(this BinaryReader reader)
    {
        var (form, low) = (reader.ReadByte(), reader.Read7BitEncodedInt64());
        var high = (form & Wide) != 0 ? reader.ReadInt32() : 0;
        return new decimal(unchecked((int)low), (int)(low >> 32), high, (form & Negative) != 0, (byte)(form & ~(Negative | Wide)));
    }

    private static ClaimAttributes ReadAttributes(this BinaryReader reader) =>
        ClaimAttributes.Of(reader.ReadMany(r => KeyValuePair.Create(r.ReadString(), r.ReadString())));

    private static DateOnly ReadDate(this BinaryReader reader) => DateOnly.FromDayNumber(reader.Read7BitEncodedInt());

    private static ImmutableArray<T> ReadMany<T>(this BinaryReader reader, Func<BinaryReader, T> read)
    {
        var count = reader.Read7BitEncodedInt();
        if (count == 0)
            return [];
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, reader.BaseStream.Length);
        var items = ImmutableArray.CreateBuilder<T>(count);
        while (items.Count < count)
            items.Add(read(reader));
        return items.MoveToImmutable();
    }
}
