using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>Where a claim stands in the chain at the end of a month.</summary>
/// <param name="Size">What its value is a multiple of: the outstanding estimate in a proportional state, and else 1.</param>
internal readonly record struct Standing(YearMonth Month, State State, double Size, decimal Paid)
{
    public static Standing Unreported { get; } = new(default, State.Unreported, 1, 0);
}

/// <summary>
/// A claim's path through a state space: its standing at the end of the month of its report, and of each later month in
/// which its state, size or paid changed.
/// </summary>
internal struct ClaimPath(StateSpace space, ClaimHistory claim)
{
    private int nextState;
    private int nextAttributes;
    private double firstEstimate;
    private YearMonth entered;

    public Standing Current { get; private set; } = Standing.Unreported;

    /// <summary>The claim's standing at the end of <paramref name="month"/>, by which it must have been reported.</summary>
    public static Standing At(StateSpace space, ClaimHistory claim, YearMonth month)
    {
        Standing last = default;
        foreach (var standing in new ClaimPath(space, claim))
        {
            if (standing.Month > month)
                break;
            last = standing;
        }

        return last;
    }

    public readonly ClaimPath GetEnumerator() => this;

    public bool MoveNext()
    {
        while (NextMonth() is { } month)
        {
            var standing = StandingAt(month);
            if (standing with { Month = Current.Month } == Current)
                continue;
            Current = standing;
            return true;
        }

        return false;
    }

    private readonly YearMonth? NextMonth()
    {
        var next = nextState < claim.States.Length ? YearMonth.Of(claim.States[nextState].Date).Index : int.MaxValue;
        if (space.Attribute is not null && nextAttributes < claim.Attributes.Length)
            next = Math.Min(next, YearMonth.Of(claim.Attributes[nextAttributes].Date).Index);
        if (nextState > 0 && Current.State.Duration < space.DurationBands.Length)
            next = Math.Min(next, entered.Index + (int)space.DurationBands[Current.State.Duration] + 1);
        return next == int.MaxValue ? null : new YearMonth(next);
    }

    private Standing StandingAt(YearMonth month)
    {
        var monthEnd = month.LastDay;
        while (nextState < claim.States.Length && claim.States[nextState].Date <= monthEnd)
            nextState++;
        while (nextAttributes < claim.Attributes.Length && claim.Attributes[nextAttributes].Date <= monthEnd)
            nextAttributes++;

        var now = claim.States[nextState - 1];
        var (paid, outstanding) = (ToDouble(now.Paid), ToDouble(now.Outstanding));
        if (firstEstimate <= 0 && outstanding > 0)
            firstEstimate = paid + outstanding;
        var attribute = space.Attribute is { } name && nextAttributes > 0 ? claim.Attributes[nextAttributes - 1].Attributes[name] : null;

        var state = space.Classify(now, paid, outstanding, firstEstimate, attribute);
        if (state != Current.State with { Duration = 0 })
            entered = month;
        state = state with { Duration = StateSpace.BandOf(month - entered, space.DurationBands) };
        return new Standing(month, state, space.IsProportional(state) ? outstanding : 1, now.Paid);
    }

    /// <summary>The same double for 1.1 and 1.10, whose plain conversions may differ in the last bit if they are long.</summary>
    internal static double ToDouble(decimal amount) => (double)(amount.Scale <= 2 ? amount : Money.Trimmed(amount));
}
