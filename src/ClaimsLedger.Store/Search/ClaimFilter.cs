using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using static System.FormattableString;

namespace ClaimsLedger.Store;

/// <summary>Which claims to list, by where they stand after all their events. What is null does not matter.</summary>
public sealed record ClaimFilter
{
    /// <summary>Any part of the id. The case of ASCII letters does not matter.</summary>
    public string? Search { get; init; }

    public string? Segment { get; init; }

    public string? Currency { get; init; }

    public ClaimStatus? Status { get; init; }

    public bool? Held { get; init; }

    public bool? Anomalous { get; init; }

    /// <summary>Only what is set goes into the SQL, so that each kind of search gets a plan of its own.</summary>
    internal (string Condition, object[] Values) ToSql()
    {
        List<object> values = [];
        string?[] conditions =
        [
            "history is not null",
            Search is null ? null : $"""strpos(lower(claim_id), lower({Bind(Search)} collate "C")) > 0""",
            Segment is null ? null : $"segment = {Bind(Segment)}",
            Currency is null ? null : $"coalesce(currency, 'NONE') = {Bind(Currency.ToUpperInvariant())}",
            Status is { } status ? $"status = {Bind(status.Name())}" : null,
            Held is { } held ? held ? "hold is not null" : "hold is null" : null,
            Anomalous is { } anomalous ? anomalous ? "anomalies > 0" : "anomalies = 0" : null,
        ];
        return (string.Join(" and ", conditions.OfType<string>()), [.. values]);

        string Bind(string value)
        {
            values.Add(value);
            return Invariant($"${values.Count}");
        }
    }
}
