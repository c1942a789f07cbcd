using System.Globalization;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>The numbers of a file, in the order in which they were added. Any that is not plain waits until all have been seen.</summary>
internal sealed class Amounts(FileTable table)
{
    // With these bounds no sum or ratio of cells can overflow a decimal.
    private const decimal Largest = 1e15m;
    private const int Places = 10;

    // A whole number stands for itself. Below these two marks, a negative number is a place among the others.
    private const long Missing = -1, Dash = -2, FirstOther = -3;

    private readonly NumberSurvey survey = new(table);
    private readonly ChunkedList<long> codes = [];
    private readonly ChunkedList<(string Text, bool IsTyped, long Row, int Column)> waiting = [];
    private readonly ChunkedList<decimal> others = [];

    public int Count => codes.Count;

    /// <summary>Null where the cell is blank, a dash or a word for no value.</summary>
    public decimal? this[int index] => codes[index] switch
    {
        >= 0 and var whole => whole,
        Missing or Dash => null,
        var other => others[(int)(FirstOther - other)],
    };

    public bool IsKnown(int index) => codes[index] is not (Missing or Dash);

    /// <summary>It can be asked before the amounts are settled.</summary>
    public bool IsNonZero(int index) => codes[index] switch
    {
        > FirstOther and var code => code > 0,
        _ when others.Count == waiting.Count => this[index] != 0,
        var code => waiting[(int)(FirstOther - code)].Text.AsSpan().ContainsAnyInRange('1', '9'),
    };

    public bool IsDash(int index) => codes[index] == Dash;

    public void Add(Cell cell, long row, int column)
    {
        if (cell.Raw.Length < 16 && long.TryParse(cell.Raw, NumberStyles.None, CultureInfo.InvariantCulture, out var whole))
        {
            codes.Add(whole);
        }
        else if (cell.IsDash || cell.Text.Equals("nil", StringComparison.OrdinalIgnoreCase))
        {
            codes.Add(Dash);
        }
        else if (cell.IsMissing || cell.Text is "None" || cell.Text.Trim("Xx.…*").IsEmpty)
        {
            codes.Add(Missing);
        }
        else
        {
            // Printed triangles carry footnote marks, as they do XXX for a cell that cannot be.
            if (!char.IsAsciiDigit(cell.Text[^1]))
                cell = new Cell(PeriodText.WithoutFootnote(cell.ToString()), cell.IsTyped);
            survey.Add(cell, row, column);
            codes.Add(FirstOther - waiting.Count);
            waiting.Add((cell.ToString(), cell.IsTyped, row, column));
        }
    }

    /// <summary>Decides how the numbers are written, and reads those that waited.</summary>
    /// <exception cref="Claims.RefusalException">A cell is not a number, or the file can be read in two ways.</exception>
    public void Settle(ICollection<Note> notes)
    {
        var form = survey.Decide();
        if (form.Note is { } note)
            notes.Add(note);
        if (survey.Currencies.Values.ToList() is [var one, var other, ..])
        {
            throw table.Refuse(
                RefusalCode.SeveralCurrencies, other.Row, other.Column, $"{other.Quoted} is not in the currency of {one.Quoted}.");
        }

        foreach (var (text, isTyped, row, column) in waiting)
        {
            var cell = new Cell(text, isTyped);
            if (!form.TryRead(cell, out var value))
                throw table.Refuse(RefusalCode.InvalidNumber, row, column, form.Fault(cell));
            others.Add(Math.Abs(value) <= Largest
                ? decimal.Round(value, Places)
                : throw table.Refuse(
                    RefusalCode.InvalidNumber, row, column, $"{cell.Quoted} is past the limit of 15 digits before the decimal mark."));
        }
    }
}
