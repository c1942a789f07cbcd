using System.Globalization;

namespace ClaimsLedger.Files;

/// <summary>An axis of money with round ticks, from one coordinate of a drawing to another.</summary>
internal sealed class Axis
{
    private const int WantedTicks = 6;

    private readonly double low, high, step, start, end;

    public Axis(IReadOnlyCollection<double> values, double start, double end)
    {
        var (least, most) = (values.DefaultIfEmpty().Min(), values.DefaultIfEmpty().Max());

        // With nothing to span, the axis still needs a length.
        var rough = Math.Max(most - least, Math.Max(1, Math.Abs(most) * 1e-6)) / WantedTicks;
        var magnitude = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        step = magnitude * (rough / magnitude) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
        low = Math.Floor(least / step) * step;
        high = Math.Max(Math.Ceiling(most / step) * step, low + step);
        (this.start, this.end) = (start, end);
    }

    public IEnumerable<double> Ticks => Enumerable.Range(0, (int)Math.Round((high - low) / step) + 1).Select(tick => low + tick * step);

    public double this[double value] => double.Lerp(start, end, (value - low) / (high - low));

    /// <summary>An amount in a few characters: 1.25bn, 43.1m, 950k.</summary>
    public static string Short(double amount)
    {
        var (unit, suffix) = UnitOf(amount);
        var scaled = amount / unit;
        return scaled.ToString(
            Math.Abs(scaled) switch { >= 100 or 0 => "#,##0", >= 10 => "0.0", _ => "0.00" }, CultureInfo.InvariantCulture) + suffix;
    }

    public static string Signed(double change) => (change > 0 ? "+" : "") + Short(change);

    public string Label(double tick)
    {
        var (unit, suffix) = UnitOf(Math.Max(Math.Abs(low), Math.Abs(high)));
        return Math.Abs(tick) < step / 2 ? "0" : (tick / unit).ToString("#,##0.#######", CultureInfo.InvariantCulture) + suffix;
    }

    private static (double Unit, string Suffix) UnitOf(double amount) =>
        Math.Abs(amount) switch { >= 1e9 => (1e9, "bn"), >= 1e6 => (1e6, "m"), >= 1e3 => (1e3, "k"), _ => (1, "") };
}
