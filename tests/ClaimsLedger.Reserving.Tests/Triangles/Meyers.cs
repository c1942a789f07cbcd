using System.Globalization;
using System.Text.Json.Nodes;
using ClaimsLedger.Testing;

namespace ClaimsLedger.Reserving.Tests;

/// <summary>One of the Schedule P companies of Meyers (2015) at the end of 1997, with what it had paid by the tenth age.</summary>
/// <param name="Incurred">Less bulk reserves.</param>
internal sealed record Company(string Name, Triangle Paid, Triangle Incurred, decimal?[] NetPremium, double Outcome)
{
    public ReserveResult Reserve(string settings, bool incurred = true, bool premium = true) => ReserveAnalysis.Reserve(
        new GivenTriangles(null, incurred ? [Paid, Incurred] : [Paid], premium ? NetPremium : null).ToBook(), Ladder.Basis(settings));
}

internal static class Meyers
{
    private static readonly Lazy<Company[]> All = new(() => [.. Read("comauto", Chosen("comauto")), .. Read("wkcomp", Chosen("wkcomp"))]);

    public static Company[] Hundred
    {
        get
        {
            Checkout.ReferenceData("schedule-p");
            return All.Value;
        }
    }

    /// <param name="forecasts">For each company its forecast outcome, and the probability that was given to the actual one or less.</param>
    /// <returns>In percent: the mean absolute error, the Kolmogorov-Smirnov distance and the share that the 90% interval held.</returns>
    public static (double Error, double Distance, double Held) Score(Func<Company, (double Mean, double Percentile)> forecasts)
    {
        var scored = Hundred.Select(company => (company.Outcome, Forecast: forecasts(company))).ToList();
        var percentiles = scored.Select(one => 100 * one.Forecast.Percentile).Order().ToList();
        return (
            100 * scored.Average(one => Math.Abs(one.Forecast.Mean / one.Outcome - 1)),
            percentiles.Select((percentile, i) => Math.Max(percentile - i, i + 1 - percentile)).Max(),
            percentiles.Count(percentile => percentile is > 5 and < 95));
    }

    public static IEnumerable<Company> Read(string line, IEnumerable<int> codes)
    {
        const int Code = 0, Year = 2, Valuation = 3, Reported = 5, Paid = 6, Bulk = 7, NetPremium = 10;
        var rows = File.ReadLines(Checkout.ReferenceData($"schedule-p/{line}_pos.csv")).Skip(1)
            .Select(row => row.Split(',').Select((cell, at) => at == 1 ? 0 : decimal.Parse(cell, CultureInfo.InvariantCulture)).ToArray())
            .ToLookup(row => row[Code]);
        foreach (var code in codes)
        {
            var years = rows[code].GroupBy(row => row[Year]).ToList();
            Triangle Upper(Measure measure, Func<decimal[], decimal?> cell) =>
                Ladder.Of(measure, [.. years.Select(year => year.Where(row => row[Valuation] <= 1997).Select(cell).ToArray())]);

            yield return new(
                FormattableString.Invariant($"{line} {code}"),
                Upper(Measure.Paid, row => row[Paid]),
                Upper(Measure.Incurred, row => row[Reported] - row[Bulk]),
                [.. years.Select(year => (decimal?)year.First()[NetPremium])],
                (double)years.Sum(year => year.Last()[Paid]));
        }
    }

    private static IEnumerable<int> Chosen(string line) =>
        JsonNode.Parse(File.ReadAllText(Checkout.ReferenceData("schedule-p/meyers-companies.json")))![line]!.AsArray()
            .Select(code => (int)code!);
}
