using System.Text;
using System.Text.Json;

namespace ClaimsLedger.Claims;

/// <summary>
/// Reads one JSON object into <see cref="EventFields"/>. A serializer would turn a blank into zero and pass over a
/// misspelt field; here both are refused by name.
/// </summary>
internal ref struct EventJsonReader(ReadOnlySpan<byte> utf8)
{
    private static readonly string[] Names =
    [
        "source", "eventId", "claimId", "type", "date", "sequence", "amount", "outstanding", "incurred", "change", "segment",
        "currency", "attributes", "erodes", "retracts", "rowOrder", "position", "recordedAt", "part", "costType", "opening",
    ];

    private Utf8JsonReader json = new(
        utf8.StartsWith(Encoding.UTF8.Preamble) ? utf8[Encoding.UTF8.Preamble.Length..] : utf8,
        new JsonReaderOptions { MaxDepth = EventLimits.JsonDepth });

    private EventFields fields;
    private Rejection? rejection;

    public readonly EventFields Fields => fields;

    public Rejection? Read()
    {
        try
        {
            if (!json.Read() || json.TokenType != JsonTokenType.StartObject)
                return new(RejectionCodes.MalformedJson, null, "An event must be one JSON object.");
            ReadProperties();

            // Reading on makes the reader refuse anything after the object.
            if (rejection is null)
                json.Read();
            return rejection;
        }
        catch (JsonException e)
        {
            // That advice is for programmers of this reader, not for senders.
            return new(
                RejectionCodes.MalformedJson, null, $"The event is not valid JSON: {e.Message.Replace(" Change the reader options.", "")}");
        }
        catch (InvalidOperationException)
        {
            return new(RejectionCodes.MalformedJson, null, "The event holds text that is not valid UTF-8 or Unicode.");
        }
    }

    private void ReadProperties()
    {
        var seen = 0;
        while (rejection is null && json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            var index = 0;
            while (index < Names.Length && !json.ValueTextEquals(Names[index]))
                index++;
            if (index == Names.Length)
            {
                RefuseUnknown(json.GetString()!);
            }
            else if ((seen & (1 << index)) != 0)
            {
                rejection = new(RejectionCodes.UnexpectedField, Names[index], $"'{Names[index]}' is given twice.");
            }
            else
            {
                seen |= 1 << index;
                if (json.Read() && json.TokenType != JsonTokenType.Null)
                    ReadValue(Names[index]);
            }
        }
    }

    private void ReadValue(string name)
    {
        switch (name)
        {
            case "source": fields.Source = Text(name); break;
            case "eventId": fields.EventId = Id(name); break;
            case "claimId": fields.ClaimId = Id(name); break;
            case "retracts": fields.Retracts = Id(name); break;
            case "segment": fields.Segment = Text(name); break;
            case "currency": fields.Currency = Text(name); break;
            case "type": fields.Type = Kind(); break;
            case "date": fields.Date = Date(name); break;
            case "sequence": fields.Sequence = Integer(name, long.MaxValue); break;
            case "rowOrder": (fields.RowOrder, fields.StatesRowOrder) = ((int)Integer(name, int.MaxValue), true); break;
            case "amount": fields.Amount = Amount(name); break;
            case "outstanding": fields.Outstanding = Amount(name); break;
            case "incurred": fields.Incurred = Amount(name); break;
            case "change": fields.Change = Amount(name); break;
            case "part": fields.Part = Id(name); break;
            case "costType": fields.CostType = Text(name); break;
            case "opening": fields.Opening = Flag(name); break;
            case "erodes": fields.Erodes = Flag(name); break;
            case "attributes": fields.Attributes = Attributes(name); break;

            // The ledger's own stamps come back in when an export is imported.
            default: json.Skip(); break;
        }
    }

    private string? Text(string name) => json.TokenType == JsonTokenType.String ? json.GetString() : Refuse<string>(name, "text");

    private string? Id(string name) =>
        json.TokenType == JsonTokenType.Number && !json.ValueSpan.ContainsAnyExceptInRange((byte)'0', (byte)'9') ? Raw() : Text(name);

    private EventKind? Kind()
    {
        if (Text("type") is not { } text)
            return null;
        if (EventKinds.TryParse(text, out var kind))
            return kind;
        rejection = EventParser.UnknownType(text);
        return null;
    }

    private DateOnly Date(string name) =>
        json.TokenType == JsonTokenType.String && IsoDate.TryParse(json.GetString(), out var date)
            ? date
            : Refuse<DateOnly>(name, "a date such as 2024-03-08");

    private long Integer(string name, long limit) =>
        json.TokenType == JsonTokenType.Number && json.TryGetInt64(out var number) && number <= limit && number >= -limit
            ? number
            : Refuse<long>(name, "a whole number");

    private decimal Amount(string name) => json.TokenType switch
    {
        JsonTokenType.Number when json.TryGetDecimal(out var number) => number,
        JsonTokenType.String when Money.TryParse(json.GetString(), out var number) => number,
        _ => Refuse<decimal>(name, "a decimal such as 1250.00"),
    };

    private bool Flag(string name) =>
        json.TokenType is JsonTokenType.True or JsonTokenType.False ? json.GetBoolean() : Refuse<bool>(name, "true or false");

    private ClaimAttributes? Attributes(string name)
    {
        const string Expected = "an object whose values are text";
        if (json.TokenType != JsonTokenType.StartObject)
            return Refuse<ClaimAttributes>(name, Expected);
        var pairs = new Dictionary<string, string>(StringComparer.Ordinal);

        // One past the limit is enough for the parser to refuse it.
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            var key = json.GetString()!;
            json.Read();
            if (json.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray or JsonTokenType.Null)
                return Refuse<ClaimAttributes>(name, Expected);
            if (pairs.Count <= EventLimits.Attributes && !pairs.TryAdd(key, Raw()))
            {
                rejection = new(RejectionCodes.UnexpectedField, name, $"'{name}' gives {Rejection.Quote(key)} twice.");
                return null;
            }
        }

        return ClaimAttributes.Of(pairs);
    }

    private readonly string Raw() => json.TokenType == JsonTokenType.String ? json.GetString()! : Encoding.UTF8.GetString(json.ValueSpan);

    private T? Refuse<T>(string name, string expected)
    {
        rejection = new(RejectionCodes.InvalidValue, name, $"'{name}' is {Rejection.Quote(Raw())}, but must be {expected}.");
        return default;
    }

    private void RefuseUnknown(string name)
    {
        var meant = Array.Find(Names, known => known.Equals(name.Replace("_", ""), StringComparison.OrdinalIgnoreCase));
        var advice = meant is null ? "Put a sender's own fields in 'attributes'." : $"Did you mean '{meant}'?";
        var quoted = Rejection.Quote(name);
        rejection = new(RejectionCodes.UnexpectedField, quoted[1..^1], $"{quoted} is not a field of an event. {advice}");
    }
}
