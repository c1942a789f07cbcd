using ClaimsLedger.Claims;

namespace ClaimsLedger.Testing;

/// <summary>Splits the money of claims at random into parts and cost types, so that their sums stay what they were.</summary>
public static class SplitClaims
{
    public static IReadOnlyList<string> CostTypes { get; } = ["expense", "indemnity", "medical"];

    public static List<ClaimEvent> Of(IEnumerable<ClaimHistory> claims, int seed)
    {
        var random = new Random(seed);
        return [.. claims.SelectMany(claim => EventsOf(claim, random).Select((fields, place) => Numbered(claim, fields, place)))];
    }

    private static ClaimEvent Numbered(ClaimHistory claim, EventFields fields, int place) => EventParser.Parse(
        fields with
        {
            ClaimId = claim.ClaimId,
            EventId = FormattableString.Invariant($"{claim.ClaimId}/{place}"),
            Sequence = place,
        }).Event!;

    private static IEnumerable<EventFields> EventsOf(ClaimHistory claim, Random random)
    {
        string[] parts = [.. "ABC"[..random.Next(1, 4)].Select(letter => letter.ToString())];
        var accounts = parts.SelectMany(part => CostTypes.Select(costType => new EventFields { Part = part, CostType = costType }))
            .ToList();
        yield return new() { Type = EventKind.Occurred, Date = claim.LossDate, Segment = claim.Segment };
        yield return new() { Type = EventKind.Reported, Date = claim.ReportDate };

        var before = new ClaimState(claim.ReportDate, ClaimStatus.Open, 0, 0, 0);
        foreach (var state in claim.States)
        {
            var isClosing = state.Status != ClaimStatus.Open && state.Status != before.Status;
            foreach (var part in state.Status == ClaimStatus.Open && before.Status != ClaimStatus.Open ? parts : [])
                yield return new() { Type = EventKind.Reopened, Date = state.Date, Part = part };
            foreach (var (account, amount) in accounts.Zip(Shares(state.Paid - before.Paid, accounts.Count, random)))
                yield return account with { Type = EventKind.Paid, Date = state.Date, Amount = amount };
            foreach (var (account, level) in accounts.Zip(Shares(state.Outstanding, accounts.Count, random)))
                yield return account with { Type = EventKind.CaseEstimateChanged, Date = state.Date, Outstanding = level };
            foreach (var part in isClosing ? parts : [])
            {
                var closing = state.Status == ClaimStatus.Settled ? EventKind.Settled : EventKind.Voided;
                yield return new() { Type = closing, Date = state.Date, Part = part };
            }
            before = state;
        }
    }

    private static IEnumerable<decimal> Shares(decimal total, int count, Random random)
    {
        for (; count > 1; count--)
        {
            var share = decimal.Round(total * random.Next(4) / 4, 2, MidpointRounding.ToZero);
            total -= share;
            yield return share;
        }

        yield return total;
    }
}
