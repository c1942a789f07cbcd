using ClaimsLedger.Claims;
using static System.FormattableString;

namespace ClaimsLedger.Files;

/// <summary>A row that was not taken, and why.</summary>
/// <param name="Column">The header of the column at fault, if one is.</param>
/// <param name="Code">A stable name for the cause.</param>
public sealed record BadRow(string File, long Row, string? Column, string Code, string Message)
{
    internal RowTag Tag { get; init; }

    /// <summary>Set where the fault is a code that has no meaning yet.</summary>
    internal (Field Field, string Code)? UnknownCode { get; init; }

    public override string ToString() =>
        Invariant($"{File}, row {Row}{(Column is null ? "" : $", column {Rejection.Quote(Column)}")}: {Message}");
}

/// <summary>The bad rows of one reading of some files, with the first cause that was found for each. Safe on several threads.</summary>
/// <param name="limit">Past this many, reading on is of no use.</param>
internal sealed class BadRows(int limit)
{
    private const int Shown = 10;

    private readonly Dictionary<RowTag, BadRow> rows = [];
    private readonly Lock gate = new();
    private int ofUnknownCodes;

    public int Count => rows.Count;

    public IReadOnlyList<BadRow> InOrder() => [.. rows.Values.OrderBy(row => row.Tag.Value)];

    /// <exception cref="RefusalException">There are too many.</exception>
    public void Add(BadRow row)
    {
        lock (gate)
        {
            if (!rows.TryAdd(row.Tag, row))
                return;

            // Reading goes on past unknown codes, so that all of them can be listed at once.
            ofUnknownCodes += row.UnknownCode is null ? 0 : 1;
            if (rows.Count - ofUnknownCodes >= limit || rows.Count >= FileLimits.SkippedRows)
                throw new RefusalException(RefusalCode.BadRows, Message(Invariant($"Reading stopped at {rows.Count:N0} bad rows.")));
        }
    }

    public void AddRange(IEnumerable<BadRow> more)
    {
        foreach (var row in more)
            Add(row);
    }

    /// <exception cref="RefusalException">There is a bad row.</exception>
    public void RequireNone()
    {
        if (Count > 0)
            throw new RefusalException(RefusalCode.BadRows, Message());
    }

    /// <summary>The first few bad rows, and every unknown code once.</summary>
    public string Message(string? ending = null)
    {
        var others = InOrder().Where(row => row.UnknownCode is null).ToList();
        var lines = InOrder().Where(row => row.UnknownCode is not null).GroupBy(row => row.UnknownCode!.Value.Field).Select(UnknownCodes);
        var rowsToMend = others.Count == 1 ? "bad row" : Invariant($"{others.Count:N0} bad rows");
        var advice = others.Count == 0 ? null : $"Mend the {rowsToMend}, or give --skip-bad-rows to take the rest.";
        string?[] all =
            [.. lines, .. others.Take(Shown).Select(row => row.ToString()), others.Count > Shown ? "..." : null, ending ?? advice];
        return string.Join('\n', all.OfType<string>());
    }

    private static string UnknownCodes(IGrouping<Field, BadRow> rows)
    {
        const int Listed = 60;
        var (field, first) = (rows.Key.Name(), rows.First());
        var codes = rows.CountBy(row => row.UnknownCode!.Value.Code).OrderBy(code => code.Key, StringComparer.Ordinal).ToList();
        var list = string.Join(", ", codes.Take(Listed).Select(code => Invariant($"{Rejection.Quote(code.Key)} ({code.Value:N0} row(s))")));
        var flags = string.Join(' ', codes.Take(3).Select(code => $"--code {Advice.Word($"{field}.{code.Key}=MEANING")}"));
        var place = first with { Message = "" };
        return $"{place}not a known {field}: {list}{(codes.Count > Listed ? " and more" : "")}. Translate each, as in {flags}, or under "
            + $"'codes' in a --map file, to one of {ColumnCodes.MeaningsOf(rows.Key)}.";
    }
}
