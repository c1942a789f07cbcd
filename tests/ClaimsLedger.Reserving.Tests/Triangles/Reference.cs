using System.Text.Json.Nodes;
using ClaimsLedger.Files;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Reserving.Tests;

/// <summary>The published triangles, and what R ChainLadder and chainladder-python give on them.</summary>
internal static class Reference
{
    public static readonly string[] Names =
        ["abc", "genins", "mcl-incurred", "mcl-paid", "mortgage", "mw2008", "raa", "ukmotor", "usaa-incurred", "usaa-paid"];

    public static Triangle Triangle(string name, Measure measure = Measure.Paid)
    {
        if (Published.Find(name, measure) is { } printed)
            return printed;
        using var file = InputFile.Open(Checkout.ReferenceData($"triangles/{name}.csv"));
        return TriangleFiles.Read([new(file, measure)], new(), Selection.All).Segments[0].GetTriangle(measure, Basis.Default);
    }

    public static JsonNode Case(string name, string key) =>
        JsonNode.Parse(File.ReadAllText(Checkout.ReferenceData($"expected/{name}.json")))!["results"]![key]!;

    public static bool IsFlagged(this JsonNode expected, string flag) => expected["flags"]!.AsArray().Any(given => (string?)given == flag);

    public static double Number(this JsonNode expected, string part, string name) => (double)expected[part]![name]!;

    public static double[] Numbers(this JsonNode expected, string part, string name) =>
        [.. expected[part]![name]!.AsArray().Select(value => (double)value!)];

    /// <summary>Asserts one figure of every origin and of the total.</summary>
    public static void Matches(
        this ReserveResult result, JsonNode expected, string name, Func<ReserveFigures, double?> figure, bool byOrigin = true)
    {
        if (byOrigin)
            Ladder.Close(expected.Numbers("by_origin", name), result.Origins.Select(figure));
        Ladder.Close(expected.Number("total", name), figure(result.Total));
    }
}
