using System.Collections.Immutable;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// Keeps the money of some cost types, in any case of their letters. Every claim still counts, with or without such money.
/// </summary>
internal sealed class CostFilter
{
    /// <summary>Stands for the money whose events name no cost type.</summary>
    public const string Untyped = "none";

    private static readonly string[] OnlyUntyped = [Untyped];

    private CostFilter(IEnumerable<string> names) => Names = [.. Distinct(names)];

    public static StringComparer Comparer => StringComparer.OrdinalIgnoreCase;

    public IReadOnlyList<string> Names { get; }

    /// <summary>Null if the basis names no cost type.</summary>
    public static CostFilter? From(Basis basis) =>
        basis.Get(ViewAssumptions.CostTypes) is [_, ..] names ? new(names.OfType<string>()) : null;

    /// <summary>In order, with one spelling of each.</summary>
    public static IEnumerable<string> Distinct(IEnumerable<string> names) => names.Order(StringComparer.Ordinal).Distinct(Comparer);

    /// <summary>The cost types that have had money on a claim.</summary>
    public static IEnumerable<string> TypesOf(ClaimHistory claim)
    {
        if (!claim.Accounts.IsEmpty)
        {
            return claim.Accounts.Where(account => account is not { Paid: 0, Outstanding: 0 })
                .Select(account => account.CostType ?? Untyped);
        }

        return claim.States.Any(state => state is not { Paid: 0, Outstanding: 0 }) ? OnlyUntyped : [];
    }

    public bool Keeps(string? costType) => Names.Contains(costType ?? Untyped, Comparer);

    public ClaimHistory Of(ClaimHistory claim)
    {
        if (claim.Accounts.IsEmpty && Keeps(costType: null))
            return claim;

        var latest = new Dictionary<(string? Part, string? CostType), AccountState>();
        var moves = new Queue<AccountState>(claim.Accounts.Where(account => Keeps(account.CostType)));
        return claim with { States = ImmutableArray.CreateRange(claim.States, Measured) };

        ClaimState Measured(ClaimState state)
        {
            while (moves.TryPeek(out var move) && move.Date <= state.Date)
                latest[(move.Part, move.CostType)] = moves.Dequeue();
            return state with
            {
                Paid = latest.Values.Sum(account => account.Paid),
                Outstanding = latest.Values.Sum(account => account.Outstanding),
            };
        }
    }

    public override string ToString() => string.Join(',', Names);
}
