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

    /// <summary>The days by which its serial dates are later than in the usual count.</summary>
    public virtual int SerialOffset => 0;

    /// <summary>Whether a column holds instants, whose days depend on a time zone.</summary>
    public virtual bool HoldsInstants(int column) => false;

    /// <summary>One for each sheet of a workbook, and one for any other file.</summary>
    public static IReadOnlyList<TableFormat> Of(InputFile file, ReadOptions options)
    {
        if (file.StartsWith("PK\u0003\u0004"u8) || file.StartsWith([0xD0, 0xCF, 0x11, 0xE0]))
            return WorkbookSheet.All(file, options.Sheet);
        if (file.StartsWith("PAR1"u8))
            return [new ParquetTable(file, options.Zone())];
        var text = TextFile.Of(file, options.Encoding);
        if (JsonTable.Holds(text))
            return [new JsonTable(text)];
        return [options.Delimiter is null && FixedWidthText.Of(text) is { } report ? report : new DelimitedText(text, options.Delimiter)];
    }

    public abstract RowReader ReadRows();
}
