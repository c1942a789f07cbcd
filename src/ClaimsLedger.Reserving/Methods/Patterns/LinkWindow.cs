using System.Globalization;
using System.Text.Json.Nodes;

namespace ClaimsLedger.Reserving;

/// <summary>How many of the latest link ratios are averaged: one number for every age, numbers for some ages, or both.</summary>
internal sealed record LinkWindow(int? AtOtherAges, IReadOnlyList<(int Age, int Count)> ByAge)
{
    private const int Longest = 10_000;

    public static Assumption<LinkWindow?> Assumption { get; } = new(
        "lastPeriods",
        "Average only this many of the latest link ratios: N, or for some ages AGE=N",
        "a whole number from 1 to 10000, or a list with such numbers for ages in months, as in 5,12=3",
        null,
        Read,
        window => window?.ToJson());

    /// <summary>Null where all are averaged.</summary>
    public int? At(int age) => ByAge.Where(own => own.Age == age).Select(own => (int?)own.Count).LastOrDefault() ?? AtOtherAges;

    private static bool Read(JsonNode given, out LinkWindow? window)
    {
        static int Whole(string text) =>
            int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var number) ? number : 0;

        var items = Reserving.Assumption.TextOf(given).Split(',').Select(item => Array.ConvertAll(item.Split('='), Whole)).ToList();
        var plain = items.FindAll(item => item.Length == 1);
        window = new(plain.FirstOrDefault()?[0], [.. items.Where(item => item.Length == 2).Select(item => (item[0], item[1]))]);
        return plain.Count <= 1 && items.TrueForAll(item => item.Length <= 2 && item[0] > 0 && item[^1] is > 0 and <= Longest);
    }

    private JsonNode? ToJson()
    {
        var own = ByAge.Select(item => FormattableString.Invariant($"{item.Age}={item.Count}"));
        return ByAge.Count == 0
            ? AtOtherAges
            : string.Join(',', own.Prepend(AtOtherAges?.ToString(CultureInfo.InvariantCulture)).OfType<string>());
    }
}
