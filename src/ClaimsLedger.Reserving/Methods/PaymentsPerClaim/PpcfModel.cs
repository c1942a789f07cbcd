using System.Text.Json.Nodes;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// Payments per claim finalised: a cell's payments are its finalisations, times a cost that depends on operational time,
/// inflated. Operational time is the share of an origin's claims that is finalised, so a change of pace does not mislead it.
/// </summary>
internal sealed class PpcfModel : PerClaimModel
{
    private const double FewClaims = 0.5;

    // A misfit is worth a note if it is both this large and more than chance would give in cells of full weight.
    private const double MisfitRatio = 1.25;
    private const double MisfitDeviations = 2;

    private readonly FinalisationModel finalisation;
    private readonly FinalisedPayments payments;
    private readonly int lastAge;

    /// <exception cref="RefusalException">The model cannot be fitted; the message says what is lacking.</exception>
    public PpcfModel(ReservingData data, Basis basis)
        : base(data, basis)
    {
        finalisation = new FinalisationModel(Reporting.Cells, CellsOf(data.GetTriangle(Measure.Finalised, basis)));
        payments = new FinalisedPayments(Paid, finalisation.Cells, ClaimsIncurred, basis.Get(LateOperationalTime));
        lastAge = Paid.Ages - 1 + basis.Get(CommonAssumptions.DevelopBeyond);
        if (payments.Cells.Count == 0 && Paid.Where((origin, _, paid) => paid != 0 || ClaimsIncurred(origin) > 0).Count > 0)
        {
            throw new RefusalException(
                RefusalCode.NoFinalisations, "No cell has both its payments and a finalised claim, so there is no cost per claim.");
        }

        if (payments.Cells.All(cell => cell.Paid == 0))
            return;

        var terms = new DesignBuilder<PaymentCell>(payments.Cells)
            .Numeric("operational time", payments.OperationalTime)
            .Numeric("operational time squared", cell => Math.Pow(payments.OperationalTime(cell), 2));
        Regression = new PaymentRegression("payments per claim finalised", payments.Cells, terms, Inflation);
    }

    public static Assumption<double> LateOperationalTime { get; } = Assumption.Number(
        "lateOperationalTime", "The operational time from which payments per claim finalised get less weight", 0.92, 0, 1);

    public override PaymentRegression? Regression { get; }

    public override PaymentForecast Estimate =>
        (cell, _) => Forecast(Reporting.Forecast, finalisation.Probabilities, Regression?.Fit.Coefficients, cell, random: null);

    public override PaymentForecast? Resample(SeededRandom random)
    {
        if (Regression!.Refit(Regression.DrawResponse(random), Regression.Fit.Coefficients) is not { } coefficients)
            return null;
        var (growth, probabilities) = (Reporting.DrawGrowth(random), finalisation.DrawProbabilities(random));
        return (cell, process) => Forecast(Reporting.Project(growth, process), probabilities, coefficients, cell, process);
    }

    public override JsonObject Parameters() => ResultJson.ToObject(new
    {
        FinalisationDispersion = finalisation.Dispersion,
        Ages = finalisation.Probabilities.Select((p, age) => new { Age = Paid.Triangle.Ages[age], FinalisationProbability = p }),
        ClaimsLeftOpen = ClaimsLeftOpen(),
    });

    public override IEnumerable<Exhibit> Workings()
    {
        var (finalised, ages) = (finalisation.Cells, Paid.Triangle.Ages);
        yield return Exhibit.Of(
            "Finalisation",
            [.. Enumerable.Range(0, ages.Count)],
            ("age", CellKind.Count, age => ages[age]),
            ("probability", CellKind.Number, age => finalisation.Probabilities[age])) with
        { IsDetail = true };
        yield return new Exhibit(
            "Operational time",
            [new("origin", CellKind.Text), .. ages.Select(age => new Column(FormattableString.Invariant($"{age}"), CellKind.Number))],
            [.. Paid.Triangle.Origins.Select((label, origin) => (object?[])[label, .. Times(origin)])])
        { IsDetail = true };

        IEnumerable<object?> Times(int origin) => Enumerable.Range(0, finalised.LatestAge(origin) + 1)
            .Select(age => ClaimsIncurred(origin) > 0 ? (object?)(finalised[origin, age] / ClaimsIncurred(origin)) : null);
    }

