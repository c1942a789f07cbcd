using System.Runtime.InteropServices;

namespace ClaimsLedger.Reserving;

/// <summary>All the claims that are in one state at the valuation date, and their reserve.</summary>
internal readonly record struct StateTotal(State State, Sizes Sizes, double Reserve)
{
    /// <summary>In the order of the states.</summary>
    public static List<StateTotal> Of(IEnumerable<Balance> balances, StateValues values)
    {
        var byState = new Dictionary<int, StateTotal>();
        foreach (var balance in balances)
        {
            ref var sum = ref CollectionsMarshal.GetValueRefOrAddDefault(byState, balance.State.Code, out _);
            sum = new(balance.State, sum.Sizes + balance.Sizes, sum.Reserve + values.MeanOf(balance));
        }

        return [.. byState.Values.OrderBy(sum => sum.State.Code)];
    }
}
