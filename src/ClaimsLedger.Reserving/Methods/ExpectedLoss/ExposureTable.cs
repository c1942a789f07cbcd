using System.Text.Json;
using System.Text.Json.Nodes;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The premium, or another measure of exposure, of one origin period.</summary>
/// <param name="Origin">As a triangle labels it.</param>
/// <param name="Segment">Null where the table is for one triangle.</param>
public sealed record OriginExposure(string Origin, decimal Amount, string? Segment = null);

/// <summary>
/// Exposure by origin, or by segment and origin. It is part of the basis, so that it serves beside any source of
/// claims and a result's basis reproduces the result.
/// </summary>
public sealed class ExposureTable(IReadOnlyList<OriginExposure> rows)
{
    internal static Assumption<ExposureTable?> Assumption { get; } = new(
        "exposure",
        "Premium or other exposure by origin",
        """amounts of zero or more by origin, as in {"2019": 1000}, or such a table for each segment""",
        null,
        Read,
        table => table?.ToJson());

    public IReadOnlyList<OriginExposure> Rows => rows;

    internal bool IsBySegment => rows is [{ Segment: not null }, ..];

    /// <summary>The table as the value of <c>exposure</c> in a basis.</summary>
    public JsonObject ToJson()
    {
        static JsonObject ByOrigin(IEnumerable<OriginExposure> own) =>
            new(own.Select(row => KeyValuePair.Create(row.Origin, (JsonNode?)row.Amount)));

        return rows.All(row => row.Segment is null)
            ? ByOrigin(rows)
            : new(rows.GroupBy(row => row.Segment ?? ClaimHistory.DefaultSegment)
                .Select(own => KeyValuePair.Create(own.Key, (JsonNode?)ByOrigin(own))));
    }

    /// <summary>The exposure of each origin of a triangle: from the basis or else from the file that the triangle came from.</summary>
    /// <exception cref="RefusalException">There is none, or an origin has none, or it is below zero.</exception>
    internal static double[] Of(ReservingData data, Basis basis, Triangle triangle)
    {
        var table = basis.Get(Assumption);
        var amounts = Find(data, basis, triangle) ?? throw new RefusalException(
            RefusalCode.MissingExposure,
            "This needs premium, and none is stored. Give [[exposure]] FILE, with the columns origin and exposure.");
        if (triangle.Origins.Where((_, i) => amounts[i] is not >= 0).ToList() is [_, ..] lacking)
        {
            var given = table is null
                ? ""
                : $" It is given for {Note.List([.. table.Rows.Select(row => row.Origin).Distinct()], name => name)}.";
            throw new RefusalException(
                RefusalCode.MissingExposure, $"Exposure is missing or below zero for origin {Note.List(lacking, name => name)}.{given}");
        }

        return [.. triangle.Origins.Select((_, i) => (double)amounts[i]!.Value)];
    }

    /// <summary>The same as it was given, for a method that can do without. Null if none was.</summary>
    internal static IReadOnlyList<decimal?>? Find(ReservingData data, Basis basis, Triangle triangle) =>
        basis.Get(Assumption)?.Of(data.Segment, triangle) ?? (data as GivenTriangles)?.ExposureOf(triangle);

    /// <summary>The sum over the shorter periods that make up an origin, if every one of them is given.</summary>
    private static decimal? SumOfParts(ILookup<string, decimal> byLabel, Triangle triangle, int origin)
    {
        if (triangle.OriginStarts?[origin] is not { } start)
            return null;
        var calendars = from grain in Enum.GetValues<Grain>().Reverse()
                        where grain < triangle.Shape.Grain
                        from yearEnd in new[] { triangle.Shape.YearEnd, 12 }
                        select new PeriodCalendar(grain, yearEnd);
        var parts = calendars.Where(calendar => calendar.StartOf(start) == start)
            .Select(calendar => calendar.Starts(start, start + ((int)triangle.Shape.Grain - 1)).Select(calendar.Label).ToList())
            .FirstOrDefault(labels => labels.TrueForAll(byLabel.Contains));
        return parts?.Sum(label => byLabel[label].Sum());
    }

    private static bool Read(JsonNode given, out ExposureTable? table)
    {
        table = null;
        try
        {
            // A query parameter holds the table as text.
            var json = Reserving.Assumption.TextOf(given);
            var isBySegment = JsonNode.Parse(json) is JsonObject { Count: > 0 } top && top.First().Value is JsonObject;
            var rows = isBySegment
                ? from segment in JsonSerializer.Deserialize<Dictionary<string, Dictionary<string, decimal>?>>(json)!
                  from origin in segment.Value ?? []
                  select new OriginExposure(origin.Key, origin.Value, segment.Key)
                : from origin in JsonSerializer.Deserialize<Dictionary<string, decimal>>(json) ?? []
                  select new OriginExposure(origin.Key, origin.Value);
            table = new ExposureTable([.. rows]);
            return table.Rows.Count > 0 && table.Rows.All(row => row.Amount is >= 0 and <= 1e20m);
        }
        catch (Exception e) when (e is JsonException or ArgumentException)
        {
            return false;
        }
    }

    // Pooled segments have no name, and take the sum of the table's.
    internal decimal?[] Of(string? segment, Triangle triangle)
    {
        var byOrigin = rows.Where(row => row.Segment is null || segment is null || row.Segment == segment)
            .ToLookup(row => row.Origin, row => row.Amount);
        return byOrigin.Count == 0
            ? throw new RefusalException(RefusalCode.MissingExposure, $"No exposure is given for the segment {Rejection.Quote(segment!)}.")
            : [.. triangle.Origins.Select((name, i) => byOrigin.Contains(name) ? byOrigin[name].Sum() : SumOfParts(byOrigin, triangle, i))];
    }
}
