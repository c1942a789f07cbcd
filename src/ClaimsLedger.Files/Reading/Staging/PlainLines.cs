using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ClaimsLedger.Files;

/// <summary>
/// Splits whole lines of CSV where they stand, which is quicker than a reader that must be ready for anything. It knows only a
/// row a line, with sound quotes; any other line is a fault, and the file is then for <see cref="DelimitedText"/>.
/// </summary>
/// <param name="text">Quoted cells are unquoted in place.</param>
/// <param name="width">The most cells that a row may have.</param>
internal sealed class PlainLines(char[] text, int length, char delimiter, int width) : RowReader
{
    private const string NotPlain = "the line is not plain CSV.";

    private readonly (int Start, int Length)[] cells = new (int, int)[width];
    private int position;

    public override double Share => (double)position / length;

    public override Cell this[int column] => column < Count ? new Cell(text.AsSpan(cells[column].Start, cells[column].Length)) : default;

    public override bool Read()
    {
        if (position >= length)
            return false;

        var start = position;
        var end = text.AsSpan(start..length).IndexOfAny('\r', '\n') is >= 0 and var found ? start + found : length;
        var isCarriageReturn = end < length && text[end] == '\r';
        var isLoneReturn = isCarriageReturn && (end + 1 == length || text[end + 1] != '\n');
        position = end + (isCarriageReturn && !isLoneReturn ? 2 : 1);
        (Number, Count, KnownEmpty) = (Number + 1, 0, 0);

        var isSplit = text.AsSpan(start..end).Contains('"') ? TrySplitQuoted(start, end) : TrySplit(start, end);
        Fault = isSplit && !isLoneReturn ? null : NotPlain;
        return true;
    }

    public override void Dispose()
    {
    }

    private bool TrySplit(int start, int end)
    {
        var units = MemoryMarshal.Cast<char, ushort>(text.AsSpan());
        var delimiters = Vector128.Create((ushort)delimiter);
        var at = start;
        for (; at + Vector128<ushort>.Count <= end; at += Vector128<ushort>.Count)
        {
            var hits = Vector128.Equals(Vector128.Create<ushort>(units[at..]), delimiters).ExtractMostSignificantBits();
            for (; hits != 0; hits &= hits - 1)
            {
                var hit = at + BitOperations.TrailingZeroCount(hits);
                Add(start, hit);
                start = hit + 1;
            }
        }

        for (; at < end; at++)
        {
            if (text[at] != delimiter)
                continue;
            Add(start, at);
            start = at + 1;
        }

        Add(start, end);
        return Count <= width;
    }

    private bool TrySplitQuoted(int start, int end)
    {
        for (var at = start; at <= end; at++)
        {
            if (at < end && text[at] == '"')
            {
                if (!TryAddQuoted(ref at, end) || (at < end && text[at] != delimiter))
                    return false;
                continue;
            }

            var first = at;
            while (at < end && text[at] != delimiter)
                at++;
            Add(first, at);
        }

        return Count <= width;
    }

    /// <param name="at">Goes from the opening quote to just after the closing one.</param>
    private bool TryAddQuoted(ref int at, int end)
    {
        var first = at + 1;
        for (int read = first, written = first; read < end; read++, written++)
        {
            var isQuote = text[read] == '"';
            if (isQuote && (read + 1 == end || text[read + 1] != '"'))
            {
                Add(first, written);
                at = read + 1;
                return true;
            }

            text[written] = text[read];
            read += isQuote ? 1 : 0;
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int start, int end)
    {
        if (Count < cells.Length)
            cells[Count] = (start, end - start);
        if (Count < KnownColumns)
            KnownEmpty |= (start == end ? 1UL : 0) << Count;
        Count++;
    }
}
