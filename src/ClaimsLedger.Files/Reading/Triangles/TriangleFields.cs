using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>Finds the column of each field of a triangle file: the one that was named, or else one with a usual header.</summary>
internal sealed class TriangleFields(FileTable table, IReadOnlyDictionary<string, string> named)
{
    public const string Origin = "origin", Development = "development", Segment = "segment", Exposure = "exposure";

    /// <summary>A column of amounts that does not say of what.</summary>
    public const string Value = "value";

    // Header keys, the likeliest first.
    private static readonly Dictionary<string, string[]> Usual = new Dictionary<string, string>
    {
        [Origin] = "origin originperiod originyear accidentyear accidentperiod accidentquarter accidentmonth accyear ay lossyear "
            + "underwritingyear uwyear uy policyyear reportyear cohort",
        [Development] = "development dev age lag developmentlag devlag developmentperiod devperiod developmentmonth developmentmonths "
            + "developmentquarter developmentyear devyear maturity valuation valuationdate valuationyear evaluationdate calendaryear "
            + "calendarperiod paymentyear",
        [Segment] = "segment lob lineofbusiness line class reservingclass",
        [Exposure] = "exposure exposures earnedpremium earnedpremiums premium earnedexposure",
        [Value] = "value values amount loss losses claims cumulative incremental",
        ["paid"] = "paid paidclaims paidloss paidlosses paidamount cumpaid cumpaidloss cumulativepaid payments",
        ["incurred"] = "incurred incurredclaims incurredloss incurredlosses incurloss caseincurred reportedloss reportedlosses",
        ["outstanding"] = "outstanding caseoutstanding casereserve casereserves",
        ["reported"] = "reportedcount reportedcounts reportedclaimcount reportedclaimcounts reported",
        ["finalised"] = "finalised finalized finalisedcount closedcount closedcounts closedclaimcount closedclaimcounts closed",
    }.ToDictionary(field => field.Key, field => field.Value.Split(' '));

    public static IReadOnlyList<Measure> Measures { get; } =
        [Measure.Paid, Measure.Incurred, Measure.Outstanding, Measure.Reported, Measure.Finalised];

    /// <summary>The headers are those of a long file, so there is no need to look for triangles on its sheet.</summary>
    public bool AreLong => IsNamed(Development)
        || (HasUsual(Development) && table.Headers.Where(header => header.Length > 0).Distinct().Count() > 2
            && !table.Headers.Any(AgeText.CanHeadAColumn));

    /// <summary>Those that a column of a long file is named for, by the user or by its header.</summary>
    public List<Measure> NamedMeasures =>
        AreLong ? [.. Measures.Where(measure => IsNamed(measure.Name()) || HasUsual(measure.Name()))] : [];

    /// <summary>The columns that the user has named as the segment.</summary>
    public int[] NamedKeys => IsNamed(Segment) ? ColumnsOf(Segment) : [];

    public static bool IsUsual(string header) => Header.Key(header) is var key && Usual.Values.Any(keys => keys.Contains(key));

    public static bool IsExposure(string label) => Usual[Exposure].Contains(Header.Key(label));

    /// <summary>The one of some columns that gives a quarter, half or month within the year of another.</summary>
    public static int? PartOfYear(FileTable table, IEnumerable<int> columns)
    {
        bool Varies(int column) => table.Sample.Where(row => row.Number > table.HeaderRow && !row[column].IsBlank)
            .DistinctBy(row => row[column].ToString()).Count() > 1;

        return columns.Where(column => PeriodText.GrainIn(table.Headers[column]) is not null && Varies(column)).ToList() is [var only]
            ? only
            : null;
    }

    /// <exception cref="RefusalException">A field is not one of a triangle file.</exception>
    public static void RequireKnown(IEnumerable<string> fields)
    {
        if (fields.FirstOrDefault(field => !Usual.Keys.Contains(field, StringComparer.OrdinalIgnoreCase)) is { } unknown)
        {
            throw new RefusalException(
                RefusalCode.InvalidUsage,
                $"A triangle file has no field {Rejection.Quote(unknown)}. --column takes {string.Join(", ", Usual.Keys)}.");
        }
    }

    public bool IsNamed(string field) => NameOf(field) is [_, ..];

    /// <exception cref="RefusalException">The column named is not there, or two have the header.</exception>
    public int? ColumnOf(string field) => NameOf(field) switch
    {
        "" => null,
        { } header => table.ColumnOf(header),
        null => WithKey(Usual[field]),
    };

    /// <summary>None, one, or several that are joined as in <c>Company+LOB</c>.</summary>
    /// <exception cref="RefusalException">A column named is not there.</exception>
    public int[] ColumnsOf(string field) => NameOf(field) is { } name && name.Contains('+') && !table.Headers.Contains(name)
        ? [.. name.Split('+').Select(table.ColumnOf)]
        : ColumnOf(field) is { } only ? [only] : [];

    /// <summary>The measures of a long file. Once one is named, no other is guessed.</summary>
    public List<(Measure Measure, int Column)> MeasureColumns(Measure? only)
    {
        if (only is { } measure)
            return (ColumnOf(measure.Name()) ?? ColumnOf(Value)) is { } column ? [(measure, column)] : [];

        var wanted = Measures.Any(m => IsNamed(m.Name())) ? Measures.Where(m => IsNamed(m.Name())).ToList() : Measures;
        var found = wanted.Where(m => ColumnOf(m.Name()) is not null).Select(m => (Measure: m, Column: ColumnOf(m.Name())!.Value)).ToList();

        // In American usage "reported claims" is incurred money. That shows beside a count of them, or by its size beside paid.
        if (wanted == Measures && NameOf("incurred") is null && ColumnOf("incurred") is null && WithKey(["reportedclaims"]) is { } money
            && (ColumnOf("reported") is not null || (ColumnOf("paid") is { } paid && IsOfTheSizeOf(money, paid))))
        {
            found.Add((Measure.Incurred, money));
        }

        return found.Count == 0 && ColumnOf(Value) is { } value ? [(Measure.Paid, value)] : found;
    }

    private bool HasUsual(string field) => table.Headers.Any(header => Usual[field].Contains(Header.Key(header)));

    private bool IsOfTheSizeOf(int column, int other)
    {
        var (sum, otherSum) = (0.0, 0.0);
        using var rows = table.ReadRows();
        while (rows.Read())
        {
            if (SheetRows.NumberOf(rows[column]) is { } amount && SheetRows.NumberOf(rows[other]) is { } beside)
                (sum, otherSum) = (sum + (double)amount, otherSum + (double)beside);
        }

        return otherSum > 0 && sum >= 0.9 * otherSum && sum <= 20 * otherSum;
    }

    private string? NameOf(string field) => named.FirstOrDefault(pair => pair.Key.Equals(field, StringComparison.OrdinalIgnoreCase)).Value;

    private int? WithKey(string[] keys) =>
        keys.SelectMany(key => table.Headers.Where(header => Header.Key(header) == key)).FirstOrDefault() is { } header
            ? table.ColumnOf(header)
            : null;
}
