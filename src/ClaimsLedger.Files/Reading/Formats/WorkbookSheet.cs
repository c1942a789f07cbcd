using System.Globalization;
using System.IO.Compression;
using System.Text;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace ClaimsLedger.Files;

/// <summary>One sheet of an Excel workbook. A formula gives the value that was saved with it.</summary>
internal sealed class WorkbookSheet(InputFile file, int index, string name, bool isOneOfSeveral) : TableFormat
{
    private Dictionary<(long Row, int Column), string>? faults;

    static WorkbookSheet() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public override string Description => $"Excel workbook, sheet {Rejection.Quote(name)}";

    public override string? Sheet => name;

    public override IEnumerable<Note> Notes => isOneOfSeveral
        ? [new Note(NoteCode.AssumedSheet, $"{file.Name}: the sheet {Rejection.Quote(name)} was read. Choose another with --sheet.")]
        : [];

    /// <summary>The sheet that is asked for, or else all that are not hidden.</summary>
    public static IReadOnlyList<TableFormat> All(InputFile file, string? asked)
    {
        var sheets = Guarded(file, () => List(file));
        var several = sheets.Count > 1;
        if (asked is null)
            return [.. sheets.Index().Where(s => s.Item.IsShown).Select(s => new WorkbookSheet(file, s.Index, s.Item.Name, several))];

        var index = sheets.FindIndex(sheet => sheet.Name.Trim().Equals(asked.Trim(), StringComparison.OrdinalIgnoreCase));
        if (index < 0 && int.TryParse(asked, CultureInfo.InvariantCulture, out var number) && number >= 1 && number <= sheets.Count)
            index = number - 1;
        return index >= 0 ? [new WorkbookSheet(file, index, sheets[index].Name, isOneOfSeveral: false)] : throw file.Refuse(
            RefusalCode.UnknownSheet,
            $"there is no sheet {Rejection.Quote(asked)}. "
            + $"Its sheets are {string.Join(", ", sheets.Select(sheet => Rejection.Quote(sheet.Name)))}.");
    }

    public override RowReader ReadRows() => new Rows(file, index, faults ??= Guarded(file, () => SheetFaults.Find(file, name)));

    private static List<(string Name, bool IsShown)> List(InputFile file)
    {
        using var stream = file.OpenRead();
        if (file.StartsWith("PK"u8))
        {
            using var package = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
            FileLimits.CheckUnpacked(
                file.Name, stream.Length, package.Entries.Sum(entry => entry.Length), FileLimits.UnpackedBytesInMemory);
            if (!package.Entries.Any(entry => entry.Name.StartsWith("workbook", StringComparison.OrdinalIgnoreCase)))
            {
                throw file.Refuse(
                    RefusalCode.UnknownFormat, "it is a zip archive, but not an Excel workbook. Unpack it, or save it as xlsx or CSV.");
            }
        }

        stream.Position = 0;
        using var workbook = ExcelReaderFactory.CreateReader(stream);
        var sheets = new List<(string, bool)>();
        for (var more = workbook.ResultsCount > 0; more; more = workbook.NextResult())
            sheets.Add((workbook.Name ?? "", workbook.VisibleState is null or "visible"));
        return sheets;
    }

    // The library meets damage with exceptions of many kinds.
    private static T Guarded<T>(InputFile file, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception e) when (e is not RefusalException)
        {
            throw file.Refuse(
                RefusalCode.DamagedFile,
                e is InvalidPasswordException
                    ? "the workbook has a password. Save a copy without one."
                    : "the workbook is damaged or cut short.",
                e);
        }
    }

    private sealed class Rows(InputFile file, int index, Dictionary<(long Row, int Column), string> faults) : ValueRows
    {
        private readonly FileStream stream = file.OpenRead();
        private IExcelDataReader? sheet;

        public override double Share => (double)Number / Math.Max(1, sheet?.RowCount ?? 0);

        public override bool Read() => Guarded(file, ReadRow);

        public override void Dispose()
        {
            sheet?.Dispose();
            stream.Dispose();
        }

        private bool ReadRow()
        {
            const int MostRowsOfASheet = 1 << 20;
            if (sheet is null)
            {
                sheet = ExcelReaderFactory.CreateReader(stream);
                for (var i = 0; i < index; i++)
                    sheet.NextResult();
            }

            if (sheet.FieldCount > FileLimits.Columns)
                throw FileLimits.TooManyColumns(file.Name);
            if (sheet.RowCount > MostRowsOfASheet)
                throw FileLimits.Past(file.Name, $"the sheet has more rows than Excel's own limit of {MostRowsOfASheet:N0}");
            if (!sheet.Read())
                return false;

            StartRow(Number + 1, sheet.FieldCount);
            for (var column = 0; column < Count; column++)
                Set(column, faults.GetValueOrDefault((Number, column)) ?? ValueOf(sheet, column));
            return true;
        }

        private static object? ValueOf(IExcelDataReader sheet, int column) => sheet.GetValue(column) switch
        {
            // An id that is kept as a number and shown with leading zeros.
            double id when id >= 0 && double.IsInteger(id) && sheet.GetNumberFormatString(column) is ['0', '0', ..] zeros
                && zeros.All(c => c == '0') => id.ToString(zeros, CultureInfo.InvariantCulture),
            var value => value,
        };
    }
}
