namespace ClaimsLedger.Claims;

/// <summary>
/// Folds a claim's events into its history. The fold is total: any events, in any order and with any repeats, give
/// one history, and what is untidy in them is flagged on it.
/// </summary>
public static class ClaimFold
{
    /// <summary>The history of one claim, or null if none of its events counts.</summary>
    public static ClaimHistory? Fold(IEnumerable<ClaimEvent> events)
    {
        var anomalies = new List<Anomaly>();
        var counted = InOrder(events);
        RemoveRetracted(counted, anomalies);
        if (counted.Count == 0)
            return null;

        var facts = ClaimFacts.Of(counted, anomalies);
        var lifeCycle = new LifeCycle(facts.ReportDate, counted.Count, anomalies);
        foreach (var e in counted)
        {
            if (e is not DescribingEvent || ReferenceEquals(e, facts.Occurred) || ReferenceEquals(e, facts.Reported))
                lifeCycle.Apply(e);
        }

        return new ClaimHistory
        {
            ClaimId = counted[0].ClaimId,
            Segment = facts.Segment ?? ClaimHistory.DefaultSegment,
            Currency = facts.Currency,
            LossDate = (facts.Occurred ?? counted[0]).Date,
            States = [.. lifeCycle.States],
            Attributes = [.. lifeCycle.Attributes],
            Anomalies = anomalies.Count == 0 ? [] : [.. anomalies.OrderBy(anomaly => anomaly.Date)],
            Accounts = [.. lifeCycle.AccountStates],
            HistoryFrom = lifeCycle.HistoryFrom,
            Hold = facts.Hold,
            LastEventDate = counted[^1].Date,
        };
    }

    /// <summary>The history of every claim that <paramref name="events"/> speak of, in the order of their ids.</summary>
    public static IReadOnlyList<ClaimHistory> FoldAll(IEnumerable<ClaimEvent> events) =>
    [
        .. events.GroupBy(e => e.ClaimId, StringComparer.Ordinal)
            .Select(Fold)
            .OfType<ClaimHistory>()
            .OrderBy(history => history.ClaimId, StringComparer.Ordinal),
    ];

    private static List<ClaimEvent> InOrder(IEnumerable<ClaimEvent> events)
    {
        var ordered = new List<ClaimEvent>(events);
        if (IsInOrder(ordered))
            return ordered;
        ordered.Sort(EventOrder.Compare);

        // Repeats sort side by side, so each is dropped by comparing it with the last one kept.
        var kept = 0;
        for (var i = 0; i < ordered.Count; i++)
        {
            if (ordered[i].ClaimId != ordered[0].ClaimId)
                throw new ArgumentException("The events belong to more than one claim.", nameof(events));
            if (kept == 0 || EventOrder.Compare(ordered[kept - 1], ordered[i]) != 0)
                ordered[kept++] = ordered[i];
        }

        ordered.RemoveRange(kept, ordered.Count - kept);
        return ordered;
    }

    private static bool IsInOrder(List<ClaimEvent> events)
    {
        for (var i = 1; i < events.Count; i++)
        {
            if (EventOrder.Compare(events[i - 1], events[i]) >= 0 || events[i].ClaimId != events[0].ClaimId)
                return false;
        }

        return true;
    }

    private static void RemoveRetracted(List<ClaimEvent> events, List<Anomaly> anomalies)
    {
        if (!events.Exists(e => e is Retracted))
            return;

        var byIdentity = events.ToLookup(e => (e.Source, e.EventId));
        var retracted = new HashSet<(string Source, string EventId)>();
        foreach (var retraction in events.OfType<Retracted>())
        {
            retracted.Add((retraction.Source, retraction.Retracts));
            var target = byIdentity[(retraction.Source, retraction.Retracts)].FirstOrDefault();
            if (target is null or Retracted)
                anomalies.Flag(target is null ? AnomalyKind.RetractsUnknownEvent : AnomalyKind.RetractsRetraction, retraction);
        }

        events.RemoveAll(e => e is Retracted || retracted.Contains((e.Source, e.EventId)));
    }

    internal static void Flag(this List<Anomaly> anomalies, AnomalyKind kind, ClaimEvent cause) =>
        anomalies.Add(new Anomaly(kind, cause.Date, cause.Source, cause.EventId));
}
