using System.Collections.ObjectModel;
using System.IO.Enumeration;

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

    /// <summary>The day up to which amounts are opening balances, or <c>none</c>. Without it, a first extract's amounts are.</summary>
    public string? HistoryFrom { get; init; }

    /// <summary>The year from which a loss is taken to be rightly dated, however far before the others it lies.</summary>
    public int? EarliestLoss { get; init; }

    public ReadOptions Reading { get; init; } = ReadOptions.Detect;

    /// <summary>What differs for some of several files, by a file's name or a pattern such as <c>payments-*.csv</c>.</summary>
    public IReadOnlyDictionary<string, FileMap> Files { get; init; } = ReadOnlyDictionary<string, FileMap>.Empty;

    /// <summary>The map asks for something that only the reading of a file as a table can give.</summary>
    internal bool NeedsTable =>
        Columns.Count + Ignore.Count + Codes.Count + Keep.Count + Drop.Count > 0
        || Shape is not (null or FileShape.Events) || Amounts == PaidAmounts.Cumulative
        || Reading is not { DateOrder: null, DecimalMark: null };

    internal static bool Names(string pattern, InputFile file) =>
        pattern == file.Name || FileSystemName.MatchesSimpleExpression(pattern, Path.GetFileName(file.Name));

    /// <summary>The map of one file: this one, with what is said of that file laid over it.</summary>
    internal FileMap For(InputFile file) => Files.Where(own => Names(own.Key, file))
        .Aggregate(this with { Files = Detect.Files }, (map, own) => map.With(own.Value));

    /// <summary>This map, with all that another says laid over it.</summary>
    public FileMap With(FileMap other) => WithColumns(other.Columns) with
    {
        Shape = other.Shape ?? Shape,
        Ignore = [.. Ignore.Union(other.Ignore)],
        Codes = Merged(Codes, other.Codes, (own, theirs) => Merged(own, theirs, (_, meaning) => meaning)),
        Keep = Merged(Keep, other.Keep, (_, values) => values),
        Drop = Merged(Drop, other.Drop, (_, values) => values),
        Source = other.Source ?? Source,
        ClaimPrefix = other.ClaimPrefix ?? ClaimPrefix,
        ExtractDate = other.ExtractDate ?? ExtractDate,
        Amounts = other.Amounts ?? Amounts,
        Erodes = other.Erodes ?? Erodes,
        HistoryFrom = other.HistoryFrom ?? HistoryFrom,
        EarliestLoss = other.EarliestLoss ?? EarliestLoss,
        Reading = other.Reading.Or(Reading),
        Files = Merged(Files, other.Files, (own, theirs) => own.With(theirs)),
    };

    /// <summary>This map, with these columns laid over its own.</summary>
    public FileMap WithColumns(IReadOnlyDictionary<string, string> columns) => this with
    {
        Columns = Columns.Where(own => !columns.Keys.Any(field => Header.Key(field) == Header.Key(own.Key))).Concat(columns).ToDictionary(),
    };

    private static Dictionary<string, T> Merged<T>(
        IReadOnlyDictionary<string, T> own, IReadOnlyDictionary<string, T> other, Func<T, T, T> merge) =>
        own.Concat(other).GroupBy(pair => pair.Key, pair => pair.Value).ToDictionary(same => same.Key, same => same.Aggregate(merge));
}
