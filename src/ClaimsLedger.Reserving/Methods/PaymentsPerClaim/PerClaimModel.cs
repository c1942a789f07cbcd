using System.Text.Json.Nodes;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>Takes a forecast cell by cell, in the money of the latest diagonal.</summary>
/// <param name="variance">Of the payments about <paramref name="mean"/>, over the dispersion.</param>
internal delegate void CellForecast(int origin, int age, double mean, double variance);

/// <summary>Sends its forecast of every future cell to <paramref name="cell"/>.</summary>
/// <param name="random">If it is given, the numbers of claims are drawn, and not just expected.</param>
internal delegate void PaymentForecast(CellForecast cell, SeededRandom? random);

/// <summary>What PPCI and PPCF share: a triangle of payments, the numbers of claims that explain it, and inflation.</summary>
internal abstract class PerClaimModel
{
    /// <exception cref="RefusalException">A triangle is lacking, shows no development, or cannot be developed.</exception>
    protected PerClaimModel(ReservingData data, Basis basis)
    {
        var paid = data.GetTriangle(Measure.Paid, basis);
        var reported = data.GetTriangle(Measure.Reported, basis);
        Paid = CellsOf(paid);
        Reporting = new ReportingModel(CellsOf(reported).Triangle);
        Inflation = new ClaimsInflation(paid, basis);
        if (Paid.Ages < 2 && Paid.Where((_, _, amount) => amount != 0).Count + Reporting.Forecast.Sum(row => row[^1]) > 0)
        {
            throw new RefusalException(
                RefusalCode.NoDevelopment, "The triangles have one age, so they show no development. Use a shorter [[grain]].");
        }
    }

    public DevelopmentCells Paid { get; }

    public ReportingModel Reporting { get; }

    public ClaimsInflation Inflation { get; }

    /// <summary>Null where nothing has been paid that a log link could fit.</summary>
    public abstract PaymentRegression? Regression { get; }

    public abstract PaymentForecast Estimate { get; }

    /// <summary>The forecast from the estimates that another set of triangles would have given. Null if they do not converge.</summary>
    public abstract PaymentForecast? Resample(SeededRandom random);

    /// <summary>The figures that only this model has.</summary>
    public abstract JsonObject Parameters();

    public abstract IEnumerable<Exhibit> Workings();

    public abstract IEnumerable<Note> Notes();

    /// <summary>Taylor and Xu's N: an origin's ultimate number of claims.</summary>
    public double ClaimsIncurred(int origin) => Reporting.Forecast[origin][^1];

    /// <summary>What a missing cell has left overdue falls in the next period.</summary>
    public int MonthsAhead(int origin, int age) => Math.Max(1, age - (Paid.Triangle.Values[origin].Count - 1)) * Paid.Triangle.StepMonths;

    /// <exception cref="RefusalException">The triangle has no value.</exception>
    protected static DevelopmentCells CellsOf(Triangle triangle) => triangle.Values.Any(row => row.Any(cell => cell is not null))
        ? new DevelopmentCells(triangle)
        : throw new RefusalException(RefusalCode.EmptyTriangle, $"The {triangle.Measure.Name()} triangle has no cell with a value.");
}
