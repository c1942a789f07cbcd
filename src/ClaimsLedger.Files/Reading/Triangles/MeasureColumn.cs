using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>A column that says of each row whether it is paid, incurred or a count. Such rows must never be added together.</summary>
internal static class MeasureColumn
{
    public const string UsualHeader = "measure";

    private const int MostKinds = 30;

    /// <summary>The table once for each measure that it is to give. Without such a column, it is given as it is.</summary>
    /// <exception cref="RefusalException">No kind of row, or several, could be a measure that is wanted.</exception>
    public static IEnumerable<TriangleTable> Split(TriangleTable whole, TriangleReading reading)
    {
        var table = whole.Table;
        var fields = new TriangleFields(table, reading.Columns);
        var named = fields.NamedMeasures;
        if (named.Count > 1 || Find(table, fields) is not var (header, kinds))
            return [whole];

        // Where the amounts are headed as one measure, only rows that say they are of another are left out.
        if (named is [var own])
        {
            var measures = kinds.ConvertAll(MeasureWords.Of);
            if (measures.Exists(said => said is []) || !measures.Exists(said => said.Contains(own)))
                return [whole];
            whole = whole with { Measure = whole.Measure ?? own };
        }

        whole = whole with { KindColumn = table.ColumnOf(header) };

        if (whole.Where.FirstOrDefault(condition => Header.Key(condition.Key) == Header.Key(header)).Value is { } asked)
            return [whole with { Measure = whole.Measure ?? MeasureWords.Of(asked).Cast<Measure?>().FirstOrDefault() }];

        RefusalException Undecided(string cause) => table.File.Refuse(
            RefusalCode.SeveralTriangles,
            $"the column {Rejection.Quote(header)} has {Spelling.List(kinds)}, and {cause}. Choose with --where "
            + $"{Rejection.Quote(header + "=VALUE")}.");

        var (left, chosen) = (kinds.ToList(), new List<(Measure Measure, string Kind)>());
        foreach (var measure in whole.Measure is { } one ? [one] : TriangleFields.Measures)
        {
            var matching = left.FindAll(kind => MeasureWords.Of(kind) is [var only] && only == measure);
            matching = matching.Count > 0 ? matching : left.FindAll(kind => MeasureWords.Of(kind).Contains(measure));
            if (matching.Count > 1)
                throw Undecided($"several are {measure.Name()}");
            chosen.AddRange(matching.Select(kind => (measure, kind)));
            left.RemoveAll(matching.Contains);
        }

        if (chosen.Count == 0)
            throw Undecided($"none is {whole.Measure?.Name()}");
        Note note = new(
            NoteCode.OtherTriangles,
            $"{table.File.Name}: by the column {Rejection.Quote(header)}, "
            + string.Join(", ", chosen.Select(one => $"{one.Measure.Name()} is the rows {Rejection.Quote(one.Kind)}"))
            + (left.Count == 0 ? "." : $". Passed over {Spelling.List(left)}."));
        return chosen.Select(one => whole with
        {
            Measure = one.Measure,
            Where = ClaimAttributes.Of([.. whole.Where, new(header, one.Kind)]),
            Notes = [.. whole.Notes, note],
            Titles = [],
        });
    }

    private static bool AreKinds(string header, HashSet<string> texts)
    {
        var measures = texts.SelectMany(text => MeasureWords.Of(text).Take(1)).Distinct().Count();
        var isHeadedSo = Header.Key(header) is UsualHeader or "metric" or "variable"
            || (texts.Count == 1 && Header.Key(header) is "type" or "kind");
        return measures > 1
            || (measures == 1 && (isHeadedSo || texts.Any(text => MeasureWords.Of(text) is [] && MeasureWords.IsOtherAmount(text))));
    }

    private static (string Header, List<string> Kinds)? Find(FileTable table, TriangleFields fields)
    {

        // The first row tells which columns hold words, and so whether the file need be read through at all.
        using var rows = table.ReadRows();
        if (!rows.Read())
            return null;
        bool CouldBeKinds(int column) => table.Headers[column].Length > 0 && !rows[column].IsBlank && !SheetRows.IsNumber(rows[column]);
        var columns = Enumerable.Range(0, table.Headers.Count).Except(fields.NamedKeys).Where(CouldBeKinds)
            .ToDictionary(column => column, _ => new HashSet<string>());
        var count = 0;
        for (var more = true; more && columns.Count > 0; more = rows.Read(), count++)
        {
            foreach (var (column, kinds) in columns)
            {
                if (!rows[column].IsBlank && kinds.Add(rows[column].ToString()) && kinds.Count > MostKinds)
                    columns.Remove(column);
            }
        }

        var found = columns.FirstOrDefault(
            column => 2 * column.Value.Count <= Math.Max(count, 6) && AreKinds(table.Headers[column.Key], column.Value));
        return found.Value is null ? null : (table.Headers[found.Key], [.. found.Value.Order(StringComparer.Ordinal)]);
    }
}
