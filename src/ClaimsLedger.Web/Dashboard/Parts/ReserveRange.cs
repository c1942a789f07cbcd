using System.Globalization;

namespace ClaimsLedger.Web;

/// <summary>Two of a result's quantiles: the 5% and the 95% where its basis asks for them, and else the outermost.</summary>
internal sealed record ReserveRange(double Low, double High, string Label)
{
    public static ReserveRange? Of(IReadOnlyDictionary<string, double>? quantiles)
    {
        if (quantiles is not { Count: > 1 })
            return null;
        var (low, high) = quantiles.ContainsKey("0.05") && quantiles.ContainsKey("0.95")
            ? ("0.05", "0.95")
            : (quantiles.Keys.MinBy(Probability)!, quantiles.Keys.MaxBy(Probability)!);
        return new(
            quantiles[low], quantiles[high], FormattableString.Invariant($"{Probability(low):0.###%} to {Probability(high):0.###%}"));
    }

    private static double Probability(string key) => double.Parse(key, CultureInfo.InvariantCulture);
}
