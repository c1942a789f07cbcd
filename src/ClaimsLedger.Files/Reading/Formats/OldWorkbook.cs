using System.Buffers.Binary;
using System.Text;

namespace ClaimsLedger.Files;

/// <summary>
/// The two things in an .xls file that the workbook library does not pass on: the cells that hold errors, and the flag for dates
/// counted from 1904. The layouts are those of Microsoft's [MS-CFB] and [MS-XLS].
/// </summary>
internal sealed class OldWorkbook
{
    private const int Date1904 = 0x22, SheetPlace = 0x85, BooleanOrError = 0x205, Formula = 0x06, EndOfSheet = 0x0A;
    private const int SmallestInOwnSectors = 4_096, SmallSector = 64, DirectoryEntry = 128, PlacesInHeader = 109;

    private readonly byte[] records;

    public OldWorkbook(InputFile file)
    {
        using var stream = file.OpenRead();
        FileLimits.CheckUnpacked(file.Name, stream.Length, stream.Length, FileLimits.UnpackedBytesInMemory);
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        records = WorkbookStream(bytes);
    }

    public bool IsFrom1904 => From(0).Any(record => record.Type == Date1904 && records[record.At] == 1);

    /// <returns>The text to stand in each such cell, by its row from 1 and its column from 0.</returns>
    public Dictionary<(long Row, int Column), string> Errors(int sheet)
    {
        // The library counts only worksheets.
        var places = From(0).Where(record => record.Type == SheetPlace && records[record.At + 5] == 0);
        var cells = places.Skip(sheet).Take(1).SelectMany(place => From(Int32(records, place.At))).Where(IsError);
        return cells.Select(cell => (Row: UInt16(cell.At) + 1L, Column: UInt16(cell.At + 2))).Distinct()
            .ToDictionary(cell => cell, _ => "#error");

        bool IsError((int Type, int At) record) => record.Type switch
        {
            BooleanOrError => records[record.At + 7] == 1,
            Formula => records[record.At + 6] == 2 && UInt16(record.At + 12) == ushort.MaxValue,
            _ => false,
        };
    }

    private static int Int32(ReadOnlySpan<byte> bytes, int at) => BinaryPrimitives.ReadInt32LittleEndian(bytes[at..]);

    private static int[] Numbers(ReadOnlyMemory<byte> bytes) =>
        [.. Enumerable.Range(0, bytes.Length / 4).Select(i => Int32(bytes.Span, 4 * i))];

    // The file is a small file system. A stream is a chain of sectors, and a table gives each sector's successor.
    private static byte[] WorkbookStream(byte[] file)
    {
        var size = 1 << file[30];
        var sectors = file.AsMemory(size);
        var places = Numbers(file.AsMemory(76, 4 * PlacesInHeader)).ToList();
        for (var (next, left) = (Int32(file, 68), Math.Min(Int32(file, 72), sectors.Length / size)); left > 0; left--)
        {
            var more = Numbers(Sector(sectors, size, next));
            places.AddRange(more[..^1]);
            next = more[^1];
        }

        int[] table =
            [.. places.Where(place => place >= 0).Take(sectors.Length / size).SelectMany(place => Numbers(Sector(sectors, size, place)))];
        var entries = Chain(sectors, size, table, Int32(file, 48)).Chunk(DirectoryEntry).ToList();
        var workbook = entries.First(entry => Encoding.Unicode.GetString(entry, 0, 18).Split('\0')[0] is "Workbook" or "Book");
        var (first, length) = (Int32(workbook, 116), Int32(workbook, 120));
        if (length >= SmallestInOwnSectors)
            return Chain(sectors, size, table, first);

        var small = Chain(sectors, size, table, Int32(entries[0], 116));
        return Chain(small, SmallSector, Numbers(Chain(sectors, size, table, Int32(file, 60))), first);
    }

    private static ReadOnlyMemory<byte> Sector(ReadOnlyMemory<byte> sectors, int size, int number) =>
        sectors[(number * size)..Math.Min((number + 1) * size, sectors.Length)];

    private static byte[] Chain(ReadOnlyMemory<byte> sectors, int size, int[] table, int first)
    {
        using var joined = new MemoryStream();
        for (var next = first; next >= 0 && joined.Length <= sectors.Length; next = table[next])
            joined.Write(Sector(sectors, size, next).Span);
        return joined.ToArray();
    }

    private int UInt16(int at) => BinaryPrimitives.ReadUInt16LittleEndian(records.AsSpan(at));

    private IEnumerable<(int Type, int At)> From(int start)
    {
        for (var at = start; at + 4 <= records.Length && UInt16(at) != EndOfSheet; at += 4 + UInt16(at + 2))
            yield return (UInt16(at), at + 4);
    }
}
