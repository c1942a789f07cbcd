using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <summary>The distinct texts along one axis of a file, each with the place where it first stands.</summary>
internal sealed class Labels
{
    private const int Most = 100_000;

    // Twenty years, in months.
    private const int WidestSparseGap = 240;

    private readonly FileTable table;
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> indexes =
        new Dictionary<string, int>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly List<(long Row, int Column)> places = [];
    private readonly List<string> texts = [];
    private readonly bool arePeriods;
    private readonly bool areHeadedQuarters;
    private int last;

    public Labels(FileTable table) => this.table = table;

    private Labels(FileTable table, string header)
        : this(table) => (arePeriods, areHeadedQuarters) = (true, PeriodText.GrainIn(header) == Grain.Quarter);

    public IReadOnlyList<string> Texts => texts;

    /// <summary>Every way in which one of them was written.</summary>
    public IEnumerable<string> AsWritten => indexes.Dictionary.Keys;

    /// <summary>They are only the periods in which something moved, so the gaps between them may be of any length.</summary>
    public bool AreSparse { get; private init; }

    /// <summary>Origins or ages, which are read without their footnote marks.</summary>
    /// <param name="column">Null for the ages of a wide file, which are its headers.</param>
    public static Labels OfPeriods(FileTable table, int? column, bool areSparse = false) =>
        new(table, column is { } at ? table.Headers[at] : "") { AreSparse = areSparse };

    /// <summary>Each label as a period, or null where it is none.</summary>
    public (YearMonth Start, Grain Grain)?[] Periods(int yearEnd) => NumberedQuarters() is { } quarters
        ? [.. quarters.Select(one => ((YearMonth, Grain)?)(new YearMonth(one.Year, 3 * one.Quarter - 2), Grain.Quarter))]
        : [.. texts.Select(text => PeriodText.Period(text, yearEnd))];

    /// <summary>Texts that differ only in unseen characters, such as a no-break space, are one label.</summary>
    public string Tidy(string text)
    {
        var spaced = string.Concat(text.Select(c => char.IsWhiteSpace(c) || char.IsControl(c) ? ' ' : c));
        var tidy = string.Join(' ', spaced.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        return arePeriods ? PeriodText.Bare(tidy) : tidy;
    }

    public int? Find(string label) => indexes.Dictionary.TryGetValue(label, out var index) ? index : null;

    public int IndexOf(ReadOnlySpan<char> text, long row, int column)
    {
        // A long file repeats its segment and origin row after row, and gives its ages in turn.
        if (!Is(last, text))
            last++;
        if (Is(last, text) || indexes.TryGetValue(text, out last))
            return last;
        if (indexes.Dictionary.Count >= Most)
            throw FileLimits.Past(table.Place(row, column), $"the column has more than the limit of {Most:N0} different values");

        var label = Tidy(text.ToString());
        if (label.Length == 0)
            throw table.Refuse(RefusalCode.MissingLabel, row, column, "the cell is blank, so the row has no place in a triangle.");
        if (!indexes.Dictionary.TryGetValue(label, out last))
        {
            indexes.Dictionary[label] = last = texts.Count;
            texts.Add(label);
            places.Add((row, column));
        }

        return indexes[text] = last;
    }

    /// <summary>Each label as a date, or null where it is none. The form of the dates is decided from all of them.</summary>
    public CellDate?[] Dates(ICollection<Reserving.Note> notes)
    {
        var survey = new DateSurvey(table);
        foreach (var (text, place) in texts.Zip(places))
            survey.Add(new Cell(text), place.Row, place.Column);
        var form = Decide(survey);
        if (form.Note is { } note)
            notes.Add(note);
        return [.. texts.Select(Read)];

        CellDate? Read(string text) => form.TryRead(new Cell(text), out var date) && date.Date.Year is >= 1900 and < 2200 ? date : null;
    }

    public RefusalException Refuse(int label, RefusalCode code, string cause) =>
        table.Refuse(code, places[label].Row, places[label].Column, $"{Rejection.Quote(texts[label])} {cause}");

    /// <summary>The longest period that divides a number of months.</summary>
    public static int LongestGrainIn(int months) => (int)Enum.GetValues<Grain>().Last(grain => months % (int)grain == 0);

    /// <summary>The period that most neighbours are apart by, or a multiple of. Null for one position.</summary>
    /// <exception cref="RefusalException">One is off that spacing, or so far from the rest that it must be mistyped.</exception>
    public int? Spacing(IReadOnlyList<int> positions, int? known = null)
    {
        int[] sorted = [.. positions.Distinct().Order()];
        int[] gaps = [.. sorted.Zip(sorted.Skip(1), (before, after) => after - before)];
        if (gaps.Length == 0)
            return known;
        var commonest = gaps.CountBy(gap => gap).OrderByDescending(gap => gap.Value).ThenBy(gap => gap.Key).First().Key;
        var spacing = known ?? (AreSparse ? gaps.Min(LongestGrainIn) : LongestGrainIn(commonest));
        var widest = Math.Max(spacing * Math.Max(10, sorted.Length), AreSparse ? WidestSparseGap : 0);
        var at = Array.FindIndex(gaps, gap => gap % spacing != 0 || gap > widest);
        if (at < 0)
            return spacing;

        var (odd, neighbour) = at == 0 && gaps.Length > 1 ? (0, 1) : (at + 1, at);
        int LabelAt(int place) => positions.Index().First(position => position.Item == sorted[place]).Index;
        var fault = gaps[at] % spacing != 0 ? "is not a whole number of periods from" : "is too far from";
        throw Refuse(
            LabelAt(odd),
            RefusalCode.UnevenPeriods,
            $"{fault} {Rejection.Quote(texts[LabelAt(neighbour)])}. Periods must be of one length.");
    }

    /// <summary>
    /// Labels such as 2024-02 are quarters if none is above 4, and either their header says so or they run into a new year.
    /// </summary>
    private List<(int Year, int Quarter)>? NumberedQuarters()
    {
        var quarters = texts.Select(PeriodText.NumberedQuarter).TakeWhile(quarter => quarter is not null).Select(one => one!.Value)
            .ToList();
        if (quarters.Count < texts.Count)
            return null;

        // January and April alone are the first months of quarters.
        var couldBeMonths = texts.TrueForAll(text => DateText.TrySplit(text, out _));
        var isNoFirstMonth = quarters.Exists(one => one.Quarter is 2 or 3) || !couldBeMonths;
        var turnsYear = quarters.Exists(one => one.Quarter == 4 && quarters.Contains((one.Year + 1, 1)));
        return isNoFirstMonth && (areHeadedQuarters || (turnsYear && !(AreSparse && couldBeMonths))) ? quarters : null;
    }

    private bool Is(int label, ReadOnlySpan<char> text) => label < texts.Count && text.SequenceEqual(texts[label]);

    // Periods start on the first of a month. That settles 01/02/2019, which in a column of claims would be in doubt.
    private DateForm Decide(DateSurvey survey)
    {
        bool AllStartMonths(DateOrder order) =>
            texts.TrueForAll(text => new DateForm(order).TryRead(new Cell(text), out var date) && date.Date.Day == 1);
        return survey.Decide(AllStartMonths(DateOrder.Dmy) ? DateOrder.Dmy : AllStartMonths(DateOrder.Mdy) ? DateOrder.Mdy : null);
    }
}
