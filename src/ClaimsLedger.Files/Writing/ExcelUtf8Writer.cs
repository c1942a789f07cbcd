using System.Text;

namespace ClaimsLedger.Files;

/// <summary>
/// Writes UTF-8 that both Excel and other programs read. Excel garbles accents unless there is a byte-order mark, and many
/// programs take the mark for part of the first header, so it is written only if the text's opening needs it.
/// </summary>
internal sealed class ExcelUtf8Writer(Stream output) : TextWriter
{
    private const int OpeningLength = 1 << 20;

    private readonly StreamWriter writer = new(output, new UTF8Encoding(false), 1 << 16, leaveOpen: true);
    private StringBuilder? opening = new();

    public override Encoding Encoding => writer.Encoding;

    public override void Write(char value) => Write([value]);

    public override void Write(string? value) => Write(value.AsSpan());

    public override void Write(ReadOnlySpan<char> buffer)
    {
        if (opening is null)
            writer.Write(buffer);
        else if (opening.Append(buffer).Length >= OpeningLength)
            EndOpening();
    }

    protected override void Dispose(bool disposing)
    {
        EndOpening();
        writer.Dispose();
        base.Dispose(disposing);
    }

    private void EndOpening()
    {
        var text = opening?.ToString() ?? "";
        writer.Write(Ascii.IsValid(text) ? text : '\uFEFF' + text);
        opening = null;
    }
}
