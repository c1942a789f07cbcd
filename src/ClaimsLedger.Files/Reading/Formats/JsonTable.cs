using System.Text;
using System.Text.Json;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>JSON objects as rows. The columns are all the keys that any of them has, and a nested value stays JSON.</summary>
internal sealed class JsonTable(TextFile text) : TableFormat
{
    private OrderedDictionary<string, int>? columns;

    public override string Description => $"JSON, {text.Encoding.WebName}";

    public override IReadOnlyList<string> Names => [.. Columns.Keys];

    public override IEnumerable<Note> Notes => text.Notes;

    private OrderedDictionary<string, int> Columns => columns ??= FindColumns();

    /// <summary>A header such as <c>[Claim No]</c> starts with a bracket too.</summary>
    public static bool Holds(TextFile text) => text.Start.AsSpan().TrimStart() switch
    {
        ['{', ..] => true,
        ['[', .. var rest] => rest.TrimStart() is [] or ['{' or '[' or ']', ..],
        _ => false,
    };

    public JsonRecords ReadRecords() => new(text);

    public override RowReader ReadRows() => new Rows(ReadRecords(), Columns, text.File);

    private OrderedDictionary<string, int> FindColumns()
    {
        var found = new OrderedDictionary<string, int>(StringComparer.Ordinal);
        using var rows = new Rows(ReadRecords(), found, text.File);
        RefusalException? firstFault = null;
        while (rows.Read())
        {
            if (rows.Fault is { } fault)
            {
                firstFault ??= new(
                    RejectionCodes.MalformedJson, FormattableString.Invariant($"{text.File.Name}, row {rows.Number}: {fault}"));
            }
        }

        return found.Count == 0 && firstFault is not null ? throw firstFault : found;
    }

    private sealed class Rows(JsonRecords records, OrderedDictionary<string, int> columns, InputFile file) : ValueRows
    {
        private readonly HashSet<string> seen = new(StringComparer.Ordinal);

        public override double Share => records.Share;

        public override bool Read()
        {
            if (!records.Read())
                return false;
            StartRow(records.Number, columns.Count);
            try
            {
                Fault = ReadObject(records.Current);
            }
            catch (Exception e) when (e is JsonException or InvalidOperationException)
            {
                Fault = "the row is not valid JSON.";
            }

            return true;
        }

        public override void Dispose() => records.Dispose();

        private string? ReadObject(ReadOnlySpan<byte> record)
        {
            var json = new Utf8JsonReader(record, new JsonReaderOptions { MaxDepth = EventLimits.JsonDepth, AllowTrailingCommas = true });
            if (!json.Read() || json.TokenType != JsonTokenType.StartObject)
                return "each row must be one JSON object.";

            seen.Clear();
            while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
            {
                var key = json.GetString()!;
                if (!seen.Add(key))
                    return $"{Rejection.Quote(key)} is given twice.";
                if (columns.TryAdd(key, columns.Count) && columns.Count > FileLimits.Columns)
                    throw FileLimits.TooManyColumns(file.Name);
                json.Read();
                var (kind, from) = (json.TokenType, (int)json.TokenStartIndex);
                json.Skip();
                var column = columns[key];
                if (column < Count && kind != JsonTokenType.Null)
                {
                    var isText = kind == JsonTokenType.String;
                    Set(column, isText ? json.GetString() : Encoding.UTF8.GetString(record[from..(int)json.BytesConsumed]), !isText);
                }
            }

            // Reading on makes the reader refuse anything after the object.
            json.Read();
            return null;
        }
    }
}
