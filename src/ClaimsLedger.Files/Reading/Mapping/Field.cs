using System.Text.Json;

namespace ClaimsLedger.Files;

/// <summary>What a column of a claim file can hold.</summary>
internal enum Field
{
    ClaimId,
    EventId,
    Source,
    Type,
    Status,
    Segment,
    Currency,
    Retracts,
    Attributes,
    Part,
    CostType,
    Opening,
    Erodes,
    Sequence,
    RowOrder,
    Date,
    Occurred,
    Reported,
    Settled,
    ExtractDate,
    Amount,
    Paid,
    Outstanding,
    Incurred,
    Change,
    IncurredChange,
}

internal static class Fields
{
    public static IReadOnlyList<Field> All { get; } = Enum.GetValues<Field>();

    public static string Name(this Field field) => JsonNamingPolicy.CamelCase.ConvertName(field.ToString());

    public static Field? Named(string? name) =>
        All.Select(field => (Field?)field).FirstOrDefault(field => Header.Key(field.ToString()) == Header.Key(name));

    public static bool IsDate(this Field field) => field is >= Field.Date and <= Field.ExtractDate;

    public static bool IsMoney(this Field field) => field >= Field.Amount;

    public static bool BelongsTo(this Field field, FileShape shape) => shape switch
    {
        FileShape.Events => field is not (Field.Occurred or Field.Reported or Field.Settled or Field.Status or Field.ExtractDate
            or Field.Paid or Field.IncurredChange),
        FileShape.Transactions => field is not (Field.ExtractDate or Field.RowOrder),
        _ => field is Field.ClaimId or Field.Status or Field.Segment or Field.Currency or Field.Attributes or Field.Part
            or Field.CostType or Field.Occurred or Field.Reported or Field.Settled or Field.ExtractDate or Field.Paid
            or Field.Outstanding or Field.Incurred,
    };
}
