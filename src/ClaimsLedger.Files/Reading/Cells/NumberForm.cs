using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>How a column writes its numbers.</summary>
/// <param name="Mark">Null takes only plain numbers, which mean the same under either mark or can only have a point.</param>
/// <param name="Note">What was assumed, which a result should pass on.</param>
internal sealed record NumberForm(DecimalMark? Mark, Note? Note = null)
{
    public static NumberForm Plain { get; } = new(Mark: null);

    public string Description => Mark == DecimalMark.Comma ? "numbers with a decimal comma" : "numbers with a decimal point";

    public bool TryRead(Cell cell, out decimal value)
    {
        var text = cell.Text;
        var mark = cell.IsTyped ? DecimalMark.Point : Mark;
        return (mark != DecimalMark.Comma && NumberText.TryParsePlain(text, out value))
            || NumberText.TryParse(mark is null ? default : text, mark.GetValueOrDefault(), out value, out _);
    }

    /// <summary>The cause to give for a cell that <see cref="TryRead"/> does not take.</summary>
    public string Fault(Cell cell) =>
        $"{cell.Quoted} is not a number such as {(Mark == DecimalMark.Comma ? "1250,50" : "1250.50")}"
        + (new NumberForm(Mark == DecimalMark.Comma ? DecimalMark.Point : DecimalMark.Comma).TryRead(cell, out _)
            ? ". It has the other decimal mark; --decimal sets the mark for the whole file."
            : ".");
}
