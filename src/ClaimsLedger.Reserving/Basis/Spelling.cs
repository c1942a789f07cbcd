using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>Helps with a name that is not among those known.</summary>
internal static class Spelling
{
    private const int MostListed = 30;

    // The distance costs the product of two lengths, and both are the user's.
    private const int LongestCompared = 100;

    /// <summary>The sentences that name the nearest of <paramref name="known"/>, and list the first of them.</summary>
    public static string Advice(string given, IEnumerable<string> known)
    {
        var names = known.Distinct().Order(StringComparer.Ordinal).ToList();
        return names.Count == 0 ? "There is none." : $"The nearest is {Rejection.Quote(Nearest(given, names))}. Choose from {List(names)}.";
    }

    public static string List(IEnumerable<string> names) =>
        string.Join(", ", names.Order(StringComparer.Ordinal).Take(MostListed).Select(name => Rejection.Quote(name)));

    /// <summary>Of those that tie, the first.</summary>
    public static string? Nearest(string given, IEnumerable<string> known) => known.MinBy(name => Distance(Plain(given), Plain(name)));

    private static string Plain(string name) => name[..Math.Min(name.Length, LongestCompared)].ToUpperInvariant();

    /// <summary>The fewest letters to add, drop, change or swap with the next (Damerau and Levenshtein).</summary>
    private static int Distance(string from, string to)
    {
        var edits = new int[from.Length + 1, to.Length + 1];
        for (var i = 0; i <= from.Length; i++)
        {
            for (var j = 0; j <= to.Length; j++)
                edits[i, j] = i == 0 || j == 0 ? i + j : Fewest(i, j);
        }

        return edits[from.Length, to.Length];

        int Fewest(int i, int j)
        {
            var byChanging = edits[i - 1, j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1);
            var byAddingOrDropping = Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1;
            var areSwapped = i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1];
            var bySwapping = areSwapped ? edits[i - 2, j - 2] + 1 : int.MaxValue;
            return Math.Min(byChanging, Math.Min(byAddingOrDropping, bySwapping));
        }
    }
}
