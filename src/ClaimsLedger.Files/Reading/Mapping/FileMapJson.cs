using System.Collections;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <summary>A <see cref="FileMap"/> as the file given to <c>--map</c>.</summary>
public static class FileMapJson
{
    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        PropertyNameCaseInsensitive = true,
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        AllowDuplicateProperties = false,
        RespectNullableAnnotations = true,
        ReadCommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
        WriteIndented = true,
        Encoder = EventJson.WriterOptions.Encoder,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase, allowIntegerValues: false) },
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { LeaveOutWhatSaysNothing } },
    };

    /// <exception cref="RefusalException">The file is not a map.</exception>
    public static FileMap Read(string path)
    {
        using var file = InputFile.Open(path);
        var text = TextFile.Of(file, encodingName: null);
        using var reader = new StreamReader(text.OpenBytes(), text.Encoding, detectEncodingFromByteOrderMarks: false);
        try
        {
            return reader.BaseStream.Length <= FileLimits.RowLength
                ? Parse(reader.ReadToEnd(), file.Name)
                : throw FileLimits.Past(file.Name, $"a map may have at most {FileLimits.RowLength:N0} bytes");
        }
        catch (System.Text.DecoderFallbackException e)
        {
            throw text.Undecodable(e);
        }
    }

    /// <param name="name">What a message calls the map.</param>
    /// <exception cref="RefusalException">The text is not a map.</exception>
    public static FileMap Parse(string json, string name)
    {
        FileMap? map;
        try
        {
            map = JsonSerializer.Deserialize<FileMap>(json, Options);
        }
        catch (JsonException e)
        {
            var keys = Options.GetTypeInfo(typeof(FileMap)).Properties.Select(property => property.Name);
            throw new RefusalException(
                RefusalCode.InvalidMap,
                FormattableString.Invariant(
                    $"{name}, line {e.LineNumber + 1}: the map is malformed, or has an unknown or repeated key or a wrong value, ")
                + $"at {Rejection.Quote(e.Path?.TrimStart('$', '.'))}. Its keys are {string.Join(", ", keys)}.",
                e);
        }

        if (map is null || HoldsNull(map))
            throw new RefusalException(RefusalCode.InvalidMap, $"{name}: the map has a null where it needs text.");
        if (map.Reading.Delimiter is { } delimiter)
            ReadOptions.ParseDelimiter(delimiter.ToString());
        return map;
    }

    public static string ToJson(FileMap map) => JsonSerializer.Serialize(map, Options) + "\n";

    private static bool HoldsNull(object? value) => value switch
    {
        null => true,
        FileMap map => HoldsNull(new object[] { map.Columns, map.Ignore, map.Codes, map.Keep, map.Drop, map.Files }),
        IDictionary entries => HoldsNull(entries.Values),
        IEnumerable items and not string => items.Cast<object?>().Any(HoldsNull),
        _ => false,
    };

    private static void LeaveOutWhatSaysNothing(JsonTypeInfo type)
    {
        foreach (var property in type.Properties)
            property.ShouldSerialize = (_, value) => value is not (null or ICollection { Count: 0 }) && !ReadOptions.Detect.Equals(value);
    }
}