    public override IEnumerable<Note> Notes()
    {
        var checks = CountChecks.OfFinalised(Reporting.Cells, finalisation.Cells);
        foreach (var note in checks.Concat(finalisation.Notes).Concat(payments.Notes()))
            yield return note;
        if (LateMisfit() is { } misfit)
            yield return misfit;
        if (ClaimsLeftOpen() is >= FewClaims and var open)
        {
            yield return Note.Of(
                NoteCode.NoTail,
                $"{open:0} claims are still open when the forecast ends, and have no reserve. [[developBeyond]] finalises more of them.");
        }
    }

    /// <summary>The late cells have so little weight that the curve need not pass near them, yet it prices every last claim.</summary>
    private Note? LateMisfit()
    {
        if (Regression is not { Dispersion: { } dispersion } regression)
            return null;
        var late = regression.Cells.Index().Where(row => row.Item.Credibility < 1).ToList();
        var (paid, fitted) = (late.Sum(row => row.Item.Paid), late.Sum(row => row.Item.Claims * regression.Means[row.Index]));
        if (Math.Max(paid, fitted) <= MisfitRatio * Math.Min(paid, fitted)
            || Math.Abs(paid - fitted) <= MisfitDeviations * Math.Sqrt(dispersion * fitted))
        {
            return null;
        }

        return new(
            NoteCode.LateMisfit,
            FormattableString.Invariant($"The last claims to be finalised have cost {paid:N0}, where the model fits {fitted:N0}. ")
            + $"So the reserve is likely to be too {(fitted < paid ? "low" : "high")}. [[lateOperationalTime]] 1 gives them full weight.");
    }

    private double ClaimsLeftOpen() => Forecast(Reporting.Forecast, finalisation.Probabilities, null, (_, _, _, _) => { }, random: null);

    /// <summary>Taylor and Xu's forecast algorithm. Past the last age, the probability of finalisation stays as it was.</summary>
    /// <returns>The claims that are not finalised by the end.</returns>
    private double Forecast(double[][] reported, double[] probabilities, double[]? coefficients, CellForecast cell, SeededRandom? random)
    {
        var leftOpen = 0.0;
        for (var origin = 0; origin < Paid.Origins; origin++)
        {
            var claims = reported[origin][^1];
            if (claims <= 0)
                continue;

            // Where the latest cell of one triangle is missing, the other's known cells stand in for a forecast.
            var (paidTo, knownTo) = (Paid.LatestAge(origin), finalisation.Cells.LatestAge(origin));
            var from = Math.Min(paidTo, knownTo);
            var finalised = Enumerable.Range(0, from + 1).Select(age => finalisation.Cells[origin, age])
                .LastOrDefault(f => f is not null) ?? 0;
            for (var age = from + 1; age <= lastAge; age++)
            {
                var column = Math.Min(age, Paid.Ages - 1);
                var count = finalisation.Cells[origin, age] is { } known
                    ? Math.Max(0, known - finalised)
                    : finalisation.Finalise(reported[origin][column] - finalised, probabilities[column], random);
                var time = Math.Clamp((finalised + count / 2) / claims, 0, 1);
                finalised += count;
                if (age > paidTo && count > 0 && coefficients is [var level, var slope, var curve, ..])
                {
                    var mean = count * GlmFamily.Poisson.Mean(level + slope * time + curve * time * time);
                    cell(origin, age, mean, mean / payments.Credibility(time));
                }
            }

            leftOpen += Math.Max(0, claims - finalised);
        }

        return leftOpen;
    }
}
