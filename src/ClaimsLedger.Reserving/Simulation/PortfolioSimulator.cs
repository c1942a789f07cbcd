using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// A synthetic portfolio. Each claim is a function of the seed and its number alone, so the events stream in constant
/// memory, and a larger portfolio begins with the claims of a smaller one.
/// </summary>
public sealed record PortfolioSimulator
{
    internal const string Source = "simulator";

    public long Seed { get; init; } = 1;

    /// <summary>The first possible loss date.</summary>
    public DateOnly From { get; init; } = new(2015, 1, 1);

    /// <summary>The last possible loss date.</summary>
    public DateOnly To { get; init; } = new(2024, 12, 31);

    /// <summary>Leaves out what is not yet known at this date. Null gives the whole run-off.</summary>
    public DateOnly? AsOf { get; init; }

    /// <summary>A yearly rate on payments. Handlers estimate in the money of the day, and do not foresee it.</summary>
    public double Inflation { get; init; }

    /// <summary>The day of a storm, which brings the second segment about half a year's claims, of twice the usual size.</summary>
    public DateOnly? Catastrophe { get; init; }

    public string? Currency { get; init; }

    public IReadOnlyList<SegmentProfile> Segments { get; init; } = SegmentProfile.Standard;

    /// <summary>
    /// What the department and the book do, in every segment. Their dates are drawn from the years before <see cref="To"/>.
    /// </summary>
    public IReadOnlyList<Habit> Habits { get; init; } = [];

    /// <summary>A sentence for each of the <see cref="Habits"/>, with the size and date that the seed gave it.</summary>
    public IEnumerable<string> DescribeHabits() => DrawHabits().Select(habit => FormattableString.Invariant(habit.Description));

    /// <summary>The events of the claims numbered 1 to <paramref name="count"/>, claim by claim.</summary>
    public IEnumerable<ClaimEvent> Claims(int count) => Enumerable.Range(1, count).SelectMany(number => Claim(number));

    /// <summary>The events of as many whole claims as it takes to reach <paramref name="count"/> events.</summary>
    public IEnumerable<ClaimEvent> Events(long count)
    {
        if (AsOf < From.AddMonths(1))
            throw new RefusalException(RefusalCode.InvalidSimulation, "[[asOf]] must be at least a month after the first loss date.");
        return Stream();

        IEnumerable<ClaimEvent> Stream()
        {
            for (long number = 1, made = 0; made < count; number++)
            {
                var events = Claim(number);
                made += events.Count;
                foreach (var e in events)
                    yield return e;
            }
        }
    }

    /// <summary>One claim's events, in order. There are none if it is not yet reported at <see cref="AsOf"/>.</summary>
    /// <exception cref="RefusalException">There is no loss date or no segment to draw from.</exception>
    public IReadOnlyList<ClaimEvent> Claim(long number)
    {
        if (To < From)
            throw new RefusalException(RefusalCode.InvalidSimulation, "The last loss date is before the first.");
        if (Segments.Count == 0)
            throw new RefusalException(RefusalCode.InvalidSimulation, "A portfolio needs at least one segment.");
        var events = new SimulatedClaim(this, DrawHabits(), number).Events();
        if (AsOf is { } asOf && events.Count > 0)
            events.RemoveAll(events[1].Date > asOf ? _ => true : e => e.Date > asOf);
        return events;
    }

    // In the order of the enum, so that what changes a claim comes before what changes how it is seen.
    private DrawnHabit[] DrawHabits() =>
        Habits.Count == 0 ? [] : [.. Habits.Distinct().Order().Select(habit => DrawnHabit.Of(habit, this))];
}
