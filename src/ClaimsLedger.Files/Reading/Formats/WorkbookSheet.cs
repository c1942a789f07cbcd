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
    private long hiddenRows;

    static WorkbookSheet() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public override string Description => $"Excel workbook, sheet {Rejection.Quote(name)}";

    public override string? Sheet => name;

    public override int SerialOffset => Dates.IsFrom1904 ? WorkbookDates.DaysTo1904 : 0;

    /// <summary>That on hidden rows is there once all the rows have been read.</summary>
    public override IEnumerable<Note> Notes => new[]
    {
        isOneOfSeveral
            ? new Note(NoteCode.AssumedSheet, $"{file.Name}: the sheet {Rejection.Quote(name)} was read. Choose another with --sheet.")
            : null,
        hiddenRows > 0
            ? Note.Of(NoteCode.HiddenRows, $"{file.Name}: {hiddenRows:N0} hidden or filtered row(s) were read with the rest.")
            : null,
    }.OfType<Note>();

    private WorkbookDates Dates => field ??= Guarded(file, () => WorkbookDates.Of(file));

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

    public override RowReader ReadRows() =>
        new Rows(file, index, faults ??= Guarded(file, FindFaults), Dates, count => hiddenRows = count);

    private Dictionary<(long Row, int Column), string> FindFaults() =>
        file.StartsWith("PK"u8) ? SheetFaults.Find(file, name) : new OldWorkbook(file).Errors(index);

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

    /// <param name="atEnd">Takes the number of hidden rows that held anything.</param>
    private sealed class Rows(
        InputFile file, int index, Dictionary<(long Row, int Column), string> faults, WorkbookDates dates, Action<long> atEnd) : ValueRows
    {
        private readonly FileStream stream = file.OpenRead();
        private IExcelDataReader? sheet;
        private long hidden;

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
            {
                atEnd(hidden);
                return false;
            }

            StartRow(Number + 1, sheet.FieldCount);
            for (var column = 0; column < Count; column++)
                Set(column, faults.GetValueOrDefault((Number, column)) ?? ValueOf(sheet, column));
            hidden += sheet.RowHeight == 0 && Keep().Filled.Any() ? 1 : 0;
            return true;
        }

        private object? ValueOf(IExcelDataReader sheet, int column) => sheet.GetValue(column) switch
        {
            DateTime date => dates.Mend(date),
            // An id that is kept as a number and shown with leading zeros.
            double id when id >= 0 && double.IsInteger(id) && sheet.GetNumberFormatString(column) is ['0', '0', ..] zeros
                && zeros.All(c => c == '0') => id.ToString(zeros, CultureInfo.InvariantCulture),
            var value => value,
        };
    }
}
