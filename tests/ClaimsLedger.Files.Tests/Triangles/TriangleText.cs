using System.Globalization;
using System.Text;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files.Tests;

/// <summary>Triangle files written in a line, with <c>|</c> for a line break, and what is read from them.</summary>
internal static class TriangleText
{
    public static InputFile FileOf(string lines, string name = "t.csv") =>
        InputFile.From(new MemoryStream(Encoding.UTF8.GetBytes(lines.Replace('|', '\n') + "\n")), name);

    public static Book Read(string lines, TriangleReading? reading = null, Selection? selection = null)
    {
        using var file = FileOf(lines);
        return TriangleFiles.Read([new(file)], reading ?? new(), selection ?? Selection.All);
    }

    public static string Refusal(string lines, TriangleReading? reading = null, Selection? selection = null) =>
        Assert.Throws<RefusalException>(() => Read(lines, reading, selection)).Message;

    public static Triangle Paid(this Book book) => book.Pooled().GetTriangle(Measure.Paid, Basis.Default);

    /// <summary>The cells, with <c>|</c> between rows and an underscore for a missing one.</summary>
    public static string Cells(this Triangle triangle) =>
        string.Join(
            '|',
            triangle.Values.Select(
                row => string.Join(' ', row.Select(cell => cell?.ToString("0.##", CultureInfo.InvariantCulture) ?? "_"))));

    /// <summary>The first and last origin, the ages and the valuation date.</summary>
    public static string Axes(this Triangle triangle) =>
        $"{triangle.Origins[0]}..{triangle.Origins[^1]} @{string.Join(',', triangle.Ages)} {triangle.AsOf?.ToIso() ?? "undated"}";

    public static string NoteOf(this Book book, string code) => Assert.Single(book.Notes, note => note.Code == code).Message;
}
