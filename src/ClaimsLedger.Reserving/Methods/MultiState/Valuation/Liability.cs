namespace ClaimsLedger.Reserving;

/// <summary>
/// Some claims, reported or not, as the chain sees them at the end of the valuation month. Its payments and its parameter
/// error are linear in these sizes, so the claims of an origin period are gathered here first and projected once.
/// </summary>
internal sealed class Liability(MultiStateModel model, StateValues values)
{
    private readonly FittedChain chain = model.Chain;

    public Moments Reported { get; private set; }

    public Moments Unreported { get; private set; }

    public Moments Total => Reported + Unreported;

    /// <summary>The part of the reported claims' mean that no case estimate supports, and that so rests on the calendar trend.</summary>
    public double Unestimated { get; private set; }

    /// <summary>How far a unit of the development trend's slope moves the mean.</summary>
    public double DevelopmentLag { get; private set; }

    /// <summary>The standard error that the levels of its origins give. They come from one filter, so their errors add.</summary>
    public double LevelError { get; private set; }

    /// <summary>The standard error of what catastrophes have still to report.</summary>
    public double CatastropheError { get; private set; }

    /// <summary>The expected sizes at the end of the valuation month, by age and state.</summary>
    public double[]?[] Sizes { get; } = new double[model.Chain.Horizon + 1][];

    /// <summary>The expected sizes of new reports at the end of their first month, by months ahead and state.</summary>
    public List<double[]> Arrivals { get; } = [];

    /// <summary>The unreported claims by their delay, each scaled by the trends to the month of its report.</summary>
    public double[] ByDelay { get; } = new double[model.Chain.Reports?.Steps.Length ?? 0];

    /// <summary>What is paid in the rest of the valuation month and in the month of each report, by months ahead.</summary>
    public List<double> FirstPayments { get; } = [0];

    public void Add(in Balance balance)
    {
        var (age, state, scale, lag) = values.Place(balance);
        var value = values.Of(age, state).Times(scale).Over(balance.Sizes);
        Reported += value;
        Unestimated += chain.Space.IsProportional(balance.State) ? 0 : value.Mean;
        DevelopmentLag += value.Mean * lag;

        var (size, sizes) = (balance.Sizes.Sum * scale, Sizes[age] ??= new double[chain.States.Length]);
        var moving = age < chain.Horizon ? size * values.Time.RestOfMonth : 0;
        sizes[state] += size - moving;
        if (moving != 0)
            Take(values.StepOfThisMonth(state, age), moving, sizes, monthsAhead: 0);
    }

    public void Add(UnreportedOrigin origin)
    {
        foreach (var (ahead, claims) in origin.ByMonthsAhead.Index())
        {
            // A catastrophe's claim runs off as a promptly reported one does, at its own cost.
            var delay = origin.OwnCost is null ? origin.FirstDelay + ahead : Array.FindIndex(chain.ReportValues, value => value.Mean > 0);
            if (claims <= 0 || chain.Reports?.Steps.ElementAtOrDefault(delay) is not { } step)
                continue;
            while (Arrivals.Count <= ahead)
            {
                Arrivals.Add(new double[chain.States.Length]);
                FirstPayments.Add(0);
            }

            var cohort = values.Time.Month + ahead - model.LastWholeMonth;
            var lag = origin.OwnCost is null ? model.Development.LagOfReport(delay, cohort) : 0;
            var scale = origin.OwnCost / chain.ReportValues[delay].Mean
                ?? Math.Pow(model.Inflation.Growth, cohort - 1) * model.Development.Factor(lag);
            var value = values.OfReport(delay).Times(scale * values.DiscountToStartOf(ahead)).Compound(claims);
            Unreported += value;
            DevelopmentLag += value.Mean * lag;
            if (origin.OwnCost is null)
                LevelError += value.Mean * origin.RelativeError;
            else
                CatastropheError += value.Mean * origin.RelativeError;
            ByDelay[delay] += claims * scale;
            Take(step, claims * scale, Arrivals[ahead], ahead);
        }
    }

    private void Take(Step step, double size, double[] closingSizes, int monthsAhead)
    {
        FirstPayments[monthsAhead] += size * step.Payment;
        foreach (var flow in step.Flows)
            closingSizes[flow.To] += size * flow.Closing;
    }
}
