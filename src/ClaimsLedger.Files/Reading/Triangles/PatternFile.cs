using System.Text.Json.Nodes;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>
/// Reads a benchmark pattern: a row an age in months, with its factor to ultimate, share developed or factor to the next age.
/// </summary>
public static class PatternFile
{
    private static readonly string[] AgeKeys = ["age", "ages", "months", "agemonths", "maturity", "development"];
    private static readonly string[] ToUltimateKeys = ["toultimate", "factortoultimate", "cdf", "agetoultimate", "cumulativefactor"];
    private static readonly string[] DevelopedKeys = ["developed", "percentdeveloped", "sharedeveloped", "paid", "reported", "share"];
    private static readonly string[] FactorKeys = ["factor", "agetoage", "ata", "linkratio"];

    /// <summary>The pattern as the value of <c>pattern</c> in a basis.</summary>
    /// <exception cref="RefusalException">A column is lacking, or a row is no age with an amount above zero.</exception>
    public static JsonObject Read(InputFile file, ReadOptions options) => PatternOf(file, options).ToJson();

    private static BenchmarkPattern PatternOf(InputFile file, ReadOptions options)
    {
        string[] known = [.. AgeKeys, .. ToUltimateKeys, .. DevelopedKeys, .. FactorKeys];
        var table = FileTable.Open(file, options, header => known.Contains(Header.Key(header)));
        int? ColumnOf(string[] keys) => table.Headers.Index().Where(header => keys.Contains(Header.Key(header.Item)))
            .Select(header => (int?)header.Index).FirstOrDefault();

        var values = ColumnOf(ToUltimateKeys) ?? ColumnOf(DevelopedKeys) ?? ColumnOf(FactorKeys);
        if (ColumnOf(AgeKeys) is not { } ageColumn || values is not { } column)
        {
            throw file.Refuse(
                RefusalCode.InvalidPattern,
                "a pattern needs the column age, in months, and one of toUltimate, developed or factor. "
                + $"Its columns are {table.ListHeaders()}.");
        }

        var points = PointsOf(table, ageColumn, column);
        if (column == ColumnOf(ToUltimateKeys))
            return new(points);
        if (column == ColumnOf(DevelopedKeys))
        {
            // No share is near two, so such numbers are in percent.
            var whole = points.Exists(point => point.Value > 2) ? 100 : 1;
            return new(points.Select(point => (point.Age, whole / point.Value)));
        }

        // The last row's factor is the tail, as in the table that a result shows.
        return new(points.Select((point, i) => (point.Age, points.Skip(i).Aggregate(1.0, (product, later) => product * later.Value))));
    }

    private static List<(int Age, double Value)> PointsOf(FileTable table, int ageColumn, int column)
    {
        var rows = table.ReadAll(BenchmarkPattern.OldestAge);
        var amounts = new Amounts(table);
        foreach (var row in rows)
            amounts.Add(new Cell(row[column].Text.TrimEnd("% "), row[column].IsTyped), row.Number, column);
        amounts.Settle([]);

        var points = new List<(int Age, double Value)>();
        foreach (var (i, row) in rows.Index())
        {
            if (AgeText.Age(row[ageColumn].ToString()) is not (> 0 and { } age) || age <= points.LastOrDefault().Age)
            {
                throw table.Refuse(
                    RefusalCode.InvalidPattern,
                    row.Number,
                    ageColumn,
                    $"{row[ageColumn].Quoted} is not an age in months, above the one before.");
            }

            if (amounts[i] is not (> 0 and { } value))
                throw table.Refuse(RefusalCode.InvalidPattern, row.Number, column, $"{row[column].Quoted} is not a number above zero.");
            points.Add((age, (double)value));
        }

        return points is [.., { Age: >= 12 }]
            ? points
            : throw table.File.Refuse(
                RefusalCode.InvalidPattern, "its ages stop short of 12. They are months, so give years as 12, 24, 36.");
    }
}
