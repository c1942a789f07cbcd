using System.Runtime.InteropServices;

namespace ClaimsLedger.Reserving;

/// <summary>The claims of one origin period, reported or not.</summary>
internal sealed class OriginClaims
{
    private readonly List<Balance> balances = [];
    private readonly List<UnreportedOrigin> unreported = [];

    /// <summary>Those of each period.</summary>
    public static OriginClaims[] Of(OriginPeriods origins, IEnumerable<Balance> balances, IEnumerable<UnreportedOrigin> unreported)
    {
        OriginClaims[] periods = [.. Enumerable.Range(0, origins.Count).Select(_ => new OriginClaims())];
        foreach (var balance in balances)
            periods[origins.IndexOf(balance.Origin)].balances.Add(balance);
        foreach (var (index, claims) in origins.Place(unreported))
            periods[index].unreported.Add(claims);
        return periods;
    }

    public bool AreSameAs(OriginClaims other) => balances.SequenceEqual(other.balances) && unreported.SequenceEqual(other.unreported);

    public Liability Gather(MultiStateModel model, StateValues values)
    {
        var liability = new Liability(model, values);
        foreach (ref readonly var balance in CollectionsMarshal.AsSpan(balances))
            liability.Add(balance);
        foreach (var claims in unreported)
            liability.Add(claims);
        return liability;
    }
}
