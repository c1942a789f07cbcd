using System.Text.Json;
using ClaimsLedger.Claims;
using ClaimsLedger.Files;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Web;

/// <summary>The content of a triangle file that was sent to the server.</summary>
/// <param name="Measure">Null where its titles or columns say what it holds.</param>
internal sealed record SentFile(string Name, ReadOnlyMemory<byte> Content, Measure? Measure = null)
{
    public InputFile Open()
    {
        using var stream = new MemoryStream(Content.ToArray());
        return InputFile.From(stream, Name);
    }
}

/// <summary>Reads triangle files that are sent to be valued, as the command line reads its own. Nothing of them is stored.</summary>
internal static class TriangleUploads
{
    public const int MostBytes = 8 << 20;

    public static Parameter Incremental { get; } =
        new("incremental", "The file holds movements, not totals") { Kind = JsonValueKind.True };

    public static Parameter Range { get; } = new("range", "Where the triangle stands on its sheet, such as B3:L13 or Motor!B3:L13");

    public static Parameter LastDiagonal { get; } = new("lastDiagonal", "The date of a last diagonal that is short of a whole period");

    private static Parameter BlankIsZero { get; } =
        new("blankIsZero", "With 'incremental', a blank cell is no movement") { Kind = JsonValueKind.True };

    private static Parameter Column { get; } =
        new("column", "The column that holds a field: FIELD=HEADER") { Kind = JsonValueKind.Array };

    /// <summary>Those that say how a file is read, and which of its triangles.</summary>
    public static IEnumerable<Parameter> Parameters =>
        [Incremental, BlankIsZero, Range, LastDiagonal, Column, Parameter.AsOf, Parameter.Segment, Parameter.Where];

    /// <exception cref="RefusalException">A file cannot be read as the query says.</exception>
    public static Book Read(IReadOnlyList<SentFile> files, Query query, Basis basis, CancellationToken cancellation)
    {
        var inputs = new List<TriangleInput>();
        try
        {
            foreach (var file in files)
                inputs.Add(new(file.Open(), file.Measure));
            return TriangleFiles.Read(inputs, ReadingOf(query, basis), query.Selection, cancellation);
        }
        finally
        {
            inputs.ForEach(input => input.File.Dispose());
        }
    }

    private static TriangleReading ReadingOf(Query query, Basis basis) => new()
    {
        Incremental = query.Switch(Incremental) ?? false,
        BlankIsZero = query.Switch(BlankIsZero) ?? false,
        Ranges = query.Text(Range) is { } range ? [range] : [],
        LastDiagonal = query.Text(LastDiagonal) is { } date ? Selection.ParseDate(date, "[[lastDiagonal]]") : null,
        Columns = TriangleReading.ParseColumns(query.All(Column.Name)),
        Basis = basis,
    };
}
