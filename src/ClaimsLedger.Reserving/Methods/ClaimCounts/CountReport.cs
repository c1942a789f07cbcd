using System.Text.Json.Nodes;

namespace ClaimsLedger.Reserving;

/// <summary>What the model of claim counts fitted, and what a reader should know before trusting it.</summary>
internal sealed class CountReport(CountEstimate counts, ClaimCost? cost, Basis basis)
{
    private const double TellingProbability = 0.01;
    private const int FewClaims = 10;
    private const double UnlikeRatio = 1.5;

    private readonly Forces? forces = counts.Fit?.Forces;

    public JsonObject Parameters() => ResultJson.ToObject(new
    {
        ReportingRate = forces?.Reporting,
        SettlementRate = forces?.Settlement,
        VoidRate = forces?.Void,
        StartingReportingRate = counts.Fit?.Start.Reporting,
        StartingSettlementRate = counts.Fit?.Start.Settlement,
        SumOfSquares = counts.Fit?.SumOfSquares(counts.Fit.Forces),
        CostModel = cost?.Model ?? CostModel.None,
        AverageCost = cost?.Mean,
        UltimateClaims = counts.Origins.Sum(origin => origin.Ultimate),
        Origins = counts.Origins.Select(origin => new
        {
            Origin = origin.Label,
            origin.Latest.Reported,
            origin.Latest.Open,
            origin.Unreported,
            UltimateClaims = origin.Ultimate,
            UltimateSettled = origin.Ultimate * counts.SettledShare,
            StandardDeviation = Deviation(origin),
        }),
    });

    public IEnumerable<Exhibit> Workings()
    {
        if (counts.Fit is not { } fit)
            yield break;
        (string State, double Force, double Wait)[] moves =
        [
            ("reported", fit.Forces.Reporting, 1 / fit.Forces.Reporting),
            ("settled", fit.Forces.Settlement, 1 / fit.Forces.Finalisation),
            ("void", fit.Forces.Void, 1 / fit.Forces.Finalisation),
        ];
        yield return Exhibit.Of(
            "Forces",
            Array.FindAll(moves, move => move.Force > 0),
            ("to", CellKind.Text, move => move.State),
            ("yearlyForce", CellKind.Number, move => move.Force),
            ("meanWaitInMonths", CellKind.Number, move => 12 * move.Wait));
        yield return Exhibit.Of(
            "Numbers of claims",
            counts.Origins,
            ("origin", CellKind.Text, origin => origin.Label),
            ("finalised", CellKind.Count, origin => origin.Latest.Finalised),
            ("open", CellKind.Count, origin => origin.Latest.Open),
            ("unreported", CellKind.Number, origin => origin.Unreported),
            ("ultimate", CellKind.Number, origin => origin.Ultimate),
            ("standardDeviation", CellKind.Number, origin => Deviation(origin)));

        var (profile, oldest) = (counts.Timing.Profile(0, fit.Forces), counts.Origins[0]);
        yield return Exhibit.Of(
            $"Expected and actual development of origin {oldest.Label}",
            [.. counts.History[0].Select(actual => (Actual: actual, Expected: oldest.Ultimate * profile.At(actual.Years)))],
            ("age", CellKind.Count, row => Math.Ceiling(Math.Round(12 * row.Actual.Years, 6))),
            ("expectedUnreported", CellKind.Number, row => row.Expected.Unreported),
            ("expectedOpen", CellKind.Number, row => row.Expected.Open),
            ("open", CellKind.Count, row => row.Actual.Open),
            ("expectedFinalised", CellKind.Number, row => row.Expected.Finalised),
            ("finalised", CellKind.Count, row => row.Actual.Finalised)) with
        { IsDetail = true };
    }

    public IEnumerable<Note> Notes() => [.. OfMeaning(), .. counts.History.Notes(), .. counts.Timing.Notes(), .. OfFit()];

    private static double? Deviation(OriginCounts origin) => origin.Posterior is { } posterior ? Math.Sqrt(posterior.Variance) : null;

    private IEnumerable<Note> OfMeaning()
    {
        var history = counts.History;
        if (cost is null)
        {
            yield return new(
                NoteCode.InClaims,
                "The figures are numbers of claims. The reserve is those not yet reported, and the flows are their reports.");
        }

        if (cost?.SlowOverQuick is > UnlikeRatio and var ratio)
        {
            yield return new(
                NoteCode.UnlikeClaims,
                FormattableString.Invariant($"The slower half of settled claims cost {ratio:0.0} times the rest. ")
                + "One average cost is then likely to understate the open claims, and the standard error does not allow for that.");
        }

        if (counts.Fit is null)
            yield return new(NoteCode.NothingToDevelop, "No claim is reported, so the ultimate is zero.");
        if (basis.Get(ViewAssumptions.Origins) == OriginBasis.Underwriting)
        {
            yield return new(NoteCode.UnexpiredRisk, "The ultimates include losses yet to occur on the policies that have incepted.");
        }
        else if (12 * history.YearsAtValuation(history.Origins - 1) < (int)history.Reported.Shape.Grain - 1e-6)
        {
            yield return new(
                NoteCode.PartOrigin,
                $"Origin {counts.Origins[^1].Label} is not over. Its ultimate is for the losses up to the valuation.");
        }
    }

    private IEnumerable<Note> OfFit()
    {
        if (forces?.Settlement <= 10 * Forces.Weakest && !basis.Has(ClaimCountAssumptions.SettlementRate))
        {
            yield return new(
                NoteCode.NoSettlementRate, "Hardly a claim has been settled, so the timing is a guess. Give [[settlementRate]].");
        }

        var bayes = basis.Get(ClaimCountAssumptions.Fit) == CountFit.Bayes;
        if (bayes && basis.Get(ClaimCountAssumptions.Updating) == PosteriorUpdating.Chained)
        {
            yield return new(
                NoteCode.ChainedUpdating, "Chained updating counts each claim again at every age, so the errors are too small.");
        }

        if (Origins(origin => origin.Unreported < -1e-6) is { } below)
        {
            var treatment = cost is null ? "" : " The amounts take it as the number reported.";
            yield return new(
                NoteCode.UltimateBelowReported,
                $"Least squares puts the ultimate below the number reported for origin {below}.{treatment}");
        }

        if (Origins(origin => origin.Posterior?.AtPriorBound > TellingProbability) is { } bound)
            yield return new(NoteCode.PriorBinds, $"[[priorMin]] or [[priorMax]] cuts off the posterior of origin {bound}.");
        if (Origins(origin => origin is { Posterior: not null, Latest.Reported: < FewClaims, Unreported: >= 1 }) is { } thin)
            yield return new(NoteCode.ThinData, $"So few claims are reported for origin {thin} that the ultimate leans on the prior.");
    }

    private string? Origins(Func<OriginCounts, bool> test) =>
        counts.Origins.Where(test).ToList() is [_, ..] found ? Note.List(found, origin => origin.Label) : null;
}
