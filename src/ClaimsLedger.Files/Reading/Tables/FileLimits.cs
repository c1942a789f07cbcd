using System.Globalization;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <summary>What one file may hold. Each limit is far above real use, and is met before the memory or the disk is.</summary>
internal static class FileLimits
{
    /// <summary>Characters in a row of text, or bytes in one JSON object.</summary>
    public const int RowLength = 1 << 20;

    public const int Columns = 2_000;

    /// <summary>Bytes in a gzipped file once unpacked, or on standard input.</summary>
    public const long UnpackedBytes = 16L << 30;

    /// <summary>A workbook's texts and a Parquet row group are held whole, so they get less.</summary>
    public const long UnpackedBytesInMemory = 1L << 30;

    /// <summary>How many times its packed size a file may grow to, once it is past <see cref="AlwaysUnpackedBytes"/>.</summary>
    public const int PackingRatio = 200;

    public const long AlwaysUnpackedBytes = 32L << 20;

    public const int RowsOfOneClaim = 100_000;

    /// <summary>Past this many, the fault is in the mapping and not in the rows.</summary>
    public const int SkippedRows = 500_000;

    public static void CheckUnpacked(string file, long packedBytes, long unpackedBytes, long limit)
    {
        if (unpackedBytes > limit)
            throw Past(file, $"it is over {limit >> 30} GB when unpacked, which is the limit. Split it");
        if (unpackedBytes > AlwaysUnpackedBytes && unpackedBytes / PackingRatio > packedBytes)
            throw Past(file, $"it unpacks to over {PackingRatio} times its size, which is the limit. If it is sound, give it as plain CSV");
    }

    public static RefusalException RowTooLong(string file, long row) =>
        Past(file, $"row {row} is longer than the limit of {RowLength:N0} characters. A quote may have been left open");

    public static RefusalException TooManyColumns(string file) => Past(file, $"it has more than the limit of {Columns:N0} columns");

    public static RefusalException Past(string file, FormattableString cause) =>
        new(RefusalCode.LimitExceeded, $"{file}: {cause.ToString(CultureInfo.InvariantCulture)}.");
}
