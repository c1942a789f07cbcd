using System.Globalization;
using System.Text.Json.Nodes;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>Losses that all occur at once (Orr, section 7.2), as a share of their origin's claims.</summary>
/// <param name="Date">The day of the losses. If null, they are <paramref name="Months"/> into <paramref name="Origin"/>.</param>
internal sealed record Catastrophe(DateOnly? Date, string? Origin, double Months, double Share)
{
    public static Assumption<Catastrophe> Assumption { get; } = new(
        "catastrophes",
        "Catastrophes, each as DATE=SHARE or ORIGIN@MONTHS=SHARE, with its share of the origin's claims",
        "such as 2019-09-01=0.3 or 2019@8=0.3, with a share above 0 and below 1",
        fallback: null!,
        Read,
        catastrophe => catastrophe.ToString());

    /// <summary>The origin's row and the years from its start, or null if the triangle has no such origin.</summary>
    public (int Origin, double Years)? Locate(Triangle triangle)
    {
        if (Date is not { } date)
            return triangle.Origins.ToList().IndexOf(Origin!) is >= 0 and var row ? (row, Months / 12) : null;
        if (triangle.OriginStarts is not [var first, ..] || YearMonth.Of(date) < first)
            return null;
        var (origin, months) = Math.DivRem(YearMonth.Of(date) - first, (int)triangle.Shape.Grain);
        return origin < triangle.Origins.Count ? (origin, (months + (date.Day - 1.0) / YearMonth.Of(date).LastDay.Day) / 12) : null;
    }

    public override string ToString() =>
        Date is { } date
            ? FormattableString.Invariant($"{date.ToIso()}={Share}")
            : FormattableString.Invariant($"{Origin}@{Months}={Share}");

    private static bool Read(JsonNode given, out Catastrophe catastrophe)
    {
        catastrophe = Reserving.Assumption.TextOf(given).Split('=') switch
        {
            [var day, var share] when IsoDate.TryParse(day, out var date) => new(date, null, 0, Number(share)),
            [var time, var share] when time.Split('@') is [var origin, var months] => new(null, origin, Number(months), Number(share)),
            _ => new(null, null, 0, 0),
        };
        return catastrophe is { Share: > 0 and < 1, Months: >= 0 and < double.PositiveInfinity };

        static double Number(string text) => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var x) ? x : -1;
    }
}
