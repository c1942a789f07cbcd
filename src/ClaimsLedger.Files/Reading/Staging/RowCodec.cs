using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <summary>
/// A <see cref="ClaimRow"/> as some thirty bytes: a bit for each field, then the fields that are there. The bytes never
/// outlive the process. A text that many rows share is written as its number. Safe on several threads.
/// </summary>
internal sealed class RowCodec
{
    private const int RoomForValues = sizeof(uint) + 20 * PackedWriter.MostForNumber + 6 * PackedWriter.MostForAmount;
    private const int RoomForCost = 2 * PackedWriter.MostForNumber + PackedWriter.MostForAmount;

    private readonly Numbering<string> sources = new(int.MaxValue);
    private readonly Numbering<string> segments = new(int.MaxValue);
    private readonly Numbering<string> currencies = new(int.MaxValue);
    private readonly Numbering<string> costTypes = new(int.MaxValue);
    private readonly Numbering<ClaimAttributes> sharedAttributes = new(limit: 4_096);

    public IReadOnlyList<string> Segments => segments.Values;

    public IReadOnlyList<string> Currencies => currencies.Values;

    /// <summary>No encoding of the row is longer.</summary>
    public static int MostBytes(ClaimRow row) =>
        RoomForValues + PackedWriter.MostFor(row.EventId) + PackedWriter.MostFor(row.Retracts) + PackedWriter.MostFor(row.Part)
        + RoomForCost * row.Costs.Count
        + (row.Attributes is { } attributes ? MostBytes(attributes) : 0);

    /// <returns>The number of bytes written.</returns>
    public int Write(ClaimRow row, Span<byte> bytes)
    {
        var to = new PackedWriter(bytes[sizeof(uint)..]);
        var fields = default(FieldBits);
        to.Number(row.File);
        to.Number(row.Number);
        fields.Write(ref to, sources.NumberOf(row.Source));
        fields.Write(ref to, segments.NumberOf(row.Segment));
        fields.Write(ref to, currencies.NumberOf(row.Currency));
        fields.Write(ref to, row.EventId);
        fields.Write(ref to, row.Retracts);
        fields.Write(ref to, (int?)row.Type);
        fields.Write(ref to, (int?)row.Status);
        fields.Write(ref to, row.Erodes);
        fields.Write(ref to, row.Sequence);
        fields.Write(ref to, row.RowOrder);
        fields.Write(ref to, row.Date);
        fields.Write(ref to, row.Second);
        fields.Write(ref to, row.Occurred);
        fields.Write(ref to, row.Reported);
        fields.Write(ref to, row.Settled);
        fields.Write(ref to, row.Amount);
        fields.Write(ref to, row.Paid);
        fields.Write(ref to, row.Outstanding);
        fields.Write(ref to, row.Incurred);
        fields.Write(ref to, row.Change);
        fields.Write(ref to, row.IncurredChange);
        fields.Write(ref to, row.Part);
        fields.Write(ref to, costTypes.NumberOf(row.CostType));
        fields.Write(ref to, row.Opening);
        if (fields.Mark(row.Costs.Count > 0))
            WriteCosts(ref to, row.Costs);

        var sharedAs = sharedAttributes.NumberOf(row.Attributes);
        fields.Write(ref to, sharedAs);
        if (fields.Mark(sharedAs is null && row.Attributes is not null))
            WriteAttributes(ref to, row.Attributes!);

        MemoryMarshal.Write(bytes, fields.Present);
        return sizeof(uint) + to.Length;
    }

