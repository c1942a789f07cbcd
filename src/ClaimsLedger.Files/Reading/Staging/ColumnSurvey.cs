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
        var dates = file.Columns.Where(reader => reader.Column.Field.IsDate()).Select(reader => (reader, Form: new DateSurvey(table)))
            .ToArray();
        var numbers = file.Columns.Where(reader => reader.Column.Field.IsMoney()).Select(reader => (reader, Form: new NumberSurvey(table)))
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

        var order = Agreed(dates.Select(column => column.Form.Proven));
        var mark = Agreed(numbers.Select(column => column.Form.Proven));
        foreach (var (reader, survey) in dates)
            reader.Dates = survey.Decide(order) with { Periods = survey.HoldsPeriods };
        foreach (var (reader, survey) in numbers)
            reader.Numbers = survey.Decide(mark);
        foreach (var reader in file.Columns.Where(reader => reader.Column.Field is Field.Sequence or Field.RowOrder))
            reader.Numbers = new NumberForm(table.Options.DecimalMark ?? mark);

        file.Notes.AddRange(file.Columns.SelectMany(reader => new[] { reader.Dates.Note, reader.Numbers.Note }).OfType<Note>());
        var coarse = dates.Where(column => column.Form.HoldsPeriods).Select(column => table.Headers[column.reader.Column.Index]).ToList();
        if (coarse.Count > 0)
        {
            file.Notes.Add(new(
                NoteCode.YearsOnly,
                $"{file.Input.Name}: {Advice.List(coarse.Distinct())} hold(s) periods and no days. A loss is dated at the "
                + "start of its period, and "
                + "all else at the end, so use no shorter grain."));
        }

        foreach (var (reader, survey) in dates.Where(column => table.Format.HoldsInstants(column.reader.Column.Index)))
            CheckZone(file, table.Headers[reader.Column.Index], survey.NearMonthEnd);
        if (!file.Layout!.Has(Field.Currency))
            RefuseMixedCurrencies(table, numbers.SelectMany(column => column.Form.Currencies));
    }

    /// <summary>The one reading that all the columns that have any are agreed on, or null.</summary>
    public static T? Agreed<T>(IEnumerable<T?> proven)
        where T : struct => proven.OfType<T>().Distinct().ToList() is [var only] ? only : null;

    private static void CheckZone(ClaimFile file, string header, Witness? nearMonthEnd)
    {
        var zone = file.Map.Reading.TimeZone;
        file.Notes.Add(new(
            NoteCode.ConvertedZone,
            $"{file.Input.Name}: {Rejection.Quote(header)} holds instants, whose days are those in {zone ?? "UTC"}."));
        if (zone is null && nearMonthEnd is not null)
        {
            file.Doubts.Add(file.Doubt(
                RefusalCode.AmbiguousDate,
                $"{Rejection.Quote(header)} holds instants such as {nearMonthEnd.Quoted} in UTC, whose month depends on the time zone. "
                + "Name that of your books, as in --time-zone Europe/Berlin."));
        }
    }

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
