using System.Text.Json.Nodes;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>Payments per claim incurred: a cell pays the origin's number of claims times a level for the age, inflated.</summary>
internal sealed class PpciModel : PerClaimModel
{
    private readonly ILookup<int, PaymentCell> cellsOfAge;

    // The ages at which more was paid than recovered, which are all that a log link can reach. Their terms come first.
    private readonly List<int> payingAges;

    // For each of the other ages, the claims that its average is over, deflated.
    private readonly double[] otherClaims;
    private readonly double[] levels;

    /// <exception cref="RefusalException">The model cannot be fitted; the message says what is lacking.</exception>
    public PpciModel(ReservingData data, Basis basis)
        : base(data, basis)
    {
        cellsOfAge = Paid.Where((origin, age, _) => Paid.Increment(origin, age) is not null && ClaimsIncurred(origin) > 0)
            .Select(at => new PaymentCell(at.Origin, at.Age, Paid.Increment(at.Origin, at.Age)!.Value, ClaimsIncurred(at.Origin)))
            .ToLookup(cell => cell.Age);
        payingAges = [.. cellsOfAge.Where(cells => IsPaying([.. cells])).Select(cells => cells.Key).Order()];
        if (payingAges.Count > 0)
        {
            List<PaymentCell> cells = [.. payingAges.SelectMany(age => cellsOfAge[age])];
            var terms = new DesignBuilder<PaymentCell>(cells, intercept: false)
                .Factor("age", payingAges.Select(AgeLabel), cell => payingAges.BinarySearch(cell.Age));
            Regression = new PaymentRegression("payments per claim incurred", cells, terms, Inflation);
        }
        else if (cellsOfAge.Count == 0 && Paid.Where((_, _, paid) => paid != 0) is [_, ..] paid)
        {
            throw new RefusalException(RefusalCode.NoCounts, $"No payment can be set against a reported claim: {Paid.Name(paid)}.");
        }

        otherClaims = new double[Paid.Ages];
        levels = new double[Paid.Ages];
        foreach (var cells in cellsOfAge.Where(cells => !payingAges.Contains(cells.Key)))
        {
            otherClaims[cells.Key] = cells.Sum(cell => cell.Claims * Inflation.PastIndex(Regression?.Fit, cell.Origin, cell.Age));
            levels[cells.Key] = cells.Sum(cell => cell.Paid) / otherClaims[cells.Key];
        }

        SetFittedLevels(levels, Regression?.Fit.Coefficients ?? []);
    }

    public override PaymentRegression? Regression { get; }

    public override PaymentForecast Estimate => (cell, _) => Forecast(Reporting.Forecast, levels, cell);

    public override PaymentForecast? Resample(SeededRandom random)
    {
        var response = Regression!.DrawResponse(random);
        if (Regression.Refit(response, StartFor(response)) is not { } coefficients)
            return null;

        var drawn = new double[levels.Length];
        for (var age = 0; age < drawn.Length; age++)
        {
            if (otherClaims[age] > 0)
            {
                drawn[age] =
                    random.Amount(levels[age], Regression.Dispersion.GetValueOrDefault() * Math.Abs(levels[age]) / otherClaims[age]);
            }
        }

        SetFittedLevels(drawn, coefficients);
        var growth = Reporting.DrawGrowth(random);
        return (cell, process) => Forecast(Reporting.Project(growth, process), drawn, cell);
    }

    public override JsonObject Parameters() =>
        ResultJson.ToObject(new { Ages = levels.Select((level, age) => new { Age = Paid.Triangle.Ages[age], PaymentPerClaim = level }) });

    public override IEnumerable<Exhibit> Workings()
    {
        yield return Exhibit.Of(
            "Payments per claim incurred, in the money of the latest diagonal",
            [.. Enumerable.Range(0, levels.Length)],
            ("age", CellKind.Count, age => Paid.Triangle.Ages[age]),
            ("paymentPerClaim", CellKind.Number, age => levels[age])) with
        { IsDetail = true };
    }

    public override IEnumerable<Note> Notes()
    {
        var ages = Enumerable.Range(0, levels.Length).ToList();
        if (ages.FindAll(age => levels[age] < 0) is [_, ..] recovering)
        {
            yield return new(
                NoteCode.NegativeAge,
                $"Recoveries outweigh payments at age {Note.List(recovering, AgeLabel)}, so the forecast there is their average.");
        }

        if (ages.FindAll(age => age > 0 && cellsOfAge.Count > 0 && !cellsOfAge.Contains(age)) is [_, ..] unseen)
        {
            yield return new(
                NoteCode.UnobservedAge,
                $"No origin with claims shows its payments at age {Note.List(unseen, AgeLabel)}, so none are forecast.");
        }
    }

    // Amounts that cancel exactly as decimals can leave a rounding error as doubles.
    private static bool IsPaying(List<PaymentCell> cells) => cells.Sum(cell => cell.Paid) > 1e-9 * cells.Sum(cell => Math.Abs(cell.Paid));

    private string AgeLabel(int age) => FormattableString.Invariant($"{Paid.Triangle.Ages[age]}");

    private void SetFittedLevels(double[] byAge, double[] coefficients)
    {
        foreach (var (term, age) in payingAges.Index())
            byAge[age] = GlmFamily.Poisson.Mean(coefficients[term]);
    }

    // At the fitted inflation each level is a ratio of sums. A late age's can be far from the fitted one, and slow to reach by steps.
    private double[] StartFor(double[] response)
    {
        var start = Regression!.Fit.Coefficients.ToArray();
        var row = 0;
        foreach (var (term, age) in payingAges.Index())
        {
            double drawn = 0, fitted = 0;
            for (; row < response.Length && Regression.Cells[row].Age == age; row++)
            {
                drawn += Regression.Fit.Weights[row] * response[row];
                fitted += Regression.Fit.Weights[row] * Regression.Means[row];
            }

            start[term] += Math.Log(Math.Max(drawn / fitted, 1e-12));
        }

        return start;
    }

    private void Forecast(double[][] reported, double[] byAge, CellForecast cell)
    {
        for (var origin = 0; origin < Paid.Origins; origin++)
        {
            for (var age = Paid.LatestAge(origin) + 1; age < byAge.Length; age++)
                cell(origin, age, reported[origin][^1] * byAge[age], reported[origin][^1] * Math.Abs(byAge[age]));
        }
    }
}
