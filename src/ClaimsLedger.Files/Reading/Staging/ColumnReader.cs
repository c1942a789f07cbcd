using System.Globalization;
using System.Text.RegularExpressions;
using ClaimsLedger.Claims;
using static System.FormattableString;

namespace ClaimsLedger.Files;

/// <summary>Reads one column's cells into a field of <see cref="ClaimRow"/>.</summary>
internal sealed partial class ColumnReader
{
    private readonly Field field;
    private readonly ColumnCodes codes;
    private readonly Dictionary<string, ClaimAttributes?> attributes = new(StringComparer.Ordinal);
    private readonly bool isFromExport;
    private readonly bool dashIsNil;

    public ColumnReader(MappedColumn column, ColumnLayout layout, FileMap map)
    {
        (Column, field, codes) = (column, column.Field, new ColumnCodes(column, map));
        (Index, IgnoresEmpty) = (column.Index, !codes.Translates);
        isFromExport = layout.Has(Field.RowOrder);
        dashIsNil = layout.Shape == FileShape.Snapshots;
    }

    public MappedColumn Column { get; }

    public NumberForm Numbers { get; set; } = NumberForm.Plain;

    public DateForm Dates { get; set; } = DateForm.Plain;

    public ColumnCodes Codes => codes;

    /// <summary>What stands between the values of a key of several columns.</summary>
    public static char KeySeparator => '/';

    /// <summary>An empty cell says nothing, so it need not be read.</summary>
    public bool IgnoresEmpty { get; }

    /// <summary>The column's place in the table.</summary>
    public int Index { get; }

    public string Description => Column.Field.IsDate() ? Dates.Description : Column.Field.IsMoney() ? Numbers.Description : "text";

    /// <summary>The cell's text once it is translated. It is empty if the cell has no value.</summary>
    public ReadOnlySpan<char> TextOf(Cell cell)
    {
        if (isFromExport && CsvText.IsGuarded(cell.Raw))
            return cell.Raw[1..];
        var text = cell.Text;
        return codes.Translate(text) is { } meaning ? meaning : cell.IsMissing ? default : text;
    }

    /// <returns>Why the cell cannot be read, or null.</returns>
    public string? Read(Cell cell, ClaimRow row)
    {
        if (field.IsMoney())
            return ReadMoney(cell, row);
        if (field.IsDate())
            return ReadDate(cell, row);
        if (field == Field.Type)
            return (row.Type = codes.TypeOf(cell.Text)) is null && !TextOf(cell).IsEmpty ? codes.Unknown(cell) : null;
        if (field is Field.Sequence or Field.RowOrder)
            return ReadOrder(cell, row);
        if (TextOf(cell) is not [_, ..] text)
            return null;

        switch (field)
        {
            case Field.EventId: return CheckId(row.EventId = text.ToString());
            case Field.Retracts: return CheckId(row.Retracts = text.ToString());
            case Field.Source: row.Source = codes.Shared(text); return null;
            case Field.Segment: row.Segment = codes.Shared(text); return null;
            case Field.Currency: row.Currency = codes.Shared(text).ToUpperInvariant(); return null;
            case Field.Part: row.Part = row.Part is null ? NameOf(text) : $"{row.Part}{KeySeparator}{NameOf(text)}"; return null;
            case Field.CostType: row.CostType = CostTypeOf(text); return null;
            case Field.Opening: return (row.Opening = Files.Codes.TruthOf(codes.Shared(text))) is null ? codes.Unknown(cell) : null;
            case Field.Status: return (row.Status = Files.Codes.StatusOf(codes.Shared(text))) is null ? codes.Unknown(cell) : null;
            case Field.Erodes: return (row.Erodes = Files.Codes.TruthOf(codes.Shared(text))) is null ? codes.Unknown(cell) : null;
            default: return ReadAttributes(text, row);
        }
    }

    [GeneratedRegex("^[0-9]([.,][0-9]+)?E\\+[0-9]+$")]
    private static partial Regex Scientific();

    [GeneratedRegex(@"\s{2,}|[^\S ]")]
    private static partial Regex Spaces();

    /// <summary>Ids that have lost their last digits would merge claims.</summary>
    public string? CheckId(ReadOnlySpan<char> id) => !isFromExport && id.Contains('+') && Scientific().IsMatch(id)
        ? $"{Rejection.Quote(id)} is an id that a spreadsheet has rounded. Export the column as text."
        : null;

    // "Expense" and "EXPENSE" are one estimate. An export, or the user's own translation, is kept to the letter.
    private string CostTypeOf(ReadOnlySpan<char> text) =>
        isFromExport || codes.Translates ? codes.Shared(text) : NameOf(text).ToLowerInvariant();

