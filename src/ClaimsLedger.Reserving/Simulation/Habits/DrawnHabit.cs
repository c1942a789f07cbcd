using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>A <see cref="Habit"/> with its size and date, and what it does to each claim.</summary>
/// <param name="Description">A sentence that gives what was drawn.</param>
internal sealed record DrawnHabit(FormattableString Description)
{
    /// <summary>Moves a day of loss that was drawn evenly.</summary>
    public Func<double, double> LossDay { get; init; } = day => day;

    /// <summary>The storm that a claim is of, if any.</summary>
    public Func<SeededRandom, SegmentProfile, (double Day, SegmentProfile Profile)?> Strike { get; init; } = (_, _) => null;

    /// <summary>A claim's life under the habit. An empty one is a claim that the book does not hold.</summary>
    public Func<List<Happening>, SeededRandom, SegmentProfile, IEnumerable<Happening>> Rewrite { get; init; } = (life, _, _) => life;

    public static DrawnHabit Of(Habit habit, PortfolioSimulator portfolio)
    {
        var draw = new HabitDraw(portfolio, habit);
        return habit switch
        {
            Habit.Strengthened => EstimateHabits.Strengthened(draw),
            Habit.Weakened => EstimateHabits.Weakened(draw),
            Habit.Token => EstimateHabits.Token(draw),
            Habit.FlatOpening => EstimateHabits.FlatOpening(draw),
            Habit.StairStep => EstimateHabits.StairStep(),
            Habit.FasterSettlement => TimingHabits.FasterSettlement(draw),
            Habit.PaymentBacklog => TimingHabits.PaymentBacklog(draw),
            Habit.ReportBacklog => TimingHabits.ReportBacklog(draw),
            Habit.QuarterlyExtracts => TimingHabits.Extracts(draw, 3),
            Habit.YearlyExtracts => TimingHabits.Extracts(draw, 12),
            Habit.Migrated => TimingHabits.Migrated(draw),
            Habit.Storm => BookHabits.Storm(draw),
            Habit.InflationShock => BookHabits.InflationShock(draw),
            Habit.RunOff => BookHabits.RunOff(draw),
            Habit.Growth => BookHabits.Growth(draw),
            Habit.Young => BookHabits.Young(draw),
            Habit.LateLarge => BookHabits.LateLarge(draw),
            Habit.Recoveries => BookHabits.Recoveries(draw),
            Habit.PolicyLimits => BookHabits.PolicyLimits(draw),
            _ => throw new RefusalException(RefusalCode.InvalidSimulation, $"{habit} is not a habit."),
        };
    }
}

/// <summary>Draws a habit's sizes and dates from a stream that no claim uses.</summary>
internal sealed class HabitDraw(PortfolioSimulator portfolio, Habit habit)
{
    public const double Month = 365.25 / 12;

    private readonly SeededRandom random = new(portfolio.Seed, -1 - (int)habit);

    /// <summary>The days on which a loss can occur.</summary>
    public double Days { get; } = portfolio.To.DayNumber - portfolio.From.DayNumber + 1;

    public double Between(double least, double most) => double.Lerp(least, most, random.NextDouble());

    /// <summary>The start of a day, some months before the last loss date.</summary>
    public double MonthsAgo(double least, double most) => Math.Floor(Math.Max(0, Days - Month * Between(least, most)));

    public DateOnly DateOf(double day) => portfolio.From.AddDays((int)day);

    public double DayOf(DateOnly date) => date.DayNumber - portfolio.From.DayNumber;

    public string Iso(double day) => DateOf(day).ToIso();
}
