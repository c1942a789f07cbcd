namespace ClaimsLedger.Faults.Tests;

/// <summary>Makes up claims: lifelike enough for a reserve to be fitted, with ties, recoveries, reopenings and retractions.</summary>
/// <param name="prefix">Keeps its ids apart from another's.</param>
internal sealed class Insurer(string prefix, Random random)
{
    public static readonly DateOnly LastDay = new(2024, 12, 31);

    private static readonly DateOnly FirstDay = new(2022, 1, 1);

    private int claims;

    /// <summary>Whole claims, in the order of their ids, with at least this many events.</summary>
    public List<Event> Events(int count)
    {
        List<Event> events = [];
        while (events.Count < count)
            events.AddRange(NextClaim());
        return events;
    }

    private List<Event> NextClaim()
    {
        var (claimId, segment) = (Invariant($"{prefix}{++claims:D7}"), random.Next(3) == 0 ? "fire" : "motor");
        var date = FirstDay.AddDays(random.Next(LastDay.DayNumber - FirstDay.DayNumber));
        List<Event> events = [];
        Event Next(string type, int sequence) =>
            new(random.Next(4) == 0 ? "broker" : "core", Invariant($"{claimId}-{events.Count:D3}"), claimId, type, date, sequence);

        events.Add(Next("occurred", 0) with { Segment = segment });
        date = Later(date, meanDays: 40);
        events.Add(Next("reported", 0) with { Segment = segment });
        events.Add(Next("case-estimate-changed", 0) with { Outstanding = Money() });
        do
        {
            date = random.Next(5) == 0 ? date : Later(date, meanDays: 50);
            events.Add(Step(Next("", random.Next(2))));
        }
        while (events[^1].Type is not ("settled" or "voided") || random.Next(6) == 0);

        events.RemoveAll(e => e.Date > LastDay);
        if (events.Count < 2)
            return [];
        if (random.Next(5) == 0 && events[random.Next(events.Count)] is var wrong)
            events.Add(Next("retracted", 0) with { Source = wrong.Source, Date = wrong.Date, Retracts = wrong.EventId });
        return events;
    }

    private Event Step(Event e) => random.Next(100) switch
    {
        < 35 => e with { Type = "paid", Amount = Money() },
        < 40 => e with { Type = "paid", Amount = Money(), Erodes = false },
        < 43 => e with { Type = "paid", Amount = -random.Next(1, 10_000) / 100m },
        < 52 => e with { Type = "case-estimate-changed", Outstanding = Money() },
        < 59 => e with { Type = "case-estimate-changed", Incurred = 2 * Money() },
        < 66 => e with { Type = "case-estimate-changed", Change = Money() - Money() },
        < 70 => e with { Type = "reopened", Outstanding = Money() },
        < 75 => e with { Type = "voided" },
        < 85 => e with { Type = "settled" },
        _ => e with { Type = "settled", Amount = Money() },
    };

    private DateOnly Later(DateOnly date, int meanDays) => date.AddDays((int)(-meanDays * Math.Log(1 - random.NextDouble())));

    private decimal Money() => random.Next(1, 500_000) / 100m;
}
