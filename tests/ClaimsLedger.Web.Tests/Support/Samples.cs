using System.Text.Json.Nodes;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Web.Tests;

internal static class Samples
{
    /// <summary>Four segments over three years, cut at the end of 2024.</summary>
    public static IReadOnlyList<ClaimEvent> Portfolio { get; } =
        [.. new PortfolioSimulator { From = new DateOnly(2022, 1, 1), AsOf = new DateOnly(2024, 12, 31) }.Events(2_500)];

    /// <summary>An open claim of December 2024.</summary>
    public static IReadOnlyList<ClaimEvent> Claim(string id, string segment = "property") => ClaimScript.Events(
        id, $"2024-12-02 occurred segment={segment}", "2024-12-03 reported", "2024-12-03 case-estimate-changed outstanding=5000");

    public static string JsonLines(IEnumerable<ClaimEvent> events) => string.Join('\n', events.Select(EventJson.ToJson));

    /// <summary>What <c>reserve --events</c> gives: one fold of all the events, with no ledger and nothing incremental.</summary>
    public static JsonNode FreshReserve(
        IEnumerable<ClaimEvent> events, string basis = "{}", Selection? selection = null, bool bySegment = false, DateOnly? today = null)
    {
        var book = Book.Of(ClaimFold.FoldAll(events), selection ?? Selection.All, today ?? DateOnly.FromDateTime(DateTime.UtcNow));
        var analysis = ReserveAnalysis.Instance;
        return JsonNode.Parse(
            ResultJson.Serialize(bySegment ? analysis.RunBySegment(book, Basis.Parse(basis)) : analysis.Run(book, Basis.Parse(basis))))!;
    }
}
