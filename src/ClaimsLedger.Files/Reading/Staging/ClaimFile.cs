using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>One reading of one claim file: what was settled about it, and what was seen in it.</summary>
/// <param name="index">Marks its rows in the stage.</param>
/// <param name="layout">Null, with <paramref name="table"/>, for JSON events that are taken to the letter.</param>
internal sealed class ClaimFile(int index, InputFile input, FileMap map, TableFormat format, FileTable? table, ColumnLayout? layout)
{
    public int Index => index;

    public InputFile Input => input;

    public FileMap Map => map;

    public TableFormat Format => format;

    public FileTable? Table => table;

    public ColumnLayout? Layout => layout;

    public FileShape Shape { get; } = layout?.Shape ?? FileShape.Events;

    public string Source { get; } = map.Source ?? ClaimEvent.DefaultSource;

    /// <summary>No column can say that a claim occurred or was reported, so its claims must be known from elsewhere.</summary>
    public bool HasOnlyMovements =>
        layout is not null && !layout.Has(Field.Type) && !layout.Has(Field.Occurred) && !layout.Has(Field.Reported);

    /// <summary>Its cost types are in a column that was found for them, and so may be something else.</summary>
    public bool HasCostTypeColumn { get; } = layout is not null
        && layout.Columns.Any(column => column.Field == Field.CostType && (!column.IsNamed || layout!.Shape == FileShape.Transactions));

    public DateOnly? ExtractDate { get; set; }

    /// <summary>Null for JSON events.</summary>
    public UnreadColumns? Unread { get; init; }

    /// <summary>The day up to which the user says that amounts are opening balances.</summary>
    public DateOnly? HistoryFrom { get; } = ExtractDates.HistoryFrom(map);

    /// <summary>Those that its rows raised as they were read.</summary>
    public List<Doubt> Doubts { get; } = [];

    public IReadOnlyList<ColumnReader> Columns => field ??= NewColumnReaders();

    public FileProfile Profile { get; } = new();

    public List<Note> Notes { get; } = [];

    /// <summary>A hash of what the rows say, for a file whose claims have no ids.</summary>
    public string? Fingerprint { get; set; }

    /// <summary>The file was read again in another way, and the rows of this reading do not count.</summary>
    public bool IsAbandoned { get; set; }

    public ColumnReader[] NewColumnReaders() =>
        layout is null ? [] : [.. layout.Columns.Select(column => new ColumnReader(column, layout, map))];

    public BadRow BadRow(long row, int? column, string code, string message) => new(input.Name, row, HeaderOf(column), code, message)
    {
        Tag = new RowTag(index, row),
    };

    public BadRow BadRow(long row, Rejection rejection)
    {
        var field = Fields.Named(rejection.Field);
        var column = layout?.IndexOf(field)
            ?? (field?.IsMoney() == true ? layout?.IndexOf(Field.Amount) ?? layout?.IndexOf(Field.Paid) : null);
        return BadRow(row, column, rejection.Code, rejection.Message) with { Column = HeaderOf(column) ?? rejection.Field };
    }

    /// <summary>Whether a date that is now read as one day may have been read as another before.</summary>
    public bool MayHaveBeenRead(DateOnly now, DateOnly before)
    {
        var days = now.DayNumber - before.DayNumber;
        var isSwapped = (now.Year, now.Month, now.Day) == (before.Year, before.Day, before.Month);
        return (format.SerialOffset != 0 && days == format.SerialOffset)
            || (map.Reading.TimeZone is not null && Math.Abs(days) == 1)
            || (map.Reading.DateOrder is not null && isSwapped && !Profile.HasDayAfter12th);
    }

    public Doubt Doubt(RefusalCode code, string cause) => new(input, code, cause);

    /// <summary>Refuses the whole file, for a fault that skipping rows would only hide.</summary>
    public RefusalException Refuse(RefusalCode code, long row, Field? field, string cause) =>
        new(code, BadRow(row, layout?.IndexOf(field), code.Name(), cause).ToString());

    private string? HeaderOf(int? column) => column is { } known ? table?.Headers[known] : null;
}
