namespace ClaimsLedger.Reserving;

/// <param name="Benefits">The yearly benefits at a degree of 100.</param>
/// <param name="TechnicalReserve">What the technical basis alone would hold, undiscounted: Andersson's table 1.</param>
internal sealed record DisabilityReserve(string State, int Claims, double Benefits, double TechnicalReserve, double Reserve);

internal sealed record DisabilityRate(string From, string To, int Age, double Probability);

/// <summary>The <c>parameters</c> of a disability reserve.</summary>
internal sealed record AnnuitySummary(double UnreportedClaims, IReadOnlyList<DisabilityReserve> States, IReadOnlyList<DisabilityRate> Rates)
{
    public static AnnuitySummary Of(AnnuityChain chain, ValuationTime time, IEnumerable<(Annuitant Claim, double Reserve)> valued)
    {
        var states = valued.GroupBy(v => Array.IndexOf(chain.States, v.Claim.Path[^1].State)).OrderBy(state => state.Key)
            .Select(state => new DisabilityReserve(
                chain.States[state.Key].Name,
                state.Count(),
                state.Sum(v => v.Claim.Benefit),
                state.Sum(v => v.Claim.Benefit * chain.TechnicalValue(state.Key, v.Claim.LifeAtReport + (time.Month - v.Claim.Reported))),
                state.Sum(v => v.Reserve)));
        var rates =
            from state in chain.Rates.Index()
            from age in Enumerable.Range(0, chain.Threshold)
            from next in state.Item?.At(age) ?? []
            where next.To != state.Index
            orderby state.Index, next.To, age
            select new DisabilityRate(chain.States[state.Index].Name, chain.States[next.To].Name, age, next.Probability);
        return new(chain.Unreported.At(time).Sum(origin => origin.ByMonthsAhead.Sum()), [.. states], [.. rates]);
    }

    public IEnumerable<Exhibit> Exhibits()
    {
        yield return Exhibit.Of(
            "Reported claims by state",
            States,
            ("state", CellKind.Text, s => s.State),
            ("claims", CellKind.Count, s => s.Claims),
            ("benefits", CellKind.Money, s => s.Benefits),
            ("technicalReserve", CellKind.Money, s => s.TechnicalReserve),
            ("reserve", CellKind.Money, s => s.Reserve));
        var rates = Exhibit.Of(
            "Monthly transition rates",
            Rates,
            ("from", CellKind.Text, r => r.From),
            ("to", CellKind.Text, r => r.To),
            ("age", CellKind.Count, r => r.Age),
            ("probability", CellKind.Number, r => r.Probability));
        yield return rates with { IsDetail = true };
    }
}
