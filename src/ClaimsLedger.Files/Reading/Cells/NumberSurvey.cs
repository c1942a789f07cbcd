using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using static System.FormattableString;

namespace ClaimsLedger.Files;

/// <summary>Decides how numbers are written from all of them: a whole column, or all the cells of a triangle.</summary>
internal sealed class NumberSurvey(FileTable table)
{
    private readonly Evidence<DecimalMark> marks = new(DecimalMark.Point, DecimalMark.Comma);
    private bool doubtIsComma;

    /// <summary>The mark that these cells prove, which can settle another column of the file.</summary>
    public DecimalMark? Proven => marks.Favoured;

    /// <summary>The first cell with each currency sign, of the first few signs.</summary>
    public Dictionary<string, Witness> Currencies { get; } = new(StringComparer.Ordinal);

    /// <summary>A cell that is no number at all is passed over here, and fails when it is read.</summary>
    public void Add(Cell cell, long row, int column)
    {
        var text = cell.Text;
        if (cell.IsTyped || !text.ContainsAnyExceptInRange('0', '9'))
            return;

        var fitsPoint = NumberText.TryParse(text, DecimalMark.Point, out var withPoint, out var currency);
        var fitsComma = NumberText.TryParse(text, DecimalMark.Comma, out var withComma, out _);
        if (fitsPoint != fitsComma || withPoint != withComma)
        {
            doubtIsComma = marks.Doubtful is null ? text.Contains(',') : doubtIsComma;
            marks.Add(fitsPoint, fitsComma, cell, row, column);
        }

        if ((fitsPoint || fitsComma) && !currency.IsEmpty && Currencies.Count < 2)
            Currencies.TryAdd(currency.ToString(), new Witness(row, column, cell.Quoted));
    }

    /// <param name="elsewhere">What other columns of the file prove, for when these cells prove nothing.</param>
    /// <exception cref="RefusalException">The cells can be read in two ways.</exception>
    public NumberForm Decide(DecimalMark? elsewhere = null)
    {
        const string Advice = "Give --decimal point or --decimal comma.";
        if (table.Options.DecimalMark is { } given)
            return new NumberForm(given);
        if (marks is { IsMixed: true, OfFirst: { } point, OfSecond: { } comma })
        {
            throw Refuse(
                comma, Invariant($"{comma.Quoted} has a decimal comma, but {point.Quoted} in row {point.Row} has a point. {Advice}"));
        }

        if ((Proven ?? elsewhere) is { } proven)
            return new NumberForm(proven);
        if (marks.Doubtful is not { } doubtful)
            return new NumberForm(DecimalMark.Point);

        // Where the comma is the decimal mark, it is not the delimiter.
        if (table.Format.Delimiter != ',')
        {
            throw Refuse(
                doubtful, $"{doubtful.Quoted} may have a decimal mark or a thousands separator, and no other number tells. {Advice}");
        }

        return new NumberForm(DecimalMark.Point, new Note(
            NoteCode.AssumedDecimalMark,
            $"{table.Place(doubtful.Row, doubtful.Column)}: {doubtful.Quoted} was read with "
            + $"{(doubtIsComma ? "a thousands separator" : "a decimal point")}, as is usual in a comma-separated file. "
            + "If that is wrong, give --decimal comma."));
    }

    private RefusalException Refuse(Witness cell, string cause) => table.Refuse(RefusalCode.AmbiguousNumber, cell.Row, cell.Column, cause);
}
