using System.Globalization;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Testing;

/// <summary>Seeded claims with every kind of untidiness: any event at any time, ties, gaps, and retractions of anything.</summary>
public static class UntidyClaims
{
    public static DateOnly FirstDay { get; } = new(2020, 1, 1);

    /// <summary>The events lie within three years of <see cref="FirstDay"/>.</summary>
    public static List<ClaimEvent> Events(int seed, int claims, params string[] currencies)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, claims).SelectMany(claim => Claim(random, Text($"U{claim}"), currencies))];
    }

    /// <summary>The same events in another order, some of them more than once.</summary>
    public static List<ClaimEvent> ShuffledWithRepeats(IEnumerable<ClaimEvent> events, int seed)
    {
        var random = new Random(seed);
        ClaimEvent[] shuffled = [.. events.SelectMany(e => Enumerable.Repeat(e, random.Next(4) == 0 ? 2 : 1))];
        random.Shuffle(shuffled);
        return [.. shuffled];
    }

    /// <summary>Deletes everything after a valuation date, claims reported later included, and keeps the retractions.</summary>
    public static List<ClaimEvent> CutAt(IReadOnlyList<ClaimEvent> events, DateOnly asOf)
    {
        var retracted = events.OfType<Retracted>().Select(e => (e.Source, e.ClaimId, e.Retracts)).ToHashSet();
        var reportedLater = events.Where(e => e is Reported && !retracted.Contains((e.Source, e.ClaimId, e.EventId)))
            .GroupBy(e => e.ClaimId).Where(reports => reports.All(e => e.Date > asOf)).Select(reports => reports.Key).ToHashSet();
        return [.. events.Where(e => e is Retracted || (e.Date <= asOf && !reportedLater.Contains(e.ClaimId)))];
    }

    private static IEnumerable<ClaimEvent> Claim(Random random, string claimId, string[] currencies)
    {
        var start = FirstDay.AddDays(random.Next(600));
        var count = random.Next(2, 12);
        for (var i = 0; i < count; i++)
        {
            var kind = i < 2 && random.Next(12) > 0 ? (EventKind)i : (EventKind)random.Next(9);
            var amount = random.Next(-20_000, 200_000) / 100m;
            var fields = new EventFields
            {
                Source = random.Next(8) == 0 ? "other" : null,
                EventId = Text($"{claimId}-{i}"),
                ClaimId = claimId,
                Type = kind,
                Date = start.AddDays(i == 0 ? 0 : 20 * random.Next(i == 1 ? 4 : 24)),
                Sequence = random.Next(3) == 0 ? random.Next(3) : null,
            };
            yield return EventParser.Parse(kind switch
            {
                EventKind.Occurred or EventKind.Reported => fields with
                {
                    Segment = random.GetItems(["motor", "motor", "fire", null], 1)[0],
                    Currency = currencies.Length == 0 ? null : random.GetItems(currencies, 1)[0],
                },
                EventKind.AttributesChanged => fields with
                {
                    Attributes = ClaimAttributes.Of(KeyValuePair.Create("degree", Text($"{50 * random.Next(3)}"))),
                },
                EventKind.Paid => fields with { Amount = amount, Erodes = random.Next(4) > 0 },
                EventKind.CaseEstimateChanged when i % 3 == 0 => fields with { Incurred = amount },
                EventKind.CaseEstimateChanged when i % 3 == 1 => fields with { Change = amount },
                EventKind.CaseEstimateChanged or EventKind.Reopened => fields with { Outstanding = amount },
                EventKind.Settled => fields with { Amount = amount },
                EventKind.Retracted => fields with { Retracts = Text($"{claimId}-{(i + 1 + random.Next(count - 1)) % count}") },
                _ => fields,
            }).Event!;
        }
    }

    private static string Text(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);
}
