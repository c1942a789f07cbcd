using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <summary>The text of one cell.</summary>
/// <param name="isTyped">The format gave a number, a date or a truth value, so the text is in plain form whatever the column's.</param>
internal readonly ref struct Cell(ReadOnlySpan<char> raw, bool isTyped = false)
{
    /// <summary>As it stands in the file.</summary>
    public ReadOnlySpan<char> Raw { get; } = raw;

    public bool IsTyped { get; } = isTyped;

    /// <summary>Without the space around it, or the <c>="007"</c> with which a report keeps Excel from dropping zeros.</summary>
    public ReadOnlySpan<char> Text => Raw.IsEmpty || (IsOrdinary(Raw[0]) && IsOrdinary(Raw[^1])) ? Raw : Cleaned(Raw);

    public bool IsBlank => Text.IsEmpty;

    /// <summary>A dash, perhaps beside a currency sign: how accountants write nil.</summary>
    public bool IsDash =>
        Text is { Length: < 16 } text && !char.IsAsciiLetter(text.IsEmpty ? ' ' : text[0])
            && text.Trim("$€£¥ \u00A0") is "-" or "--" or "–" or "—";

    /// <summary>Blank, a dash, or a word for no value such as NA or NULL.</summary>
    public bool IsMissing => Text is var text && text is not [.., >= '0' and <= '9'] && (IsNoValue(text) || IsDash);

    /// <summary>For a message.</summary>
    public string Quoted => Rejection.Quote(Text);

    public override string ToString() => Text.ToString();

    private static bool IsOrdinary(char c) => c is > ' ' and < '\u007F' and not '=';

    private static ReadOnlySpan<char> Cleaned(ReadOnlySpan<char> raw) => raw.Trim() switch
    {
        ['=', '"', .. var kept, '"'] => kept,

        // After a space, the CSV reader does not take quotes for quotes.
        ['"', .. var quoted, '"'] when raw[0] == ' ' => quoted,
        var text => text,
    };

    private static bool IsNoValue(ReadOnlySpan<char> text) =>
        text is "" or "NA" or "N/A" or "n/a" or "n.a." or "#N/A" or "NULL" or "null" or "Null" or "(null)" or "NaN" or "nan" or "NaT"
            or "<NA>" or "\\N" or ".";
}
