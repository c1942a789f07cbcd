using System.IO.Compression;

namespace ClaimsLedger.Files;

/// <summary>Which day a workbook counts its dates from. The library knows the flag for 1904 only when it is written as 1.</summary>
/// <param name="LibraryKnows">It has already moved the cells that are formatted as dates.</param>
internal sealed record WorkbookDates(bool IsFrom1904, bool LibraryKnows)
{
    /// <summary>From day 0 of the usual count to 1 January 1904.</summary>
    public const int DaysTo1904 = 1_462;

    public static WorkbookDates Of(InputFile file)
    {
        if (!file.StartsWith("PK"u8))
            return new(new OldWorkbook(file).IsFrom1904, LibraryKnows: true);

        using var package = new ZipArchive(file.OpenRead());
        var flag = SheetFaults.Elements(package, "xl/workbook.xml", "workbookPr").FirstOrDefault()?.Attribute("date1904")?.Value;
        return new(flag is "1" or "true", LibraryKnows: flag == "1");
    }

    public DateTime Mend(DateTime read) => IsFrom1904 && !LibraryKnows ? read.AddDays(DaysTo1904) : read;
}
