using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>Reads premium or other exposure: a row an origin, with a segment column if it is for several.</summary>
public static class ExposureFile
{
    /// <param name="notes">Gets what was assumed in reading the file.</param>
    /// <exception cref="RefusalException">A column is lacking, an amount is not one, or an origin comes twice.</exception>
    public static ExposureTable Read(InputFile file, TriangleReading reading, ICollection<Note> notes)
    {
        var table = ExposureLayout.Upright(FileTable.Open(file, reading.Options, TriangleFields.IsUsual));

        // --column may name the headers of a claims or triangle file beside this one.
        bool Has(string name) => table.Headers.Any(header => Header.Key(header) == Header.Key(name));
        var named = reading.Columns.Where(field => Has(field.Value) || field.Value.Split('+').All(Has)).ToDictionary();
        var where = ClaimAttributes.Of(reading.Where.Where(condition => Has(condition.Key)));
        var fields = new TriangleFields(table, named);
        var segment = fields.ColumnsOf(TriangleFields.Segment);
        var free = Enumerable.Range(0, table.Headers.Count).Except(segment).Except(where.Select(one => table.ColumnOf(one.Key))).ToList();
        var origin = fields.ColumnOf(TriangleFields.Origin)
            ?? (free.Count == 2 ? free[0] : throw TriangleLayout.Lacks(table, TriangleFields.Origin));
        var exposure = fields.ColumnOf(TriangleFields.Exposure)
            ?? (free.Count == 2 ? free.First(column => column != origin) : throw TriangleLayout.Lacks(table, TriangleFields.Exposure));

        bool IsChosen(TableRow row) => where.All(condition => row[table.ColumnOf(condition.Key)].ToString() == condition.Value);
        var rows = table.ReadAll(TriangleEntries.MostCells / 10)
            .Where(row => !row.LooksLikeTotal && !row[exposure].IsBlank && IsChosen(row)).ToList();
        rows = WithoutSum(rows, origin, exposure);
        if (rows.Count == 0)
            throw file.Refuse(RefusalCode.MissingExposure, "it has no row with an exposure.");
        var (labels, amounts) = (Labels.OfPeriods(table, origin), new Amounts(table));
        var places = rows.Select((row, i) => labels.IndexOf(LabelOf(rows, i, origin), row.Number, origin)).ToList();
        rows.ForEach(row => amounts.Add(row[exposure], row.Number, exposure));
        amounts.Settle(notes);
        var axis = OriginAxis.Of(labels, reading, notes);

        var seen = new HashSet<(string?, string)>();
        return new ExposureTable(
        [
            .. rows.Select((row, i) =>
            {
                var name = axis.Names[axis.Rows[places[i]]];
                var own = segment is [] ? null : string.Join(RowKeys.Separator, segment.Select(column => row[column].ToString()));
                if (!seen.Add((own, name)))
                {
                    throw table.Refuse(
                        RefusalCode.RepeatedCell,
                        row.Number,
                        origin,
                        $"origin {name} is given twice. If the file is by segment, head that column 'segment'.");
                }

                return (amounts.IsDash(i) ? 0 : amounts[i]) is >= 0 and var amount
                    ? new OriginExposure(name, amount, own)
                    : throw table.Refuse(
                        RefusalCode.InvalidNumber, row.Number, exposure, $"{row[exposure].Quoted} is not an exposure of zero or more.");
            }),
        ]);
    }

    /// <summary>A "prior" row is the origin before the next, as it is in a triangle.</summary>
    private static string LabelOf(List<TableRow> rows, int at, int origin)
    {
        var label = rows[at][origin].ToString();
        return PeriodText.IsPrior(label) && at + 1 < rows.Count ? PeriodText.Shifted(rows[at + 1][origin].ToString(), -1) ?? label : label;
    }

    /// <summary>Among periods, a row with a name and the sum of their amounts is their total.</summary>
    private static List<TableRow> WithoutSum(List<TableRow> rows, int origin, int exposure)
    {
        var named = rows.FindAll(row => !PeriodText.IsOrigin(row[origin].ToString()) && !PeriodText.IsPrior(row[origin].ToString()));
        if (named is not [var only] || rows.Count < 3)
            return rows;
        var others = rows.FindAll(row => row != only);
        var sum = others.Sum(row => (double)(SheetRows.NumberOf(row[exposure]) ?? 0));
        return Math.Abs(sum - (double)(SheetRows.NumberOf(only[exposure]) ?? 0)) <= others.Count / 2.0 ? others : rows;
    }
}