    // A name that is typed with two spaces, or a no-break one, must not get an estimate of its own.
    private string NameOf(ReadOnlySpan<char> text) => isFromExport ? codes.Shared(text) : Spaces().Replace(codes.Shared(text), " ");

    private string? ReadMoney(Cell cell, ClaimRow row)
    {
        if (!Numbers.TryRead(cell, out var amount) && !(dashIsNil && cell.IsDash))
            return cell.IsMissing ? null : Numbers.Fault(cell);
        if (Math.Abs(amount) > EventLimits.Amount)
            return Invariant($"{cell.Quoted} is past the limit of {EventLimits.Amount:N0} for one amount.");

        if (Column.CostType is { } costType)
            row.Costs.Add(new CostAmount(field, costType, Column.IsSubtracted ? -amount : amount));

        decimal Plus(decimal? sum) => Column.IsSubtracted ? (sum ?? 0) - amount : sum is { } earlier ? earlier + amount : amount;
        switch (field)
        {
            case Field.Amount: row.Amount = Plus(row.Amount); break;
            case Field.Paid: row.Paid = Plus(row.Paid); break;
            case Field.Outstanding: row.Outstanding = Plus(row.Outstanding); break;
            case Field.Incurred: row.Incurred = Plus(row.Incurred); break;
            case Field.Change: row.Change = Plus(row.Change); break;
            default: row.IncurredChange = Plus(row.IncurredChange); break;
        }

        return null;
    }

    private string? ReadDate(Cell cell, ClaimRow row)
    {
        // Systems that cannot leave a date empty give an open claim zeros, or the first or last day that they can hold.
        if (!Dates.TryRead(cell, out var date))
            return cell.IsMissing || (field == Field.Settled && cell.Text.Trim("0-/.: ").IsEmpty) ? null : Dates.Fault(cell);
        if (field == Field.Settled && (date.Date <= EventLimits.EarliestDate || date.Date.Year == 9999)
            && date.Date is { Month: 1, Day: 1 } or { Month: 12, Day: >= 30 })
        {
            return null;
        }

        if (date.Date < EventLimits.EarliestDate || date.Date > EventLimits.LatestDate)
            return $"{cell.Quoted} is outside {EventLimits.EarliestDate.ToIso()} to {EventLimits.LatestDate.ToIso()}; check the year.";

        // A month is its first day for a loss and its last for the rest, so that nothing comes before the loss.
        var day = field == Field.Occurred || (field == Field.Date && row.Type == RowType.Occurred) ? date.Date : date.End;
        switch (field)
        {
            case Field.Occurred: row.Occurred = day; break;
            case Field.Reported: row.Reported = day; break;
            case Field.Settled: row.Settled = day; break;
            default: (row.Date, row.Second) = (day, date.Second == 0 ? null : date.Second); break;
        }

        return null;
    }

    private string? ReadOrder(Cell cell, ClaimRow row)
    {
        if (!long.TryParse(cell.Text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var order))
        {
            if (!Numbers.TryRead(cell, out var number) || !decimal.IsInteger(number) || Math.Abs(number) > long.MaxValue)
                return cell.IsMissing ? null : $"{cell.Quoted} is not a whole number.";
            order = (long)number;
        }

        if (order == long.MinValue || (field == Field.RowOrder && Math.Abs(order) > int.MaxValue))
            return $"{cell.Quoted} is too large.";
        if (field == Field.Sequence)
            row.Sequence = order;
        else
            row.RowOrder = (int)order;
        return null;
    }

    private string? ReadAttributes(ReadOnlySpan<char> text, ClaimRow row)
    {
        if (!attributes.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out var read))
        {
            read = Column.Attribute is { } name ? ClaimAttributes.Of(KeyValuePair.Create(name, text.ToString())) : ParseAttributes(text);
            if (attributes.Count < ColumnCodes.MostRemembered)
                attributes.Add(text.ToString(), read);
        }

        if (read is null)
            return $"{Rejection.Quote(text)} is not a JSON object of texts, such as {{\"region\":\"north\"}}.";
        row.Attributes = read.Count == 0 ? row.Attributes : row.Attributes?.With(read) ?? read;
        return null;
    }

    private static ClaimAttributes? ParseAttributes(ReadOnlySpan<char> text)
    {
        // The reader of events judges the object. The comparison keeps the cell from adding other fields.
        var json = System.Text.Encoding.UTF8.GetBytes($"{{\"attributes\":{text}}}");
        return EventJson.ReadFields(json, out var fields) is null && fields == new EventFields { Attributes = fields.Attributes }
            ? fields.Attributes
            : null;
    }
}
