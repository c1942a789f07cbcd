using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>Reads premium to be stored: a row a period, with its segment and its currency unless the whole file has one.</summary>
public static class PremiumFile
{
    private const int MostRows = 200_000;
    private const string Period = "period", Amount = "premium", Segment = "segment", Currency = "currency";

    private static readonly string[] Years = ["year", "accidentyear", "originyear", "ay"];

    // Header keys, the likeliest first.
    private static readonly Dictionary<string, string[]> Usual = new()
    {
        [Period] =
        [
            "period", "origin", "originperiod", "accidentperiod", "month", "accidentmonth", "quarter", "accidentquarter",
            .. Years, "date",
        ],
        [Amount] =
        [
            "earnedpremium", "earnedpremiums", "premiumearned", "grossearnedpremium", "gep", "earned", "premium", "premiums",
            "earnedexposure", "exposure", "amount",
        ],
        [Segment] = ["segment", "lob", "lineofbusiness", "line", "class", "reservingclass"],
        [Currency] = ["currency", "ccy"],
    };

    /// <param name="whole">The segment and the currency of rows that name none.</param>
    /// <param name="notes">Gets what was assumed in reading the file.</param>
    /// <exception cref="RefusalException">A column is lacking, a cell is not what it should be, or a period comes twice.</exception>
    public static IReadOnlyList<PeriodPremium> Read(InputFile file, TriangleReading reading, Selection whole, ICollection<Note> notes)
    {
        var table = FileTable.Open(file, reading.Options, header => Usual.Values.Any(keys => keys.Contains(Header.Key(header))));
        var columns = ColumnsOf(table, reading.Columns);
        int Required(string field) => columns[field]
            ?? throw file.Refuse(
                RefusalCode.MissingColumn,
                $"no column holds the {field}. Head one '{field}'. Its columns are {table.ListHeaders()}, and [[column]] can name one.");

        var (period, amount) = (Required(Period), Required(Amount));
        var segment = whole.Segment is null ? Required(Segment) : columns[Segment];
        var rows = RowsOf(table, amount, notes);
        var (labels, amounts) = (new Labels(table), new Amounts(table));
        var labelOf = LabelReader(table, period);
        var places = rows.ConvertAll(row => labels.IndexOf(labelOf(row), row.Number, period));
        rows.ForEach(row => amounts.Add(row[amount], row.Number, amount));
        amounts.Settle(notes);
        var periods = PeriodsOf(labels, reading, notes);

        var premium = new Dictionary<PeriodPremium, decimal>();
        foreach (var (i, row) in rows.Index())
        {
            string? TextIn(int? column) => column is { } own && !row[own].IsBlank ? row[own].ToString() : null;
            var name = segment is null ? whole.Segment : TextIn(segment);
            var key = new PeriodPremium(
                name ?? throw table.Refuse(RefusalCode.MissingLabel, row.Number, segment!.Value, "the segment is blank."),
                TextIn(columns[Currency]) ?? whole.Currency, periods[places[i]].First, periods[places[i]].Last, 0);
            if ((amounts.IsDash(i) ? 0 : amounts[i]) is not (>= 0 and var value))
            {
                throw table.Refuse(
                    RefusalCode.InvalidNumber, row.Number, amount, $"{row[amount].Quoted} is not a premium of zero or more.");
            }

            if (!premium.TryAdd(key, value))
            {
                throw table.Refuse(
                    RefusalCode.RepeatedCell, row.Number, period, $"{key.Period} is given twice for {Rejection.Quote(name)}.");
            }
        }

        return [.. premium.Select(row => row.Key with { Amount = row.Value })];
    }

    private static Dictionary<string, int?> ColumnsOf(FileTable table, IReadOnlyDictionary<string, string> named)
    {
        string FieldOf(string given) => Usual.FirstOrDefault(field => field.Value.Contains(Header.Key(given))).Key
            ?? throw new RefusalException(
                RefusalCode.UnknownField, $"A premium file has no field {Rejection.Quote(given)}. {Spelling.Advice(given, Usual.Keys)}");

        var given = named.ToLookup(column => FieldOf(column.Key), column => column.Value);
        return Usual.ToDictionary(field => field.Key, field =>
        {
            var usual = field.Value.SelectMany(key => table.Headers.Where(header => Header.Key(header) == key));
            return given[field.Key].Concat(usual).FirstOrDefault() is [_, ..] header ? table.ColumnOf(header) : (int?)null;
        });
    }

