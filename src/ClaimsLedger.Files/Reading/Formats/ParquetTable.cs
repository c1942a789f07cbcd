using System.Globalization;
using System.Reflection;
using System.Text;
using ClaimsLedger.Claims;
using Parquet;
using Parquet.Schema;

namespace ClaimsLedger.Files;

/// <summary>A Parquet file, read a row group at a time. Lists and nested columns are passed over.</summary>
internal sealed class ParquetTable : TableFormat
{
    private const long MostCellsInGroup = 200_000_000;

    private readonly InputFile file;
    private readonly TimeZoneInfo? zone;
    private readonly bool[] ofInstants;

    /// <param name="zone">Null leaves instants in UTC.</param>
    public ParquetTable(InputFile file, TimeZoneInfo? zone)
    {
        (this.file, this.zone) = (file, zone);
        using var rows = new Rows(file, zone);
        Names = [.. rows.Fields.Select(field => field.Name)];
        ofInstants = Array.ConvertAll(rows.Fields, IsInstant);
    }

    public override string Description => "Parquet";

    public override IReadOnlyList<string> Names { get; }

    public override bool HoldsInstants(int column) => ofInstants[column];

    public override RowReader ReadRows() => new Rows(file, zone);

    private static bool IsInstant(DataField field) => field.SchemaElement?.LogicalType?.TIMESTAMP?.IsAdjustedToUTC == true;

    // The library's calls are all asynchronous, and its exceptions for damage are of many kinds.
    private static T Guarded<T>(InputFile file, Func<Task<T>> read)
    {
        try
        {
            return Task.Run(read).GetAwaiter().GetResult();
        }
        catch (Exception e) when (e is not RefusalException)
        {
            throw e is NotSupportedException
                ? file.Refuse(
                    RefusalCode.UnknownFormat,
                    $"this kind of Parquet cannot be read ({e.Message}). Write it as Parquet version 1, or as CSV.",
                    e)
                : file.Refuse(RefusalCode.DamagedFile, "the Parquet file is damaged or cut short.", e);
        }
    }

    private sealed class Rows : ValueRows
    {
        private readonly InputFile file;
        private readonly TimeZoneInfo? zone;
        private readonly FileStream stream;
        private readonly ParquetReader reader;
        private Array[] columns = [];
        private int nextGroup;
        private int nextRow;

        public Rows(InputFile file, TimeZoneInfo? zone)
        {
            (this.file, this.zone, stream) = (file, zone, file.OpenRead());
            try
            {
                reader = Guarded(file, () => ParquetReader.CreateAsync(stream));
                Fields = Guarded(
                    file, () => Task.FromResult(reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray).ToArray()));
                if (Fields.Length > FileLimits.Columns)
                    throw FileLimits.TooManyColumns(file.Name);
            }
            catch
            {
                stream.Dispose();
                throw;
            }
        }

        public DataField[] Fields { get; }

        public override double Share => (double)Number / Math.Max(1, reader.Metadata?.NumRows ?? 0);

        public override bool Read()
        {
            while (columns is not [var first, ..] || nextRow == first.Length)
            {
                if (nextGroup == reader.RowGroupCount)
                    return false;
                (columns, nextRow) = (Guarded(file, ReadGroupAsync), 0);
                nextGroup++;
            }

            StartRow(Number + 1, columns.Length);
            for (var column = 0; column < Count; column++)
                Set(column, InZone(Fields[column], ValueOf(columns[column].GetValue(nextRow))));
            nextRow++;
            return true;
        }

        public override void Dispose()
        {
            reader.DisposeAsync().AsTask().GetAwaiter().GetResult();
            stream.Dispose();
        }

        private static object? ValueOf(object? value) => value switch
        {
            ReadOnlyMemory<char> text => text.ToString(),
            ReadOnlyMemory<byte> bytes => Encoding.UTF8.GetString(bytes.Span),

            // Through its shortest text, or 0.1 would be booked as 0.100000001490116.
            float number => double.Parse(number.ToString("R", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture),
            _ => value,
        };

        private static async Task<Array> ReadValuesAsync<T>(ParquetRowGroupReader group, DataField field)
            where T : struct
        {
            if (field.IsNullable)
            {
                var optional = new T?[group.RowCount];
                await group.ReadAsync(field, optional.AsMemory());
                return optional;
            }

            var values = new T[group.RowCount];
            await group.ReadAsync(field, values.AsMemory());
            return values;
        }

        // A column of a kind that the library cannot hold is a fault only in the rows that are read from it.
        private static async Task<Array> ReadColumnAsync(ParquetRowGroupReader group, DataField field)
        {
            var read = typeof(Rows).GetMethod(nameof(ReadValuesAsync), BindingFlags.NonPublic | BindingFlags.Static)!;
            try
            {
                return await (Task<Array>)read.MakeGenericMethod(field.ClrType).Invoke(null, [group, field])!;
            }
            catch (Exception e) when (e is OverflowException || (field is DecimalDataField { Precision: > 28 } && e is not IOException))
            {
                return Enumerable.Repeat("#a value with too many digits", (int)group.RowCount).ToArray();
            }
        }

        private object? InZone(DataField field, object? value) => value is DateTime instant && zone is not null && IsInstant(field)
            ? TimeZoneInfo.ConvertTimeFromUtc(DateTime.SpecifyKind(instant, DateTimeKind.Utc), zone)
            : value;

        private async Task<Array[]> ReadGroupAsync()
        {
            using var group = reader.OpenRowGroupReader(nextGroup);
            var unpacked = group.RowGroup.Columns.Sum(column => Math.Max(0, column.MetaData?.TotalUncompressedSize ?? 0));
            FileLimits.CheckUnpacked(file.Name, stream.Length, unpacked, FileLimits.UnpackedBytesInMemory);
            if (group.RowCount > Math.Min(MostCellsInGroup, Math.Max(1 << 24, 100 * stream.Length)) / Math.Max(1, Fields.Length))
            {
                throw FileLimits.Past(
                    file.Name, $"a row group of {group.RowCount:N0} rows is past the limit. Write the file in smaller row groups");
            }

            var values = new Array[Fields.Length];
            foreach (var (i, field) in Fields.Index())
                values[i] = await ReadColumnAsync(group, field);
            return values;
        }
    }
}
