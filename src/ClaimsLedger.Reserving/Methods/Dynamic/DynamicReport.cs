using System.Text.Json.Nodes;

namespace ClaimsLedger.Reserving;

/// <summary>What the dynamic model fitted, and what a reader should know before trusting it.</summary>
internal sealed class DynamicReport(DynamicModel model, Basis basis, ReserveResult gross, ReserveResult? net)
{
    private const int FewSteps = 200;

    private readonly double tailShape = model.Estimate.WhileOpen.TailShape;
    private readonly List<FittedModel> models =
    [
        new(model.Arrivals.Estimate.Model.Name, model.Experience.Positions.Count, model.Arrivals.Estimate.Table(dispersion: null)),
        .. model.Regressions.Select(fit => new FittedModel(fit.Name, fit.Observations, fit.Coefficients))
            .Where(fit => fit.Coefficients.Count > 0),
    ];

    public JsonObject Parameters(ReserveResult shown) => ResultJson.ToObject(new
    {
        Period = model.Experience.Periods.Grain,
        Claims = model.Experience.Positions.Count,
        UnreportedClaims = basis.Get(ViewAssumptions.Origins) == OriginBasis.Report ? 0 : model.Arrivals.ExpectedUnreported,
        LargeThreshold = model.Tail.Count > 0 ? model.Threshold : (double?)null,
        LargeRises = model.Tail.Count,
        ParetoShape = model.Tail.Count > 0 ? tailShape : (double?)null,
        SimulationError = shown.Total.StandardError / Math.Sqrt(basis.Get(CommonAssumptions.Simulations)),
        Gross = net is null ? null : WithQuantiles(gross),
        Net = net is null ? null : WithQuantiles(net),
        Models = models,
    });

    public IEnumerable<Exhibit> Workings()
    {
        if (net is not null)
        {
            yield return Exhibit.Of(
                "Gross and net of reinsurance",
                [.. gross.Origins.Append(gross.Total).Zip(net.Origins.Append(net.Total), (g, n) => (Gross: g, Net: n))],
                ("origin", CellKind.Text, row => row.Gross.Origin ?? "total"),
                ("grossReserve", CellKind.Money, row => row.Gross.Reserve),
                ("cededReserve", CellKind.Money, row => row.Gross.Reserve - row.Net.Reserve),
                ("netRbns", CellKind.Money, row => row.Net.Rbns),
                ("netIbnr", CellKind.Money, row => row.Net.Ibnr),
                ("netReserve", CellKind.Money, row => row.Net.Reserve),
                ("netStandardError", CellKind.Money, row => row.Net.StandardError)) with
            { EndsInTotal = true };
        }

        yield return Exhibit.Of(
            "Coefficients",
            [.. models.SelectMany(fit => fit.Coefficients, (fit, coefficient) => (Fit: fit, Coefficient: coefficient))],
            ("model", CellKind.Text, row => row.Fit.Name),
            ("observations", CellKind.Count, row => row.Fit.Observations),
            ("term", CellKind.Text, row => row.Coefficient.Term),
            ("estimate", CellKind.Number, row => row.Coefficient.Estimate)) with
        { IsDetail = true };
    }

    public IEnumerable<Note> Notes(int unconverged)
    {
        var experience = model.Experience;
        var period = experience.Periods.Grain;
        if (basis.Get(ViewAssumptions.Net))
            yield return new Note(NoteCode.NetOfReinsurance, "Every amount, paid and case estimates included, is net of the reinsurance.");
        if (period != TriangleShape.From(basis).DevelopmentGrain)
            yield return new Note(NoteCode.ShorterPeriod, $"The history is short, so claims are followed by the {period.Name()}.");
        if (experience.OpenSteps.Count < FewSteps)
        {
            yield return Note.Of(
                NoteCode.ThinData,
                $"Open claims have been followed through only {experience.OpenSteps.Count} periods in all, so the reserve is rough.");
        }

        if (experience.Positions.TrueForAll(claim => claim.Mark.LossPeriod > 0))
        {
            yield return new Note(
                NoteCode.NoRecentClaims,
                $"No loss of the latest {period.Name()} is reported yet, so none is expected. Add to the reserve if there was exposure.");
        }

        var oldest = experience.Positions.FindAll(claim => claim.Age == model.OldestAge);
        if (oldest.Count(claim => claim.ClosedFor is null) is > 0 and var open && basis.Get(CommonAssumptions.DevelopBeyond) == 0)
        {
            yield return Note.Of(
                NoteCode.NoTail,
                $"{open} of the {oldest.Count} oldest claims are open, and none develops past that age. [[developBeyond]] adds a tail.");
        }

        if (model.Tail.Count == 0)
        {
            yield return new Note(
                NoteCode.NoParetoTail, "Too few rises are large for a Pareto tail, so all are gamma. Large claims may be understated.");
        }

        if (tailShape >= ParetoTail.InfiniteVariance)
        {
            yield return Note.Of(
                NoteCode.HeavyTail,
                $"The Pareto shape is {tailShape:0.00}, so the gross variance is infinite: go by the quantiles, not the standard error.");
        }

        if (experience.Steps.Sum(step => Math.Min(0, Math.Max(step.Incurred, 0) + step.Change)) is < 0 and var belowZero)
        {
            yield return Note.Of(
                NoteCode.NegativeIncurred,
                $"Recoveries of {-belowZero:0.##} took claims below nothing incurred. The model expects no more of those.");
        }

        if (unconverged > 0)
        {
            yield return Note.Of(
                NoteCode.NotConverged, $"{unconverged} refits did not converge, and those simulations use the fit to all the claims.");
        }

        foreach (var note in experience.Groups.Notes())
            yield return note;
    }

    private ReserveFigures WithQuantiles(ReserveResult result) =>
        result.Total with { Quantiles = result.Distribution!.Quantiles(basis.Get(CommonAssumptions.Quantiles)) };

    private sealed record FittedModel(string Name, int Observations, IReadOnlyList<GlmCoefficient> Coefficients);
}
