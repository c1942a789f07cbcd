using System.Globalization;

namespace ClaimsLedger.Reserving;

/// <summary>Something that the reader of a figure should know, or the reason that there is no figure.</summary>
/// <param name="Code">A stable name, in kebab case.</param>
public sealed record Note(string Code, string Message)
{
    /// <summary>A note whose numbers are written the same way in every culture.</summary>
    internal static Note Of(string code, FormattableString message) => new(code, message.ToString(CultureInfo.InvariantCulture));

    /// <summary>The first few of <paramref name="items"/>, and how many more there are.</summary>
    internal static string List<T>(IReadOnlyCollection<T> items, Func<T, string> name)
    {
        const int Shown = 5;
        var first = string.Join(", ", items.Take(Shown).Select(name));
        return items.Count <= Shown ? first : FormattableString.Invariant($"{first} and {items.Count - Shown} more");
    }
}
