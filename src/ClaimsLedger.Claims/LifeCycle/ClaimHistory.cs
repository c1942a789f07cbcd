using System.Collections.Immutable;

namespace ClaimsLedger.Claims;

/// <summary>The fold of one claim's events: what it is, and where it stood at the end of each day on which it moved.</summary>
public sealed record ClaimHistory
{
    /// <summary>The segment of a claim whose events name none.</summary>
    public const string DefaultSegment = "default";

    private readonly DateOnly? originDate;

    public required string ClaimId { get; init; }

    public string Segment { get; init; } = DefaultSegment;

    /// <summary>Null if the events name none.</summary>
    public string? Currency { get; init; }

    /// <summary>On a claim held for lack of one, the date of its first event.</summary>
    public required DateOnly LossDate { get; init; }

    /// <summary>In date order and never empty. The first is that of the report date.</summary>
    public required ImmutableArray<ClaimState> States { get; init; }

    /// <summary>In date order. Those set before the report are dated at the report.</summary>
    public ImmutableArray<DatedAttributes> Attributes { get; init; } = [];

    public ImmutableArray<Anomaly> Anomalies { get; init; } = [];

    /// <summary>
    /// In date order: each part and cost type, on each day on which it moved. Empty if no event names a part or a cost type.
    /// </summary>
    public ImmutableArray<AccountState> Accounts { get; init; } = [];

    /// <summary>
    /// The date of its opening balances, before which its amounts are not known. It stays when the history is cut at an earlier date.
    /// </summary>
    public DateOnly? HistoryFrom { get; init; }

    public Hold? Hold { get; init; }

    /// <summary>The date of the newest event that counts.</summary>
    public required DateOnly LastEventDate { get; init; }

    /// <summary>The day on which the claim came to exist. On a claim held for lack of one, the date of its first event.</summary>
    public DateOnly ReportDate => States[0].Date;

    public ClaimState Latest => States[^1];

    /// <summary>The date that gives it its origin period: that of the loss, unless a view has set another.</summary>
    internal DateOnly OriginDate { get => originDate ?? LossDate; init => originDate = value; }

    /// <summary>The state at the end of <paramref name="date"/>, or null before the report.</summary>
    public ClaimState? StateAt(DateOnly date) => CountBy(date) is > 0 and var count ? States[count - 1] : null;

    /// <summary>Where each of its <see cref="Accounts"/> stands in the end, in the order of parts and cost types.</summary>
    public IReadOnlyList<AccountState> LatestAccounts() =>
    [
        .. Accounts.GroupBy(account => (account.Part, account.CostType), (_, states) => states.Last())
            .OrderBy(account => account.Part, StringComparer.Ordinal)
            .ThenBy(account => account.CostType, StringComparer.Ordinal),
    ];

    public ClaimAttributes AttributesAt(DateOnly date)
    {
        for (var i = Attributes.Length - 1; i >= 0; i--)
        {
            if (Attributes[i].Date <= date)
                return Attributes[i].Attributes;
        }

        return ClaimAttributes.None;
    }

    /// <summary>The history as it stood at a valuation date, or null if the claim did not exist yet.</summary>
    public ClaimHistory? AsOf(DateOnly date)
    {
        if (date < ReportDate)
            return null;
        if (date >= LastEventDate)
            return this;

        var states = States[..CountBy(date)];
        var attributes = Attributes.RemoveAll(dated => dated.Date > date);
        var anomalies = Anomalies.RemoveAll(anomaly => anomaly.Date > date);
        var hold = Hold?.Since <= date ? Hold : null;

        // The newest of all that is kept, so that the result can be cut again at an earlier date.
        var newest = Later(Later(states[^1].Date, hold?.Since), attributes.IsEmpty ? null : attributes[^1].Date);
        newest = Later(newest, anomalies.IsEmpty ? null : anomalies[^1].Date);
        return this with
        {
            States = states,
            Accounts = Accounts.IsEmpty ? Accounts : Accounts.RemoveAll(account => account.Date > date),
            Attributes = attributes,
            Anomalies = anomalies,
            Hold = hold,
            LastEventDate = newest,
        };

        static DateOnly Later(DateOnly one, DateOnly? other) => other > one ? other.Value : one;
    }

    public bool Equals(ClaimHistory? other) =>
        other is not null
        && (ClaimId, Segment, Currency, LossDate, OriginDate, Hold, LastEventDate)
            == (other.ClaimId, other.Segment, other.Currency, other.LossDate, other.OriginDate, other.Hold, other.LastEventDate)
        && HistoryFrom == other.HistoryFrom
        && States.SequenceEqual(other.States)
        && Accounts.SequenceEqual(other.Accounts)
        && Attributes.SequenceEqual(other.Attributes)
        && Anomalies.SequenceEqual(other.Anomalies);

    public override int GetHashCode() => HashCode.Combine(ClaimId, LossDate, Latest);

    private int CountBy(DateOnly date)
    {
        var count = States.Length;
        while (count > 0 && States[count - 1].Date > date)
            count--;
        return count;
    }
}
