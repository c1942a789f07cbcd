using System.Globalization;
using ClaimsLedger.Claims;
using MathNet.Numerics.Distributions;

namespace ClaimsLedger.Reserving;

/// <summary>
/// The life of one simulated claim. It has a true cost that the handler sees through an error, which shrinks at each
/// review. That is no Markov chain, so the multi-state model is not tested on its own assumptions.
/// </summary>
internal sealed class SimulatedClaim(PortfolioSimulator portfolio, IReadOnlyList<DrawnHabit> habits, long number)
{
    private const double DaysInMonth = 365.25 / 12;
    private const double LongestMonthsOpen = 180;
    private const double EstimateSigma = 0.5;

    private static readonly string[] Regions = ["north", "south", "east", "west"];
    private static readonly ClaimAttributes Litigated = ClaimAttributes.Of(KeyValuePair.Create("litigated", "yes"));

    private readonly SeededRandom random = new(portfolio.Seed, number);
    private readonly string claimId = string.Create(CultureInfo.InvariantCulture, $"C-{number:D7}");
    private readonly List<Happening> life = [];

    // Habits draw from a stream of their own, so that they leave the rest of a claim as it was.
    private readonly SeededRandom forHabits = new(~portfolio.Seed, number);

    /// <summary>Days since the portfolio's first loss date.</summary>
    private double day;

    private double PriceLevel => Math.Pow(1 + portfolio.Inflation, day / 365.25);

    public List<ClaimEvent> Events()
    {
        var (segment, stormed) = Occur();
        Develop(segment, stormed);
        var lived = habits.Aggregate(life, (before, habit) => before.Count == 0 ? before : [.. habit.Rewrite(before, forHabits, segment)]);
        return [.. lived.Select((happening, i) => EventOf(happening, i + 1, segment))];
    }

    private void Develop(SegmentProfile segment, bool stormed)
    {
        var size = Normal.Sample(random, 0, 1);
        var cost = segment.MedianCost * Math.Exp(segment.CostSigma * size) * (stormed ? 2 : 1);
        var monthsOpen = Math.Min(LongestMonthsOpen, Gamma.Sample(random, 3, 3) * segment.MeanMonthsOpen * Math.Exp(0.3 * size));

        Wait(Weibull.Sample(random, 0.9, segment.MeanMonthsToReport));
        Add(EventKind.Reported);
        if (random.Chance(segment.VoidProbability))
        {
            Estimate(cost * segment.FirstEstimate);
            Wait(monthsOpen * random.NextDouble());
            Add(EventKind.Voided);
            return;
        }

        Handle(cost, monthsOpen, segment.FirstEstimate);
        if (random.Chance(segment.ReopenProbability))
        {
            Wait(Exponential.Sample(random, 1 / 8.0));
            Add(EventKind.Reopened);
            Handle(cost * 0.4 * random.NextDouble(), monthsOpen / 2, segment.FirstEstimate);
        }

        if (random.Chance(segment.RecoveryProbability))
        {
            Wait(Exponential.Sample(random, 1 / 4.0));
            Add(EventKind.Paid, -cost * 0.5 * random.NextDouble());
        }
    }

    private (SegmentProfile Segment, bool Stormed) Occur()
    {
        var segments = portfolio.Segments;
        var days = portfolio.To.DayNumber - portfolio.From.DayNumber + 1;
        var pick = random.NextDouble() * segments.Sum(profile => profile.Share);
        var segment = segments.FirstOrDefault(profile => (pick -= profile.Share) < 0) ?? segments[^1];
        day = habits.Aggregate((double)random.Next(days), (drawn, habit) => habit.LossDay(drawn));

        // Drawn even without a catastrophe, so that adding one leaves the other claims as they were.
        var struck = random.Chance(183.0 / (183 + days)) && segment == segments[Math.Min(1, segments.Count - 1)];
        var storm = struck ? portfolio.Catastrophe : null;
        if (storm is { } date)
            day = date.DayNumber - portfolio.From.DayNumber;

        var strike = habits.Select(habit => habit.Strike(forHabits, segment)).FirstOrDefault(each => each is not null);
        (day, segment) = strike ?? (day, segment);
        var attributes = ClaimAttributes.Of(
            KeyValuePair.Create("region", Regions[random.Next(Regions.Length)]),
            KeyValuePair.Create("cause", storm is null && strike is null ? "ordinary" : "catastrophe"));
        life.Add(new(day, EventKind.Occurred, Attributes: attributes));
        return (segment, storm is not null);
    }

    /// <summary>From an open claim to its settlement: a first estimate, then reviews and part payments at random times.</summary>
    private void Handle(double cost, double monthsOpen, double firstEstimate)
    {
        var error = Normal.Sample(random, Math.Log(firstEstimate) - EstimateSigma * EstimateSigma / 2, EstimateSigma);
        Estimate(cost * Math.Exp(error));

        var monthsBetween = monthsOpen / (2 + Math.Sqrt(monthsOpen));
        var litigated = false;
        var settlement = day + monthsOpen * DaysInMonth;
        for (Wait(Exponential.Sample(random, 1 / monthsBetween)); day < settlement; Wait(Exponential.Sample(random, 1 / monthsBetween)))
        {
            if (!litigated && monthsOpen > 24 && random.Chance(0.05))
            {
                litigated = true;
                cost *= 1.3;
                life.Add(new(day, EventKind.AttributesChanged, Attributes: Litigated));
            }

            if (random.Chance(0.55))
            {
                var part = cost * 0.3 * random.NextDouble();
                cost -= part;
                Add(EventKind.Paid, part);
            }
            else
            {
                error = 0.6 * error + Normal.Sample(random, 0, 0.15);
                Estimate(cost * Math.Exp(error));
            }
        }

        day = settlement;
        Add(EventKind.Settled, cost);
    }

    private void Estimate(double outstanding) => Add(EventKind.CaseEstimateChanged, outstanding);

    private void Wait(double months) => day += months * DaysInMonth;

    private void Add(EventKind kind, double? inFirstDayMoney = null) => life.Add(new(day, kind, inFirstDayMoney * PriceLevel));

    private ClaimEvent EventOf(Happening happening, int sequence, SegmentProfile segment)
    {
        var (isLoss, most) = (happening.Kind == EventKind.Occurred, (double)EventLimits.Amount);
        decimal? amount = happening.Amount is { } money ? decimal.Round((decimal)Math.Clamp(money, -most, most), 2) : null;
        var parsed = EventParser.Parse(new EventFields
        {
            Source = PortfolioSimulator.Source,
            ClaimId = claimId,
            Sequence = sequence,
            EventId = string.Create(CultureInfo.InvariantCulture, $"{claimId}/{sequence}"),
            Type = happening.Kind,
            Date = portfolio.From.AddDays((int)happening.Day),
            Segment = isLoss ? segment.Name : null,
            Currency = isLoss ? portfolio.Currency : null,
            Attributes = happening.Attributes,
            Amount = happening.IsEstimate ? null : amount,
            Outstanding = happening.IsEstimate ? decimal.Round(amount!.Value) : null,
        });
        return parsed.Event
            ?? throw new RefusalException(RefusalCode.InvalidSimulation, $"A simulated event is not valid: {parsed.Rejection!.Message}");
    }
}
