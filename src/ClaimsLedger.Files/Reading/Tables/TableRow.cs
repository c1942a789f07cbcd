namespace ClaimsLedger.Files;

/// <summary>A row that is kept, for a table small enough to hold.</summary>
internal sealed class TableRow
{
    private static readonly string[] TotalWords =
        ["total", "totals", "grandtotal", "subtotal", "sum", "summe", "gesamt", "totaal", "totale"];

    private readonly string[] texts;
    private readonly bool[] typed;

    public TableRow(RowReader row)
    {
        (Number, Fault, texts, typed) = (row.Number, row.Fault, new string[row.Count], new bool[row.Count]);
        for (var i = 0; i < texts.Length; i++)
            (texts[i], typed[i]) = (row[i].Raw.ToString(), row[i].IsTyped);
    }

    /// <inheritdoc cref="RowReader.Number"/>
    public long Number { get; }

    public int Count => texts.Length;

    /// <inheritdoc cref="RowReader.Fault"/>
    public string? Fault { get; }

    /// <summary>The first filled cell is a label such as "Total", "Total motor" or "2019 Total".</summary>
    public bool LooksLikeTotal =>
        Filled.FirstOrDefault()?.Split(' ', StringSplitOptions.RemoveEmptyEntries) is [var first, ..] words
        && (TotalWords.Contains(Header.Key(first)) || TotalWords.Contains(Header.Key(words[^1])));

    /// <summary>The texts of the cells that are not blank, trimmed.</summary>
    public IEnumerable<string> Filled => texts.Select(text => text.Trim()).Where(text => text.Length > 0);

    /// <summary>Blank past the row's end.</summary>
    public Cell this[int column] => column < texts.Length ? new Cell(texts[column], typed[column]) : default;

    /// <summary>The label is "Total", "Claim total" or the like, and no more.</summary>
    public static bool SaysTotal(string? label) =>
        label is not null && TotalWords.Contains(Header.Key(label).Replace("claim", "", StringComparison.Ordinal));
}
