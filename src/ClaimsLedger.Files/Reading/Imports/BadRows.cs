using System.Text;
using ClaimsLedger.Claims;
using static System.FormattableString;

namespace ClaimsLedger.Files;

/// <summary>A row that was not taken, and why.</summary>
/// <param name="Column">The header of the column at fault, if one is.</param>
/// <param name="Code">A stable name for the cause.</param>
public sealed record BadRow(string File, long Row, string? Column, string Code, string Message)
{
    internal RowTag Tag { get; init; }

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

    public int Count => rows.Count;

    public IReadOnlyList<BadRow> InOrder() => [.. rows.Values.OrderBy(row => row.Tag.Value)];

    /// <exception cref="RefusalException">There are too many.</exception>
    public void Add(BadRow row)
    {
        lock (gate)
        {
            if (rows.TryAdd(row.Tag, row) && rows.Count >= limit)
                throw Refusal(Invariant($"Reading stopped at {limit:N0} bad rows."));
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
        {
            throw Refusal(
                Invariant($"Mend the {(Count == 1 ? "bad row" : $"{Count:N0} bad rows")}, or give --skip-bad-rows to take the rest."));
        }
    }

    private RefusalException Refusal(string advice)
    {
        var message = new StringBuilder();
        foreach (var row in InOrder().Take(Shown))
            message.Append(row).Append('\n');
        return new RefusalException(RefusalCode.BadRows, message.Append(Count > Shown ? "...\n" : "").Append(advice).ToString());
    }
}
