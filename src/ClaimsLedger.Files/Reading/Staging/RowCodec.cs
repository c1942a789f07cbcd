using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <summary>
/// A <see cref="ClaimRow"/> as a few dozen bytes: a bit for each field, then the fields that are there. The bytes never
/// outlive the process. A text that many rows share is written as its number. Safe on several threads.
/// </summary>
internal sealed class RowCodec
{
    private const int RoomForValues = 288;
    private const int RoomForCost = 24;

    private readonly Numbering<string> sources = new(int.MaxValue);
    private readonly Numbering<string> segments = new(int.MaxValue);
    private readonly Numbering<string> currencies = new(int.MaxValue);
    private readonly Numbering<string> costTypes = new(int.MaxValue);
    private readonly Numbering<ClaimAttributes> sharedAttributes = new(limit: 4_096);

    public IReadOnlyList<string> Segments => segments.Values;

    public IReadOnlyList<string> Currencies => currencies.Values;

    /// <summary>No encoding of the row is longer.</summary>
    public static int MostBytes(ClaimRow row) =>
        RoomForValues + 3 * ((row.EventId?.Length ?? 0) + (row.Retracts?.Length ?? 0) + (row.Part?.Length ?? 0))
        + RoomForCost * row.Costs.Count
        + (row.Attributes is { } attributes ? MostBytes(attributes) : 0);

    /// <returns>The number of bytes written.</returns>
    public int Write(ClaimRow row, Span<byte> bytes)
    {
        var to = new Writer(bytes);
        to.Value(row.Tag.Value);
        to.Optional(sources.NumberOf(row.Source));
        to.Optional(segments.NumberOf(row.Segment));
        to.Optional(currencies.NumberOf(row.Currency));
        to.Optional(row.EventId);
        to.Optional(row.Retracts);
        to.Optional(row.Type);
        to.Optional(row.Status);
        to.Optional(row.Erodes);
        to.Optional(row.Sequence);
        to.Optional(row.RowOrder);
        to.Optional(row.Date);
        to.Optional(row.Second);
        to.Optional(row.Occurred);
        to.Optional(row.Reported);
        to.Optional(row.Settled);
        to.Optional(row.Amount);
        to.Optional(row.Paid);
        to.Optional(row.Outstanding);
        to.Optional(row.Incurred);
        to.Optional(row.Change);
        to.Optional(row.IncurredChange);
        to.Optional(row.Part);
        to.Optional(costTypes.NumberOf(row.CostType));
        to.Optional(row.Opening);
        to.Optional(row.Costs.Count == 0 ? (int?)null : row.Costs.Count);
        foreach (var cost in row.Costs)
        {
            to.Value(cost.Field);
            to.Value(costTypes.NumberOf(cost.CostType)!.Value);
            to.Value(cost.Amount);
        }

        var sharedAs = sharedAttributes.NumberOf(row.Attributes);
        to.Optional(sharedAs);
        to.Optional(sharedAs is null ? row.Attributes?.Count : null);
        if (sharedAs is null && row.Attributes is { } attributes)
        {
            foreach (var (key, value) in attributes)
            {
                to.Text(key);
                to.Text(value);
            }
        }

        return to.Finish();
    }

    /// <summary>For when all the writing is done.</summary>
    public void Read(ReadOnlySpan<byte> bytes, ClaimRow row)
    {
        var from = new Reader(bytes);
        var tag = new RowTag(from.Value<long>());
        (row.File, row.Number) = (tag.File, tag.Number);
        row.Source = sources[from.Optional<int>()];
        row.Segment = segments[from.Optional<int>()];
        row.Currency = currencies[from.Optional<int>()];
        row.EventId = from.OptionalText();
        row.Retracts = from.OptionalText();
        row.Type = from.Optional<RowType>();
        row.Status = from.Optional<ClaimStatus>();
        row.Erodes = from.Optional<bool>();
        row.Sequence = from.Optional<long>();
        row.RowOrder = from.Optional<int>();
        row.Date = from.Optional<DateOnly>();
        row.Second = from.Optional<int>();
        row.Occurred = from.Optional<DateOnly>();
        row.Reported = from.Optional<DateOnly>();
        row.Settled = from.Optional<DateOnly>();
        row.Amount = from.Optional<decimal>();
        row.Paid = from.Optional<decimal>();
        row.Outstanding = from.Optional<decimal>();
        row.Incurred = from.Optional<decimal>();
        row.Change = from.Optional<decimal>();
        row.IncurredChange = from.Optional<decimal>();
        row.Part = from.OptionalText();
        row.CostType = costTypes[from.Optional<int>()];
        row.Opening = from.Optional<bool>();
        row.Costs.Clear();
        for (var left = from.Optional<int>() ?? 0; left > 0; left--)
            row.Costs.Add(new CostAmount(from.Value<Field>(), costTypes[from.Value<int>()]!, from.Value<decimal>()));
        var sharedAs = from.Optional<int>();
        row.Attributes = from.Optional<int>() is { } count ? ReadAttributes(ref from, count) : sharedAttributes[sharedAs];
    }

    private static int MostBytes(ClaimAttributes attributes)
    {
        var bytes = 0;
        foreach (var (key, value) in attributes.Pairs)
            bytes += 2 * sizeof(int) + 3 * (key.Length + value.Length);
        return bytes;
    }

    private static ClaimAttributes ReadAttributes(ref Reader from, int count)
    {
        var pairs = new KeyValuePair<string, string>[count];
        for (var i = 0; i < count; i++)
            pairs[i] = new(from.Text(), from.Text());
        return ClaimAttributes.Of(pairs);
    }

    private ref struct Writer(Span<byte> bytes)
    {
        private readonly Span<byte> bytes = bytes;
        private int length = sizeof(uint);
        private uint present;
        private int bit;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Value<T>(T value)
            where T : unmanaged
        {
            MemoryMarshal.Write(bytes[length..], in value);
            length += Unsafe.SizeOf<T>();
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Optional<T>(T? value)
            where T : unmanaged
        {
            if (Mark(value.HasValue))
                Value(value.GetValueOrDefault());
        }

        public void Optional(string? text)
        {
            if (Mark(text is not null))
                Text(text!);
        }

        public void Text(string text)
        {
            var count = Encoding.UTF8.GetBytes(text, bytes[(length + sizeof(int))..]);
            Value(count);
            length += count;
        }

        public readonly int Finish()
        {
            MemoryMarshal.Write(bytes, in present);
            return length;
        }

        private bool Mark(bool isPresent)
        {
            present |= (isPresent ? 1u : 0u) << bit++;
            return isPresent;
        }
    }

    private ref struct Reader(ReadOnlySpan<byte> bytes)
    {
        private ReadOnlySpan<byte> rest = bytes[sizeof(uint)..];
        private uint present = MemoryMarshal.Read<uint>(bytes);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Value<T>()
            where T : unmanaged
        {
            var value = MemoryMarshal.Read<T>(rest);
            rest = rest[Unsafe.SizeOf<T>()..];
            return value;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T? Optional<T>()
            where T : unmanaged => IsPresent() ? Value<T>() : null;

        public string? OptionalText() => IsPresent() ? Text() : null;

        public string Text()
        {
            var count = Value<int>();
            var text = Encoding.UTF8.GetString(rest[..count]);
            rest = rest[count..];
            return text;
        }

        private bool IsPresent()
        {
            var isPresent = (present & 1) != 0;
            present >>= 1;
            return isPresent;
        }
    }
}
