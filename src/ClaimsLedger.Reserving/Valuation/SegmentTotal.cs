using System.Text.Json.Nodes;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>Adds the reserves of segments, with what their errors share.</summary>
internal static class SegmentTotal
{
    /// <exception cref="RefusalException">No segment could be fitted.</exception>
    public static ReserveResult Of(IReadOnlyList<ReservingData> segments, Basis basis, IReadOnlyList<SegmentOutcome> outcomes)
    {
        if (outcomes is [{ Error: { } error } first, ..] && outcomes.All(outcome => outcome.Error is not null))
            throw error.ToRefusal(outcomes.Count == 1 ? "" : $"No segment could be fitted. {first.Segment}: ");

        if (outcomes is [{ Result: ReserveResult only }])
            return only;

        var fitted = outcomes.Select(outcome => outcome.Result).OfType<ReserveResult>().ToList();
        if (fitted.DistinctBy(result => result.Total.Paid is null).Count() > 1)
            throw new RefusalException(RefusalCode.OtherMeasure, "Some segments are valued in money and others in numbers of claims.");

        var model = fitted.FirstOrDefault()?.Total;
        var parts = outcomes.Zip(segments, (outcome, data) =>
            (Name: outcome.Segment, Result: outcome.Result as ReserveResult ?? AtCaseEstimates(data, basis, model!, outcome.Error!)))
            .ToList();
        ReserveFigures[] totals = [.. parts.Select(part => part.Result.Total)];
        var total = SegmentCorrelation.Sum(totals, basis);
        var distributions = parts.Select(part => part.Result.Distribution).OfType<ReserveDistribution>().ToList();
        return new ReserveResult
        {
            Total = parts.Count == 0 && Discounting.From(basis) is not null ? total with { DiscountedReserve = 0 } : total,

            // Every segment's origins end at the valuation, so the longest list has them all, in order.
            Origins =
            [
                .. parts.OrderByDescending(part => part.Result.Origins.Count).SelectMany(part => part.Result.Origins)
                    .GroupBy(figures => figures.Origin)
                    .Select(origin => SegmentCorrelation.Sum([.. origin], basis) with { Origin = origin.Key }),
            ],
            SegmentTotals = parts.Count == 0
                ? null
                : [.. parts.Select(part => part.Result.Total with { Segment = part.Name, Quantiles = null, TailValueAtRisk = null })],
            ExpectedPayments = [.. parts.SelectMany(part => part.Result.ExpectedPayments)],
            Distribution = parts.Count > 0 && distributions.Count == parts.Count
                ? SegmentCorrelation.Spread(ReserveDistribution.Sum(distributions), totals, total)
                : null,
            Adjustments = [.. parts.SelectMany(part => part.Result.Adjustments)],
            ParametersOnDemand = () => new JsonObject
            {
                ["segments"] = new JsonObject(
                    parts.Select(part => KeyValuePair.Create(part.Name, (JsonNode?)part.Result.Parameters.DeepClone()))),
            },
            WorkingsOnDemand = () =>
            [
                .. from part in parts
                   from working in part.Result.Workings
                   select working with { Title = $"{part.Name}: {working.Title}", IsDetail = true },
            ],
            Notes = [.. NotesOf(parts)],
        };
    }

    /// <summary>What every segment says is said once. The rest is named by its segment.</summary>
    private static IEnumerable<Note> NotesOf(List<(string Name, ReserveResult Result)> parts)
    {
        var common = parts.Take(1).SelectMany(part => part.Result.Notes)
            .Where(note => parts.TrueForAll(part => part.Result.Notes.Contains(note))).ToList();
        return common.Concat(parts.SelectMany(part => part.Result.Notes.Except(common).Select(note => note.About(part.Name))));
    }

    /// <summary>What a result without paid amounts is of: the one triangle that was developed, or else a number of claims.</summary>
    private static Measure MeasureWithoutPaid(Basis basis) =>
        basis.Get(CommonAssumptions.Measure) is not Measure.Paid and var measure ? measure : Measure.Reported;

    /// <summary>A segment that could not be fitted, with the same figures as <paramref name="model"/> so that they can be added.</summary>
    private static ReserveResult AtCaseEstimates(ReservingData data, Basis basis, ReserveFigures model, Note cause)
    {
        // In a close of version 0.1.0 by claim-counts, a segment without inceptions stands by accident period.
        var isStoredCounts = basis.IsStored(ViewAssumptions.Origins.Name) && ReserveBasis.MethodOf(basis) is ClaimCountsMethod;
        if (isStoredCounts && cause.ToRefusal().Kind == RefusalCode.NoInception)
            data = data.Through(ClaimView.From(basis.Without(ViewAssumptions.Origins)));

        var paid = model.Paid is null ? null : data.FindTriangle(Measure.Paid, basis);
        var developed = data.FindTriangle(model.Paid is null ? MeasureWithoutPaid(basis) : Measure.Incurred, basis);
        var origins = ((paid ?? developed)?.Origins ?? []).Select((origin, i) =>
        {
            decimal? paidSoFar = paid is null ? null : paid.Latest(i) ?? 0;
            decimal? latest = developed is null ? null : developed.Latest(i) ?? 0;
            var estimate = (double)(latest - paidSoFar ?? 0);
            return new ReserveFigures
            {
                Origin = origin,
                Paid = paidSoFar,
                CaseOutstanding = latest - paidSoFar,
                Latest = model.Latest is null ? null : latest,
                Ultimate = (double)(latest ?? paidSoFar ?? 0),
                Reserve = estimate,
                Rbns = model.Rbns is null ? null : estimate,
                DiscountedReserve = model.DiscountedReserve is null ? null : estimate,
                Mean = model.Mean is null ? null : estimate,
                Ibnr = model.Ibnr is null ? null : 0,
                CaseAtLastAge = model.CaseAtLastAge * 0,
                StandardError = model.StandardError * 0,
                ProcessError = model.ProcessError * 0,
                ParameterError = model.ParameterError * 0,
                OneYearError = model.OneYearError * 0,
            };
        }).ToList();

        var total = ReserveFigures.Sum(origins);
        var months = data is Portfolio ? 1 : (int)TriangleShape.From(basis).DevelopmentGrain;
        return new ReserveResult
        {
            Total = total,
            Origins = origins,
            ExpectedPayments =
                [.. origins.Where(o => o.Reserve != 0).Select(o => new ExpectedPayment(o.OriginKey, months, months, o.Reserve))],
            Distribution = ReserveDistribution.FromMoments(total.Reserve, 0, 0),
            Notes =
            [
                new(
                    NoteCode.AtCaseEstimates,
                    $"Not fitted, so it enters at its case estimates, due at once and with no error. {cause.Wording}"),
            ],
        };
    }
}
