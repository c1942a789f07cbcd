using System.Collections.ObjectModel;

namespace ClaimsLedger.Files;

public enum FileShape
{
    /// <summary>A row an event.</summary>
    Events,

    /// <summary>A row a payment or a movement of the estimate, with the claim's own dates repeated.</summary>
    Transactions,

    /// <summary>A row a claim and extract date, with its totals to that date.</summary>
    Snapshots,
}

/// <summary>How a transaction extract states what is paid.</summary>
public enum PaidAmounts
{
    Incremental,
    Cumulative,
}

/// <summary>What a user can settle about the meaning of a claim file. Whatever is left out is worked out from the file.</summary>
public sealed record FileMap
{
    public static FileMap Detect { get; } = new();

    public FileShape? Shape { get; init; }

    /// <summary>Each field's header. <c>attributes.NAME</c> is a field, and an empty header says that no column holds the field.</summary>
    public IReadOnlyDictionary<string, string> Columns { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>Headers that are not to be taken for any field.</summary>
    public IReadOnlyList<string> Ignore { get; init; } = [];

    /// <summary>For a field, what each of the file's codes means.</summary>
    public IReadOnlyDictionary<string, IReadOnlyDictionary<string, string>> Codes { get; init; } =
        ReadOnlyDictionary<string, IReadOnlyDictionary<string, string>>.Empty;

    /// <summary>Only rows with one of these values under each of these headers are read.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>> Keep { get; init; } = ReadOnlyDictionary<string, IReadOnlyList<string>>.Empty;

    /// <summary>Rows with one of these values under any of these headers are left out.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>> Drop { get; init; } = ReadOnlyDictionary<string, IReadOnlyList<string>>.Empty;

    /// <summary>The source of the rows that name none.</summary>
    public string? Source { get; init; }

    public string? ClaimPrefix { get; init; }

    /// <summary>
    /// The day at whose end a snapshot was taken, a month for its last day, or <c>name</c> for the date in each file's name.
    /// </summary>
    public string? ExtractDate { get; init; }

    public PaidAmounts? Amounts { get; init; }

    /// <summary>Whether a payment lowers the estimate by itself, on rows that do not say.</summary>
    public bool? Erodes { get; init; }

    public ReadOptions Reading { get; init; } = ReadOptions.Detect;

    /// <summary>The map asks for something that only the reading of a file as a table can give.</summary>
    internal bool NeedsTable =>
        Columns.Count + Ignore.Count + Codes.Count + Keep.Count + Drop.Count > 0
        || Shape is not (null or FileShape.Events) || Amounts == PaidAmounts.Cumulative
        || Reading is not { DateOrder: null, DecimalMark: null };

    /// <summary>This map, with these columns laid over its own.</summary>
    public FileMap WithColumns(IReadOnlyDictionary<string, string> columns) => this with
    {
        Columns = Columns.Where(own => !columns.Keys.Any(field => Header.Key(field) == Header.Key(own.Key))).Concat(columns).ToDictionary(),
    };
}
