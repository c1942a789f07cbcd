using System.Text.Json.Nodes;

namespace ClaimsLedger.Reserving;

/// <summary>One method's place in a comparison.</summary>
public sealed record MethodStanding(string Method)
{
    /// <summary>From 1 for the method that is taken. Null for one that gives no error, or failed on a segment.</summary>
    public int? Rank { get; init; }

    public double? Ultimate { get; init; }

    public double? Reserve { get; init; }

    public double? DiscountedReserve { get; init; }

    public double? StandardError { get; init; }

    /// <summary>The coefficient of variation: the standard error over the size of the reserve.</summary>
    public double? Cv { get; init; }

    /// <summary>By what share its reserve exceeds the median of the methods' reserves.</summary>
    public double? FromMedian { get; init; }

    public IReadOnlyDictionary<string, double>? Quantiles { get; init; }

    /// <summary>Why it has no rank, or no figures.</summary>
    public Note? Reason { get; init; }

    /// <summary>The method's own notes.</summary>
    public IReadOnlyList<Note>? Notes { get; init; }

    /// <summary>What reproduces this method's result by itself.</summary>
    public JsonObject? Basis { get; init; }

    internal static IEnumerable<Exhibit> Exhibits(IReadOnlyList<MethodStanding> ranking)
    {
        yield return Exhibit.Of(
            "Methods in order of rank",
            [.. ranking.Where(standing => standing.Reserve is not null)],
            ("method", CellKind.Text, row => row.Method),
            ("rank", CellKind.Count, row => row.Rank),
            ("ultimate", CellKind.Money, row => row.Ultimate),
            ("reserve", CellKind.Money, row => row.Reserve),
            ("discountedReserve", CellKind.Money, row => row.DiscountedReserve),
            ("standardError", CellKind.Money, row => row.StandardError),
            ("cv", CellKind.Percent, row => row.Cv),
            ("fromMedian", CellKind.Percent, row => row.FromMedian),
            ("notRanked", CellKind.Text, row => row.Reason?.Message),
            ("notes", CellKind.Text, row => row.Notes is [_, ..] ? string.Join(", ", row.Notes.Select(n => n.Code).Distinct()) : null));
        if (ranking.Any(standing => standing.Reserve is null))
            yield return NotApplicable(ranking);
    }

    internal static Exhibit NotApplicable(IReadOnlyList<MethodStanding> ranking) => Exhibit.Of(
        "Methods that do not apply",
        [.. ranking.Where(standing => standing.Reserve is null)],
        ("method", CellKind.Text, m => m.Method),
        ("reason", CellKind.Text, m => m.Reason?.Message));
}
