using System.Globalization;
using System.Text.Json.Nodes;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>A step in premium rates, or in what a claim costs, from a date on.</summary>
/// <param name="Change">0.05 is a rise of 5%.</param>
internal sealed record LevelChange(DateOnly From, double Change)
{
    /// <summary>In months, on the scale of <see cref="YearMonth.Index"/>.</summary>
    public double Time => YearMonth.Of(From).Index + (From.Day - 1.0) / DateTime.DaysInMonth(From.Year, From.Month);

    public static Assumption<IReadOnlyList<LevelChange>> Declare(string name, string description) => Assumption.ListOf(
        new Assumption<LevelChange>(
            name, description, "a year, month or date and a change above -1 and up to 2, such as 2023-07=0.05 for 5%", null!, Read, Write));

    private static JsonNode Write(LevelChange step) => FormattableString.Invariant($"{step.From.ToIso()}={step.Change}");

    private static bool Read(JsonNode given, out LevelChange step)
    {
        step = null!;
        if (Assumption.TextOf(given).Split('=', StringSplitOptions.TrimEntries) is not [var when, var amount])
            return false;
        var day = when.Length switch { 4 => when + "-01-01", 7 => when + "-01", _ => when };
        if (!IsoDate.TryParse(day, out var from)
            || !double.TryParse(amount, NumberStyles.Float, CultureInfo.InvariantCulture, out var change))
        {
            return false;
        }
        step = new(from, change);
        return change is > -1 and <= 2;
    }
}
