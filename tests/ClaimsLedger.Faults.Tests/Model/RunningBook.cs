namespace ClaimsLedger.Faults.Tests;

/// <summary>The model's claims at a position. Only those with new events are worked out again, so a long run keeps its pace.</summary>
internal sealed class RunningBook
{
    private readonly Dictionary<string, HashSet<Event>> histories = [];
    private readonly Dictionary<string, Claim> claims = [];
    private int reached;

    /// <param name="ledger">Each position's event.</param>
    public IEnumerable<Claim> At(int position, IEnumerable<Event> ledger)
    {
        if (position < reached)
            Forget();

        foreach (var arrivals in ledger.Take(reached..position).GroupBy(e => e.ClaimId))
        {
            histories.TryAdd(arrivals.Key, []);
            histories[arrivals.Key].UnionWith(arrivals);
            claims.Remove(arrivals.Key);
            foreach (var claim in Claim.All(histories[arrivals.Key]))
                claims.Add(claim.Id, claim);
        }

        reached = position;
        return claims.Values;
    }

    public void Forget()
    {
        histories.Clear();
        claims.Clear();
        reached = 0;
    }
}
