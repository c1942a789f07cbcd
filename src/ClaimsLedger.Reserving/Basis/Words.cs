using System.Globalization;

namespace ClaimsLedger.Reserving;

/// <summary>Figures as a sentence gives them, the same in every culture.</summary>
internal static class Words
{
    public static string Whole(double amount) => (Math.Round(amount) + 0.0).ToString("#,0", CultureInfo.InvariantCulture);

    /// <summary>The size of a share, without its sign.</summary>
    public static string Percent(double share) =>
        (100 * Math.Abs(share)).ToString(Math.Abs(share) < 0.0995 ? "0.0" : "0", CultureInfo.InvariantCulture) + "%";

    /// <summary>What something does to a reserve that already holds it.</summary>
    public static string Effect(double effect, double reserve) =>
        $"{(effect < 0 ? "lowers" : "raises")} the reserve by {Whole(Math.Abs(effect))}"
        + (reserve - effect > 0 ? $" ({Percent(effect / (reserve - effect))})" : "");
}
