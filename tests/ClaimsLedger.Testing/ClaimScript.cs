using System.Globalization;
using System.Text.Json.Nodes;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Testing;

/// <summary>A claim's events in a line each, such as <c>2020-03-01 paid amount=100</c>. Their ids are CLAIM-1, CLAIM-2 and so on.</summary>
public static class ClaimScript
{
    /// <summary>A word such as <c>@region=north</c> is an attribute.</summary>
    public static IReadOnlyList<ClaimEvent> Events(string claimId, params string[] lines) =>
        [.. lines.Select((line, i) => Parse(claimId, string.Create(CultureInfo.InvariantCulture, $"{claimId}-{i + 1}"), line))];

    public static ClaimHistory History(string claimId, params string[] lines) => ClaimFold.Fold(Events(claimId, lines))!;

    public static DateOnly Day(string iso) => DateOnly.ParseExact(iso, "O", CultureInfo.InvariantCulture);

    private static ClaimEvent Parse(string claimId, string eventId, string line)
    {
        var words = line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var json = new JsonObject { ["eventId"] = eventId, ["claimId"] = claimId, ["date"] = words[0], ["type"] = words[1] };
        foreach (var pair in words.Skip(2).Select(word => word.Split('=', 2)))
        {
            if (pair[0] is ['@', .. var attribute])
                (json["attributes"] ??= new JsonObject())[attribute] = pair[1];
            else
                json[pair[0]] = pair[0] is "sequence" or "rowOrder" or "erodes" ? JsonNode.Parse(pair[1]) : pair[1];
        }

        var parsed = EventJson.Parse(json.ToJsonString());
        return parsed.Event ?? throw new FormatException($"{line}: {parsed.Rejection!.Message}");
    }
}
