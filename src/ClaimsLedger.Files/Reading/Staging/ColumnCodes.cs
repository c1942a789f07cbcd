using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <summary>The few texts that fill a column such as a type or a segment, each worked out once.</summary>
internal sealed class ColumnCodes
{
    public const int MostRemembered = 1_000;
    public const string Untranslated = "?";

    private readonly Field field;
    private readonly Dictionary<string, string> translations = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, RowType?> types = new(StringComparer.Ordinal);
    private readonly HashSet<string> texts = new(StringComparer.Ordinal);
    private string last = "";

    public ColumnCodes(MappedColumn column, FileMap map)
    {
        field = column.Field;
        var own = map.Codes.Where(codes => Header.Key(codes.Key) == Header.Key(column.FieldName));
        foreach (var (code, meaning) in own.SelectMany(codes => codes.Value))
        {
            // A saved map has a question mark for each code that the user has yet to translate.
            if (meaning != Untranslated)
                translations[code.Trim()] = meaning;
        }

        Translates = translations.Count > 0;
    }

    public bool Translates { get; }

    /// <summary>The codes that were met and have no meaning.</summary>
    public SortedSet<string> UnknownCodes { get; } = new(StringComparer.Ordinal);

    public string? Translate(ReadOnlySpan<char> code) =>
        Translates && translations.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(code, out var meaning) ? meaning : null;

    public string Shared(ReadOnlySpan<char> text)
    {
        if (text.SequenceEqual(last))
            return last;
        if (!texts.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out var known))
        {
            known = text.ToString();
            if (texts.Count < MostRemembered)
                texts.Add(known);
        }

        return last = known;
    }

    public RowType? TypeOf(ReadOnlySpan<char> code)
    {
        if (!Translates && EventKinds.TryParse(code, out var kind))
            return (RowType)kind;
        if (types.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(code, out var type))
            return type;
        type = Translate(code) is { } meaning ? Codes.TypeOf(meaning, isFromMap: true) : Codes.TypeOf(code.ToString(), isFromMap: false);
        if (types.Count < MostRemembered)
            types.Add(code.ToString(), type);
        return type;
    }

    /// <summary>Notes a code that has no meaning, and gives the cause.</summary>
    public string Unknown(Cell cell)
    {
        if (UnknownCodes.Count < MostRemembered)
            UnknownCodes.Add(cell.ToString());
        return Translate(cell.Text) is { } meaning
            ? $"the map translates {cell.Quoted} to {Rejection.Quote(meaning)}, which is none of {MeaningsOf(field)}."
            : $"{cell.Quoted} is not a known {field.Name()}. Translate it with --code, or under 'codes' in a --map file.";
    }

    public static string MeaningsOf(Field field) => field switch
    {
        Field.Type => string.Join(", ", Codes.TypeNames),
        Field.Status => "open, settled, voided",
        _ => "true, false",
    };
}
