using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>The numbers of a file, in the order in which they were added. Any that is not plain waits until all have been seen.</summary>
internal sealed class Amounts(FileTable table)
{
    // With these bounds no sum or ratio of cells can overflow a decimal.
    private const decimal Largest = 1e15m;
    private const int Places = 10;

    private readonly NumberSurvey survey = new(table);
    private readonly List<decimal?> values = [];
    private readonly List<(int Index, string Text, bool IsTyped, long Row, int Column)> waiting = [];
    private readonly HashSet<int> dashes = [];

    public int Count => values.Count;

    /// <summary>Null where the cell is blank, a dash or a word for no value.</summary>
    public decimal? this[int index] => values[index];

    public bool IsDash(int index) => dashes.Count > 0 && dashes.Contains(index);

    public void Add(Cell cell, long row, int column)
    {
        var text = cell.Text;
        if (text.Length is > 0 and < 16 && !text.ContainsAnyExceptInRange('0', '9') && NumberText.TryParsePlain(text, out var whole))
        {
            values.Add(whole);
            return;
        }

        if (cell.IsDash)
        {
            dashes.Add(values.Count);
        }
        else if (!cell.IsMissing)
        {
            survey.Add(cell, row, column);
            waiting.Add((values.Count, cell.ToString(), cell.IsTyped, row, column));
        }

        values.Add(null);
    }

    /// <summary>Decides how the numbers are written, and reads those that waited.</summary>
    /// <exception cref="Claims.RefusalException">A cell is not a number, or the file can be read in two ways.</exception>
    public void Settle(ICollection<Note> notes)
    {
        var form = survey.Decide();
        if (form.Note is { } note)
            notes.Add(note);
        if (survey.Currencies.Values.ToList() is [var one, var other, ..])
            throw table.Refuse("several-currencies", other.Row, other.Column, $"{other.Quoted} is not in the currency of {one.Quoted}.");

        foreach (var (index, text, isTyped, row, column) in waiting)
        {
            var cell = new Cell(text, isTyped);
            if (!form.TryRead(cell, out var value))
                throw table.Refuse("invalid-number", row, column, form.Fault(cell));
            values[index] = Math.Abs(value) <= Largest
                ? decimal.Round(value, Places)
                : throw table.Refuse("invalid-number", row, column, $"{cell.Quoted} is past the limit of 15 digits before the decimal mark.");
        }
    }
}
