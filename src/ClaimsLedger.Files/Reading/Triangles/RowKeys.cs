using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>A column of labels. A pivot table writes each label once and leaves the cells below it blank, and those take it too.</summary>
internal sealed class KeyColumn(FileTable table, int column)
{
    private long firstBlank;
    private bool repeats;

    public int Column => column;

    public string Label { get; private set; } = "";

    /// <exception cref="RefusalException">The cell is blank, and the column is no pivot table's.</exception>
    public void MoveTo(RowReader row)
    {
        var text = row[column].Text;
        if (text.IsEmpty)
            firstBlank = firstBlank == 0 ? row.Number : firstBlank;
        else if (text.SequenceEqual(Label))
            repeats |= !FollowsNewLabel(row);
        else
            Label = text.ToString();

        if (firstBlank > 0 && (repeats || Label.Length == 0))
            throw table.Refuse(RefusalCode.MissingLabel, firstBlank, column, "the cell is blank, so the row has no place in a triangle.");
    }

    public bool IsBlankIn(RowReader row) => row[column].IsBlank;

    // A pivot table does write a label again under a new label to its left.
    private bool FollowsNewLabel(RowReader row) => firstBlank > 0 && column > 0 && !row[column - 1].IsBlank;
}

/// <summary>The columns that tell one triangle of a file from another: those of the segment, and those that rows are chosen by.</summary>
internal sealed class RowKeys
{
    public const string Separator = " / ";

    private readonly FileTable table;
    private readonly KeyColumn[] segment;
    private readonly (string Header, KeyColumn Column, string Wanted, HashSet<string> Seen)[] conditions;

    /// <exception cref="RefusalException">A condition names no column.</exception>
    public RowKeys(FileTable table, int[] segment, ClaimAttributes where)
    {
        this.table = table;
        this.segment = Array.ConvertAll(segment, column => new KeyColumn(table, column));
        conditions = [.. where.Select(one => (one.Key, new KeyColumn(table, table.ColumnOf(one.Key)), one.Value, new HashSet<string>()))];
    }

    /// <summary>Of the row that was last taken.</summary>
    public string Segment => segment is [var only] ? only.Label : string.Join(Separator, segment.Select(column => column.Label));

    /// <summary>The row names no segment, and one above it did.</summary>
    public bool AreBlankBelowLabels(RowReader row) =>
        segment is [{ Label.Length: > 0 }, ..] && Array.TrueForAll(segment, column => column.IsBlankIn(row));

    public IEnumerable<int> Columns => segment.Concat(conditions.Select(condition => condition.Column)).Select(key => key.Column);

    /// <summary>Moves to a row, and says whether it meets the conditions.</summary>
    public bool Takes(RowReader row)
    {
        foreach (var column in segment)
            column.MoveTo(row);

        var meets = true;
        foreach (var (_, column, wanted, seen) in conditions)
        {
            column.MoveTo(row);
            seen.Add(column.Label);
            meets &= column.Label == wanted;
        }

        return meets;
    }

    /// <exception cref="RefusalException">No row had the value of some condition.</exception>
    public void RequireConditionsSeen()
    {
        foreach (var (header, _, wanted, seen) in conditions)
        {
            if (seen.Contains(wanted))
                continue;
            throw table.File.Refuse(
                RefusalCode.InvalidSelection,
                $"no row has {Rejection.Quote(wanted)} as its {Rejection.Quote(header)}. {Spelling.Advice(wanted, seen)}");
        }
    }
}