    /// <summary>For when all the writing is done.</summary>
    /// <returns>The number of bytes read.</returns>
    public int Read(ReadOnlySpan<byte> bytes, ClaimRow row)
    {
        var from = new PackedReader(bytes[sizeof(uint)..]);
        var fields = new FieldBits(MemoryMarshal.Read<uint>(bytes));
        row.File = (int)from.Number();
        row.Number = from.Number();
        row.Source = fields.Next() ? sources[(int)from.Number()] : null;
        row.Segment = fields.Next() ? segments[(int)from.Number()] : null;
        row.Currency = fields.Next() ? currencies[(int)from.Number()] : null;
        row.EventId = fields.Next() ? from.Text() : null;
        row.Retracts = fields.Next() ? from.Text() : null;
        row.Type = fields.Next() ? (RowType)from.Number() : null;
        row.Status = fields.Next() ? (ClaimStatus)from.Number() : null;
        row.Erodes = fields.Next() ? from.Number() != 0 : null;
        row.Sequence = fields.Next() ? from.Number() : null;
        row.RowOrder = fields.Next() ? (int)from.Number() : null;
        row.Date = fields.Next() ? DateOnly.FromDayNumber((int)from.Number()) : null;
        row.Second = fields.Next() ? (int)from.Number() : null;
        row.Occurred = fields.Next() ? DateOnly.FromDayNumber((int)from.Number()) : null;
        row.Reported = fields.Next() ? DateOnly.FromDayNumber((int)from.Number()) : null;
        row.Settled = fields.Next() ? DateOnly.FromDayNumber((int)from.Number()) : null;
        row.Amount = fields.Next() ? from.Amount() : null;
        row.Paid = fields.Next() ? from.Amount() : null;
        row.Outstanding = fields.Next() ? from.Amount() : null;
        row.Incurred = fields.Next() ? from.Amount() : null;
        row.Change = fields.Next() ? from.Amount() : null;
        row.IncurredChange = fields.Next() ? from.Amount() : null;
        row.Part = fields.Next() ? from.Text() : null;
        row.CostType = fields.Next() ? costTypes[(int)from.Number()] : null;
        row.Opening = fields.Next() ? from.Number() != 0 : null;
        row.Costs.Clear();
        if (fields.Next())
            ReadCosts(ref from, row.Costs);

        var shared = fields.Next() ? sharedAttributes[(int)from.Number()] : null;
        row.Attributes = fields.Next() ? ReadAttributes(ref from) : shared;
        return sizeof(uint) + from.Position;
    }

    private static int MostBytes(ClaimAttributes attributes)
    {
        var bytes = 0;
        foreach (var (key, value) in attributes.Pairs)
            bytes += PackedWriter.MostFor(key) + PackedWriter.MostFor(value);
        return bytes;
    }

    private static void WriteAttributes(ref PackedWriter to, ClaimAttributes attributes)
    {
        to.Number(attributes.Count);
        foreach (var (key, value) in attributes.Pairs)
        {
            to.Text(key);
            to.Text(value);
        }
    }

    private static ClaimAttributes ReadAttributes(ref PackedReader from)
    {
        var pairs = new KeyValuePair<string, string>[from.Number()];
        for (var i = 0; i < pairs.Length; i++)
            pairs[i] = new(from.Text(), from.Text());
        return ClaimAttributes.Of(pairs);
    }

    private void WriteCosts(ref PackedWriter to, List<CostAmount> costs)
    {
        to.Number(costs.Count);
        foreach (var cost in costs)
        {
            to.Number((int)cost.Field);
            to.Number(costTypes.NumberOf(cost.CostType)!.Value);
            to.Amount(cost.Amount);
        }
    }

    private void ReadCosts(ref PackedReader from, List<CostAmount> costs)
    {
        for (var left = from.Number(); left > 0; left--)
            costs.Add(new CostAmount((Field)from.Number(), costTypes[(int)from.Number()], from.Amount()));
    }

    /// <summary>Which of a row's fields are there, one after another.</summary>
    private struct FieldBits(uint present)
    {
        private int place;

        public uint Present { get; private set; } = present;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Next() => (Present & (1u << place++)) != 0;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Mark(bool isPresent)
        {
            Present |= (isPresent ? 1u : 0u) << place++;
            return isPresent;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Write(ref PackedWriter to, long? number)
        {
            if (Mark(number.HasValue))
                to.Number(number.GetValueOrDefault());
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Write(ref PackedWriter to, bool? truth)
        {
            if (Mark(truth.HasValue))
                to.Number(truth.GetValueOrDefault() ? 1 : 0);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Write(ref PackedWriter to, DateOnly? date)
        {
            if (Mark(date.HasValue))
                to.Number(date.GetValueOrDefault().DayNumber);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Write(ref PackedWriter to, decimal? amount)
        {
            if (Mark(amount.HasValue))
                to.Amount(amount.GetValueOrDefault());
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Write(ref PackedWriter to, string? text)
        {
            if (Mark(text is not null))
                to.Text(text!);
        }
    }
}
