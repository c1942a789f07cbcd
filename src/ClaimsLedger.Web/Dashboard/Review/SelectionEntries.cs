using ClaimsLedger.Reserving;
using static System.FormattableString;

namespace ClaimsLedger.Web;

/// <summary>
/// What has been typed into the selection grid and is not yet a selection. Weights add up only once the last of them is typed,
/// and an override comes before its reason, so a row waits here until it is whole.
/// </summary>
internal sealed class SelectionEntries
{
    public const string Prior = "prior", Override = "override", Comment = "comment";

    /// <summary>In place of an origin, for the prior loss ratio of those that have none of their own.</summary>
    public const string Others = "others";

    private readonly Dictionary<string, OriginRow> waiting = [];

    public static string KeyOf(string origin, string field) => $"{origin} {field}";

    /// <summary>Why a row cannot be saved, if it cannot.</summary>
    public static string? FaultOf(OriginRow row)
    {
        var sum = row.Weights.Values.Sum();
        var needsWeights = row.Override is null || sum > 0;
        return needsWeights && Math.Abs(sum - 1) > UltimateSelection.WeightTolerance
            ? Invariant($"The weights of {row.Origin} add up to {sum:0.######%}, so they are not saved yet.")
            : row is { Override: not null, Reason: null } ? $"The override of {row.Origin} needs a reason, so it is not saved yet."
            : null;
    }

    /// <summary>The row with what has been typed into it.</summary>
    public OriginRow Shown(OriginRow row) => waiting.TryGetValue(row.Origin, out var typed)
        ? row with { Weights = typed.Weights, Override = typed.Override, Reason = typed.Reason }
        : row;

    public IEnumerable<string> Faults => waiting.Values.Select(FaultOf).OfType<string>();

    public bool IsWaiting(string origin) => waiting.ContainsKey(origin);

    public void Clear() => waiting.Clear();

    /// <returns>The basis with each prior loss ratio among the cells, and with each row that is now whole.</returns>
    /// <exception cref="Claims.RefusalException">A cell is not a number.</exception>
    public Basis Enter(ReviewState state, IReadOnlyDictionary<string, string> cells)
    {
        var segment = state.Segment!;
        foreach (var origin in segment.Rows.Select(row => row.Origin).Append(Others))
        {
            if (cells.TryGetValue(KeyOf(origin, Prior), out var text))
            {
                state =
                    state with { Basis = state.SetPrior(origin == Others ? null : origin, GridText.Percent(text, "A prior loss ratio")) };
            }
        }

        // All are read before any is kept, so that a paste with a bad cell changes nothing.
        var typed = segment.Rows.Select(row => WithCells(Shown(row), segment.Methods, cells)).OfType<OriginRow>().ToList();
        foreach (var row in typed)
        {
            waiting[row.Origin] = row;
            if (FaultOf(row) is not null)
                continue;

            waiting.Remove(row.Origin);
            state = state with { Basis = state.Select(row) };
        }

        return state.Basis;
    }

    private static OriginRow? WithCells(OriginRow row, IReadOnlyList<string> methods, IReadOnlyDictionary<string, string> cells)
    {
        string? Cell(string field) => cells.GetValueOrDefault(KeyOf(row.Origin, field));
        if (methods.Append(Override).Append(Comment).All(field => Cell(field) is null))
            return null;

        double WeightOf(string method) =>
            Cell(method) is { } text ? GridText.Percent(text, $"The weight of {method}") ?? 0 : row.Weights.GetValueOrDefault(method);

        return row with
        {
            Weights = methods.Where(method => WeightOf(method) > 0).ToDictionary(method => method, WeightOf),
            Override = Cell(Override) is { } amount ? GridText.Money(amount, $"The override of {row.Origin}") : row.Override,
            Reason = Cell(Comment)?.Trim() is { } comment ? (comment.Length > 0 ? comment : null) : ReasonAfter(row, Cell(Override)),
        };
    }

    // The reason for weights is none for an override, nor the other way round.
    private static string? ReasonAfter(OriginRow row, string? typedOverride) =>
        typedOverride is not null && string.IsNullOrWhiteSpace(typedOverride) != (row.Override is null)
            && row.Reason == row.Figures?.Selection?.Reason
            ? null
            : row.Reason;
}
