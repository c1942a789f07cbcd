using System.Globalization;
using System.IO.Compression;
using System.Text.Json;
using ClosedXML.Excel;
using Parquet;
using Parquet.Schema;

namespace ClaimsLedger.Files.Tests;

/// <summary>A table of text, dates and decimals, written in each format without the product's own writers.</summary>
internal sealed record Sheet(string[] Headers, IReadOnlyList<object?[]> Rows)
{
    public static byte[] Gzip(byte[] content)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
            gzip.Write(content);
        return packed.ToArray();
    }

    public static byte[] Workbook(Action<XLWorkbook> fill)
    {
        using var workbook = new XLWorkbook();
        fill(workbook);
        using var package = new MemoryStream();
        workbook.SaveAs(package);
        return package.ToArray();
    }

    public byte[] As(string format) => format switch
    {
        "csv" => Sample.Bytes(Text(',')),
        "tsv" => Sample.Bytes(Text('\t')),
        "csv.gz" => Gzip(As("csv")),
        "jsonl" => Sample.Bytes(string.Concat(Objects().Select(row => JsonSerializer.Serialize(row) + "\n"))),
        "json" => JsonSerializer.SerializeToUtf8Bytes(Objects(), Indented),
        "xlsx" => Workbook(workbook => Fill(workbook.AddWorksheet("Claims"))),
        _ => ParquetAsync().GetAwaiter().GetResult(),
    };

    public string Text(char delimiter, string dateFormat = "O", Func<decimal, string>? amount = null) =>
        string.Concat(Rows.Prepend(Headers).Select(row => string.Join(delimiter, row.Select(cell => cell switch
        {
            DateOnly date => date.ToString(dateFormat, CultureInfo.InvariantCulture),
            decimal number when amount is not null => amount(number),
            _ => Convert.ToString(cell, CultureInfo.InvariantCulture),
        })) + "\n"));

    public void Fill(IXLWorksheet sheet)
    {
        foreach (var (r, row) in Rows.Prepend(Headers).Index())
        {
            foreach (var (c, cell) in row.Index())
            {
                sheet.Cell(r + 1, c + 1).Value = cell is DateOnly date
                    ? date.ToDateTime(default)
                    : XLCellValue.FromObject(cell, CultureInfo.InvariantCulture);
            }
        }
    }

    private static JsonSerializerOptions Indented { get; } = new() { WriteIndented = true };

    private IEnumerable<Dictionary<string, object?>> Objects() =>
        Rows.Select(row => Headers.Zip(row).Where(cell => cell.Second is not null).ToDictionary());

    private async Task<byte[]> ParquetAsync()
    {
        var fields = Headers.Select((header, c) => Rows.Select(row => row[c]).FirstOrDefault(cell => cell is not null) switch
        {
            DateOnly => new DateTimeDataField(header, DateTimeFormat.Date, isNullable: true),
            decimal => new DataField<double?>(header),
            _ => (DataField)new DataField<string>(header),
        }).ToArray();
        using var file = new MemoryStream();
        await using (var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), file))
        {
            foreach (var rows in Rows.Chunk(500))
            {
                using var group = writer.CreateRowGroup();
                foreach (var (c, field) in fields.Index())
                {
                    var cells = Array.ConvertAll(rows, row => row[c]);
                    if (field.ClrType == typeof(DateTime))
                        await group.WriteAsync<DateTime>(field, Array.ConvertAll(cells, cell => ((DateOnly?)cell)?.ToDateTime(default)));
                    else if (field.ClrType == typeof(double))
                        await group.WriteAsync<double>(field, Array.ConvertAll(cells, cell => (double?)(decimal?)cell));
                    else
                        await group.WriteAsync(field, Array.ConvertAll(cells, cell => (string?)cell));
                }
            }
        }

        return file.ToArray();
    }
}
