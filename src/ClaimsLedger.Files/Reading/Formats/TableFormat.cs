using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>How one table is laid down in a file. The format is told from the content, since names lie and pipes have none.</summary>
internal abstract class TableFormat
{
    public abstract string Description { get; }

    /// <summary>The columns' names, where the format has them apart from its rows.</summary>
    public virtual IReadOnlyList<string>? Names => null;

    public virtual char? Delimiter => null;

    public virtual string? Sheet => null;

    public virtual bool EndsInMidLine => false;

    public virtual IEnumerable<Note> Notes => [];

    /// <summary>One for each sheet of a workbook, and one for any other file.</summary>
    public static IReadOnlyList<TableFormat> Of(InputFile file, ReadOptions options)
    {
        if (file.StartsWith("PK\u0003\u0004"u8) || file.StartsWith([0xD0, 0xCF, 0x11, 0xE0]))
            return WorkbookSheet.All(file, options.Sheet);
        if (file.StartsWith("PAR1"u8))
            return [new ParquetTable(file)];
        var text = TextFile.Of(file, options.Encoding);
        return [JsonTable.Holds(text) ? new JsonTable(text) : new DelimitedText(text, options.Delimiter)];
    }

    public abstract RowReader ReadRows();
}
