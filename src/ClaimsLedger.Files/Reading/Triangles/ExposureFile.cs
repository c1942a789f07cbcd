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
        var table = FileTable.Open(file, reading.Options, TriangleFields.IsUsual);

        // --column may name the headers of a claims or triangle file beside this one.
        var named = reading.Columns.Where(field => table.Headers.Any(header => Header.Key(header) == Header.Key(field.Value)))
            .ToDictionary();
        var fields = new TriangleFields(table, named);
        var segment = fields.ColumnOf(TriangleFields.Segment);
        var free = Enumerable.Range(0, table.Headers.Count).Where(column => column != segment).ToList();
        var origin = fields.ColumnOf(TriangleFields.Origin)
            ?? (free.Count == 2 ? free[0] : throw TriangleLayout.Lacks(table, TriangleFields.Origin));
        var exposure = fields.ColumnOf(TriangleFields.Exposure)
            ?? (free.Count == 2 ? free.First(column => column != origin) : throw TriangleLayout.Lacks(table, TriangleFields.Exposure));

        var rows = table.ReadAll(TriangleEntries.MostCells / 10).Where(row => !row.LooksLikeTotal && !row[exposure].IsBlank).ToList();
        if (rows.Count == 0)
            throw file.Refuse(RefusalCode.MissingExposure, "it has no row with an exposure.");
        var (labels, amounts) = (new Labels(table), new Amounts(table));
        var places = rows.ConvertAll(row => labels.IndexOf(row[origin].Text, row.Number, origin));
        rows.ForEach(row => amounts.Add(row[exposure], row.Number, exposure));
        amounts.Settle(notes);
        var axis = OriginAxis.Of(labels, reading, notes);

        var seen = new HashSet<(string?, string)>();
        return new ExposureTable(
        [
            .. rows.Select((row, i) =>
            {
                var (name, own) = (axis.Names[axis.Rows[places[i]]], segment is { } column ? row[column].ToString() : null);
                if (!seen.Add((own, name)))
                {
                    throw table.Refuse(
                        RefusalCode.RepeatedCell,
                        row.Number,
                        origin,
                        $"origin {name} is given twice. If the file is by segment, give --column segment=HEADER.");
                }

                return (amounts.IsDash(i) ? 0 : amounts[i]) is >= 0 and var amount
                    ? new OriginExposure(name, amount, own)
                    : throw table.Refuse(
                        RefusalCode.InvalidNumber, row.Number, exposure, $"{row[exposure].Quoted} is not an exposure of zero or more.");
            }),
        ]);
    }
}
