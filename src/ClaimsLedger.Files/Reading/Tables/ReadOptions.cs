using ClaimsLedger.Claims;
using TimeZoneConverter;

namespace ClaimsLedger.Files;

/// <summary>What a user can settle about how a file is read. Whatever is left null is worked out from the file.</summary>
public sealed record ReadOptions
{
    public static ReadOptions Detect { get; } = new();

    /// <summary>A name such as <c>windows-1250</c>, or a code page's number. A byte-order mark overrides it.</summary>
    public string? Encoding { get; init; }

    public char? Delimiter { get; init; }

    /// <summary>A workbook's sheet, by name or by its number from 1.</summary>
    public string? Sheet { get; init; }

    /// <summary>The row that holds the headers, from 1.</summary>
    public int? HeaderRow { get; init; }

    public DateOrder? DateOrder { get; init; }

    public DecimalMark? DecimalMark { get; init; }

    /// <summary>A name such as <c>Europe/Berlin</c>: the zone in which a Parquet file's instants have their days.</summary>
    public string? TimeZone { get; init; }

    /// <summary>Reads a character, or its name.</summary>
    /// <exception cref="RefusalException">It cannot be a delimiter.</exception>
    public static char ParseDelimiter(string text) => text switch
    {
        "tab" or "\\t" => '\t',
        "comma" => ',',
        "semicolon" => ';',
        [var c] when char.IsAscii(c) && !char.IsLetterOrDigit(c) && c is not ('"' or '\r' or '\n' or '\0') => c,
        _ => throw new RefusalException(
            RefusalCode.InvalidUsage, $"--delimiter is {Rejection.Quote(text)}, but must be one sign such as ';', or tab."),
    };

    /// <summary>These options, with those of <paramref name="fallback"/> where they say nothing.</summary>
    public ReadOptions Or(ReadOptions fallback) => new()
    {
        Encoding = Encoding ?? fallback.Encoding,
        Delimiter = Delimiter ?? fallback.Delimiter,
        Sheet = Sheet ?? fallback.Sheet,
        HeaderRow = HeaderRow ?? fallback.HeaderRow,
        DateOrder = DateOrder ?? fallback.DateOrder,
        DecimalMark = DecimalMark ?? fallback.DecimalMark,
        TimeZone = TimeZone ?? fallback.TimeZone,
    };

    /// <exception cref="RefusalException">There is no such zone.</exception>
    internal TimeZoneInfo? Zone() => TimeZone is null ? null
        : TZConvert.TryGetTimeZoneInfo(TimeZone, out var zone) ? zone
        : throw new RefusalException(
            RefusalCode.UnknownTimeZone, $"--time-zone is {Rejection.Quote(TimeZone)}, but must be a name such as Europe/Berlin or UTC.");
}

/// <summary>The order of day, month and year in a date such as 01/02/03.</summary>
public enum DateOrder
{
    Dmy,
    Mdy,
    Ymd,
}

public enum DecimalMark
{
    Point,
    Comma,
}
