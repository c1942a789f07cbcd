using System.Globalization;
using System.Text.Json.Nodes;

namespace ClaimsLedger.Reserving;

/// <summary>A given factor, a curve, or with neither the best of the curves.</summary>
internal sealed record TailChoice(double? Factor, TailCurve? Curve)
{
    public static TailChoice None { get; } = new(1, null);

    public static TailChoice Best { get; } = new(null, null);

    public static Assumption<TailChoice?> Declare(string name, string description, TailChoice? fallback) => new(
        name, description, "none, a factor above 0 and up to 100, exponential, sherman, weibull, power or best", fallback, Read, Write);

    private static JsonNode? Write(TailChoice? choice) => choice switch
    {
        null => null,
        { Factor: 1 } => "none",
        { Factor: { } factor } => factor,
        _ => choice.Curve?.Name() ?? "best",
    };

    private static bool Read(JsonNode given, out TailChoice? choice)
    {
        var text = Assumption.TextOf(given).ToLowerInvariant();
        choice = text switch
        {
            "none" => None,
            "best" => Best,
            "inverse-power" => new(null, TailCurve.Sherman),
            _ when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var factor) =>
                factor is > 0 and <= 100 ? new(factor, null) : null,
            _ => Enum.GetValues<TailCurve>().Where(curve => curve.Name() == text).Select(curve => new TailChoice(null, curve))
                .FirstOrDefault(),
        };
        return choice is not null;
    }
}

/// <summary>The actuary's choices for the development past a triangle's last age.</summary>
/// <param name="Periods">The development periods for which a curve is carried on.</param>
/// <param name="FromAge">The first age, in months, whose factor a curve is fitted to.</param>
/// <param name="ToAge">The last such age.</param>
internal sealed record TailRules(TailChoice Choice, int Periods = 100, int? FromAge = null, int? ToAge = null)
{
    public static readonly Assumption<TailChoice?> Tail = TailChoice.Declare(
        "tail", "Development past the last age: a factor, exponential, sherman, weibull, power or best", TailChoice.None)
        .InPlaceOf("tails");

    private static readonly Assumption<int> Horizon =
        Assumption.WholeNumber("tailPeriods", "The development periods that a fitted tail runs for", 100, 1, 2_400);

    private static readonly Assumption<int?> First =
        Assumption.Optional(Assumption.WholeNumber("tailFrom", "The first age, in months, that a tail is fitted to", 0, 1, 12_000));

    private static readonly Assumption<int?> Last =
        Assumption.Optional(Assumption.WholeNumber("tailTo", "The last age, in months, that a tail is fitted to", 0, 1, 12_000));

    public static IReadOnlyList<Assumption> Assumptions { get; } = [Tail, Horizon, First, Last, ChosenTail.Assumption];

    public static TailRules From(Basis basis) => new(basis.Get(Tail)!, basis.Get(Horizon), basis.Get(First), basis.Get(Last));
}
