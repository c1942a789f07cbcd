using System.Globalization;
using System.Text.Json.Nodes;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The assumptions that several analyses and methods share.</summary>
internal static class CommonAssumptions
{
    public static Assumption<Grain> Grain { get; } =
        Assumption.Choice("grain", "The length of an origin period", Claims.Grain.Year);

    public static Assumption<Grain?> DevelopmentGrain { get; } = Assumption.Optional(
        Assumption.Choice("developmentGrain", "The length of a development period, if shorter than the grain", Claims.Grain.Year));

    public static Assumption<int> YearEnd { get; } = new(
        "yearEnd", "The last month of the financial year", "a month's number or English name", 12, ReadMonth, month => month);

    public static Assumption<Measure> Measure { get; } =
        Assumption.Choice("measure", "The triangle to develop (paid, or else the one given)", Reserving.Measure.Paid);

    public static Assumption<bool> Pooled { get; } = Assumption.Switch("pooled", "Fit all segments as one");

    public static Assumption<int> DevelopBeyond { get; } =
        Assumption.WholeNumber("developBeyond", "Periods past the oldest age seen in which claims go on developing", 0, 0, 600);

    public static Assumption<int> Simulations { get; } =
        Assumption.WholeNumber("simulations", "The number of simulations", 1_000, 2, 10_000_000);

    public static Assumption<int> Seed { get; } = Assumption.WholeNumber("seed", "The seed of the simulations", 1, 0, int.MaxValue);

    public static Assumption<IReadOnlyList<double>> Quantiles { get; } = Assumption.ListOf(
        Assumption.Number("quantiles", "The probabilities at which to give the reserve", 0.5, 0.00001, 0.99999),
        0.005, 0.05, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99, 0.995);

    private static bool ReadMonth(JsonNode given, out int month)
    {
        var text = Assumption.TextOf(given);
        if (int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out month))
            return month is >= 1 and <= 12;
        var names = DateTimeFormatInfo.InvariantInfo.MonthNames;
        month = 1 + Array.FindIndex(names, name => name.StartsWith(text, StringComparison.OrdinalIgnoreCase));
        return month > 0 && text.Length >= 3;
    }
}