    /// <summary>A quarter or a month may be only a number, with its year in another column.</summary>
    private static Func<TableRow, string> LabelReader(FileTable table, int period)
    {
        var key = Header.Key(table.Headers[period]);
        var (isQuarter, isMonth) = (key.EndsWith("quarter", StringComparison.Ordinal), key.EndsWith("month", StringComparison.Ordinal));
        if (!(isQuarter || isMonth) || table.Headers.FirstOrDefault(header => Years.Contains(Header.Key(header))) is not { } years)
            return row => row[period].Text.ToString();

        var year = table.ColumnOf(years);
        return row =>
        {
            var own = row[period].Text.ToString();
            var number = isQuarter ? own.TrimStart('Q', 'q') : own;
            if (number.Length > 2)
                return own;
            return isQuarter ? $"{row[year].Text}-Q{number}" : $"{row[year].Text}-{number.PadLeft(2, '0')}";
        };
    }

    private static List<TableRow> RowsOf(FileTable table, int amount, ICollection<Note> notes)
    {
        var all = table.ReadAll(MostRows);
        var rows = all.Where(row => !row.LooksLikeTotal && !row[amount].IsBlank).ToList();
        if (all.Except(rows).ToList() is [_, ..] skipped)
        {
            var numbers = Note.List(skipped, row => FormattableString.Invariant($"{row.Number}"));
            notes.Add(new(NoteCode.RowsLeftOut, $"Totals and rows without an amount are left out: row {numbers}."));
        }

        return rows.Count > 0 ? rows : throw table.File.Refuse(RefusalCode.InvalidPremium, "it has no row with a premium.");
    }

    /// <summary>Named periods may be of mixed lengths. Dates say how long their periods are only by their spacing.</summary>
    private static OriginPeriod[] PeriodsOf(Labels labels, TriangleReading reading, ICollection<Note> notes)
    {
        OriginPeriod? Named(string text) =>
            YearMonth.TryParse(text, out var month) ? new(month, month)
            : PeriodText.Period(text, reading.YearEnd) is var (start, grain) ? new(start, start + ((int)grain - 1))
            : null;

        // 2011-12 is a month, but not beside 2010-11 or where the years end in another month than December.
        var asYears = labels.Texts.Select(text => text.Replace('-', '/')).ToList();
        var areFinancialYears = asYears.TrueForAll(
            text => text is [_, _, _, _, '/', _, _] && PeriodText.Period(text, yearEnd: 6) is (_, Grain.Year));
        if (areFinancialYears && reading.YearEnd != 12)
            return [.. asYears.Select(text => Named(text)!.Value)];
        if (areFinancialYears && asYears.Count > 1)
            throw labels.Refuse(0, RefusalCode.InvalidOrigin, "looks like a financial year. Give the month that ends it as [[yearEnd]].");

        var named = labels.Texts.Select(Named).ToList();
        if (named.TrueForAll(period => period is not null))
            return [.. named.Select(period => period!.Value)];

        var axis = OriginAxis.Of(labels, reading, notes);
        if (axis.Calendar is not { } calendar)
        {
            throw labels.Refuse(
                named.IndexOf(null),
                RefusalCode.InvalidOrigin,
                "is not a period such as 2024, 2024-Q1 or 2024-03. For a financial year, give [[yearEnd]].");
        }

        if (labels.Texts.Count == 1 && !reading.Basis.Has(CommonAssumptions.Grain))
            throw labels.Refuse(0, RefusalCode.InvalidOrigin, "does not say how long its period is. Write it as 2024, 2024-Q1 or 2024-03.");

        notes.Add(new(NoteCode.TriangleReading, $"Each date stands for a {calendar.Grain.Name()}, the first being {axis.Names[0]}."));
        return Array.ConvertAll(axis.Rows, row => new OriginPeriod(axis.StartOf(row), axis.StartOf(row + 1) - 1));
    }
}
