using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>Histories that can be taken out by their id.</summary>
internal sealed class ClaimSet
{
    private readonly Dictionary<string, ClaimHistory> byId = [];

    // A ledger's ids are unique, but a caller may put two folds into one book.
    private readonly List<ClaimHistory> namesakes = [];

    public int Count => byId.Count + namesakes.Count;

    public IEnumerable<ClaimHistory> All => byId.Values.Concat(namesakes);

    public void Add(ClaimHistory claim)
    {
        if (!byId.TryAdd(claim.ClaimId, claim))
            namesakes.Add(claim);
    }

    public void AddRange(IEnumerable<ClaimHistory> claims)
    {
        foreach (var claim in claims)
            Add(claim);
    }

    public void Remove(ClaimHistory claim)
    {
        var wasNamesake = namesakes.Remove(claim);
        if (!wasNamesake)
            byId.Remove(claim.ClaimId);
    }
}
