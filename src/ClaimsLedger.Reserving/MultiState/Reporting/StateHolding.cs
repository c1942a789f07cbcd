using System.Runtime.InteropServices;

namespace ClaimsLedger.Reserving;

/// <summary>All the claims that are in one state at the valuation date, and their reserve.</summary>
internal readonly record struct StateHolding(State State, Sizes Sizes, double Reserve)
{
    /// <summary>In the order of the states.</summary>
    public static List<StateHolding> Of(IEnumerable<Holding> holdings, StateValues values)
    {
        var byState = new Dictionary<int, StateHolding>();
        foreach (var holding in holdings)
        {
            ref var sum = ref CollectionsMarshal.GetValueRefOrAddDefault(byState, holding.State.Code, out _);
            sum = new(holding.State, sum.Sizes + holding.Sizes, sum.Reserve + values.MeanOf(holding));
        }

        return [.. byState.Values.OrderBy(sum => sum.State.Code)];
    }
}
