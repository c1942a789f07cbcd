using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using static System.FormattableString;

namespace ClaimsLedger.Files;

/// <summary>A pass over a whole claim file that decides the form of each date and number column.</summary>
internal static class ColumnSurvey
{
    /// <exception cref="RefusalException">A column can be read in two ways.</exception>
    public static void Run(ClaimFile file, CancellationToken cancellation)
    {
        var table = file.Table!;
        var dates = file.Columns.Where(reader => reader.Column.Field.IsDate()).Select(reader => (reader, new DateSurvey(table))).ToArray();
        var numbers = file.Columns.Where(reader => reader.Column.Field.IsMoney()).Select(reader => (reader, new NumberSurvey(table)))
            .ToArray();
        var filter = new RowFilter(table, file.Map);
        using (var rows = table.ReadRows())
        {
            while (rows.Read())
            {
                cancellation.ThrowIfCancellationRequested();
                if (rows.Fault is not null || !filter.Passes(rows))
                    continue;
                foreach (var (reader, survey) in dates)
                    survey.Add(rows[reader.Column.Index], rows.Number, reader.Column.Index);
                foreach (var (reader, survey) in numbers)
                    survey.Add(rows[reader.Column.Index], rows.Number, reader.Column.Index);
            }
        }

        var order = Agreed(dates.Select(column => column.Item2.Proven));
        var mark = Agreed(numbers.Select(column => column.Item2.Proven));
        foreach (var (reader, survey) in dates)
            reader.Dates = survey.Decide(order);
        foreach (var (reader, survey) in numbers)
            reader.Numbers = survey.Decide(mark);
        foreach (var reader in file.Columns.Where(reader => reader.Column.Field is Field.Sequence or Field.RowOrder))
            reader.Numbers = new NumberForm(table.Options.DecimalMark ?? mark);

        file.Notes.AddRange(file.Columns.SelectMany(reader => new[] { reader.Dates.Note, reader.Numbers.Note }).OfType<Note>());
        if (!file.Layout!.Has(Field.Currency))
            RefuseMixedCurrencies(table, numbers.SelectMany(column => column.Item2.Currencies));
    }

    /// <summary>The one reading that all the columns that have any are agreed on, or null.</summary>
    public static T? Agreed<T>(IEnumerable<T?> proven)
        where T : struct => proven.OfType<T>().Distinct().ToList() is [var only] ? only : null;

    private static void RefuseMixedCurrencies(FileTable table, IEnumerable<KeyValuePair<string, Witness>> signs)
    {
        if (signs.DistinctBy(sign => sign.Key).Select(sign => sign.Value).ToList() is [var one, var other, ..])
        {
            throw table.Refuse(RefusalCode.SeveralCurrencies, other.Row, other.Column, Invariant(
                $"{other.Quoted} is in another currency than {one.Quoted} in row {one.Row}. ")
                + "Currencies are never added together: give the file a column for them, and name it with --column currency=HEADER.");
        }
    }
}
