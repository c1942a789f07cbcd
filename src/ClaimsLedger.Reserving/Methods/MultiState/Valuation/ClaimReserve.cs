namespace ClaimsLedger.Reserving;

/// <summary>Where a claim may stand in a month's time.</summary>
/// <param name="Payment">The month's expected payment on that event: its probability times its amount.</param>
/// <param name="Reserve">The expected reserve at the end of the month on that event, likewise.</param>
public sealed record ClaimOutcome(string State, double Probability, double Payment, double Reserve);

/// <summary>One claim's reserve, and what it rests on. The reserves of a segment's claims add up to its <c>rbns</c>.</summary>
/// <param name="Age">Months from the month of the report to that of the valuation.</param>
/// <param name="Factor">The reserve over the case estimate. Absent where the claim takes fixed amounts.</param>
/// <param name="TrendFactor">The part of the factor that the development trend gives.</param>
/// <param name="Credibility">The weight of the state's own experience at this age; the face value has the rest.</param>
/// <param name="NextMonth">
/// The rates of the next step, or of the rest of this one. Their payments and reserves add up to the reserve.
/// </param>
public sealed record ClaimReserve(
    string State,
    int Age,
    double Reserve,
    double? Factor,
    double? TrendFactor,
    double ProcessError,
    double Credibility,
    IReadOnlyList<ClaimOutcome> NextMonth,
    IReadOnlyList<CashFlow> CashFlows)
{
    /// <summary>The part of the factor that brings its estimate to the usual level. Absent where that level has not changed.</summary>
    public double? AdequacyFactor { get; init; }

    public IEnumerable<Exhibit> Exhibits()
    {
        yield return Exhibit.Of<ClaimReserve>(
            "Reserve",
            [this],
            ("state", CellKind.Text, c => c.State),
            ("age", CellKind.Count, c => c.Age),
            ("factor", CellKind.Number, c => c.Factor),
            ("trendFactor", CellKind.Number, c => c.TrendFactor),
            ("adequacyFactor", CellKind.Number, c => c.AdequacyFactor),
            ("reserve", CellKind.Money, c => c.Reserve),
            ("processError", CellKind.Money, c => c.ProcessError),
            ("credibility", CellKind.Percent, c => c.Credibility));
        yield return Exhibit.Of(
            "The next month",
            NextMonth,
            ("state", CellKind.Text, o => o.State),
            ("probability", CellKind.Percent, o => o.Probability),
            ("payment", CellKind.Money, o => o.Payment),
            ("reserve", CellKind.Money, o => o.Reserve));
        yield return Exhibit.Of(
            "Expected payments by year",
            [.. CashFlows.AggregateBy(flow => flow.Period[..4], 0.0, (sum, flow) => sum + flow.Amount)],
            ("year", CellKind.Text, year => year.Key),
            ("amount", CellKind.Money, year => year.Value));
    }

    internal static ClaimReserve Of(MultiStateModel model, Balance claim)
    {
        var (chain, values) = (model.Chain, model.ValuesAt(model.AsOf));
        var liability = new Liability(model, values);
        liability.Add(claim);
        var payments = new PaymentProjection(chain).Of([liability])[0];
        var (age, state, scale, _) = values.Place(claim);
        return new ClaimReserve(
            chain.Space.NameOf(claim.State),
            values.Time.Month - claim.Reported,
            liability.Reported.Mean,
            chain.Space.IsProportional(claim.State) ? liability.Reported.Mean / claim.Sizes.Sum : null,
            chain.Space.IsProportional(claim.State) ? scale / values.DeflatorOf(claim) : null,
            Math.Sqrt(liability.Reported.Variance),
            age < chain.Horizon ? chain.Credibility(state, age) : 0,
            age < chain.Horizon ? Outcomes(chain, values, claim) : [new(Phase.Settled.Name(), 1, liability.Reported.Mean, 0)],
            [.. payments.Index().Where(p => p.Item != 0).Select(p => new CashFlow((values.Time.Month + p.Index).ToString(), p.Item))])
        {
            AdequacyFactor = chain.Space.IsProportional(claim.State) && !model.Levels.IsFlat ? values.DeflatorOf(claim) : null,
        };
    }

    private static ClaimOutcome[] Outcomes(FittedChain chain, StateValues values, Balance claim)
    {
        var (age, state, scale, _) = values.Place(claim);
        var size = claim.Sizes.Sum * scale;
        var (step, next) = values.Time.RestOfMonth > 0
            ? (values.StepOfThisMonth(state, age).Blend(values.Time.RestOfMonth, Step.Idle(state)), values.AtMonthEnds[age])
            : (chain.Steps[age][state], values.AtMonthEnds[age + 1]);
        return
        [
            .. step.Outcomes.ToArray()
                .GroupBy(outcome => outcome.To == state ? chain.Space.NameOf(claim.State) : chain.NameOf(outcome.To))
                .Select(same => new ClaimOutcome(
                    same.Key,
                    same.Sum(outcome => outcome.Probability),
                    size * same.Sum(outcome => outcome.Payment),
                    size * same.Sum(outcome => outcome.Closing * next[outcome.To].Mean)))
                .OrderByDescending(outcome => outcome.Probability),
        ];
    }
}
