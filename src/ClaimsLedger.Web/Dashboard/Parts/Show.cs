using System.Globalization;
using System.Text.RegularExpressions;
using ClaimsLedger.Files;
using ClaimsLedger.Reserving;
using static System.FormattableString;

namespace ClaimsLedger.Web;

/// <summary>Figures that stand outside a table, rounded as <see cref="ExhibitDisplay"/> rounds those inside one.</summary>
internal static partial class Show
{
    public const string Absent = "–";

    /// <param name="beside">A larger amount that it is read with, which may make its cents not matter.</param>
    public static string Money(double? amount, double beside = 0) => amount is { } known
        ? ExhibitDisplay.Format(known, CellKind.Money, Math.Max(Math.Abs(known), Math.Abs(beside)) < 100_000 ? 2 : 0)
        : Absent;

    public static string Money(decimal? amount) => Money((double?)amount);

    public static string Change(double from, double to) => (to > from ? "+" : "") + Money(to - from, beside: to);

    public static string Count(long count) => ExhibitDisplay.Format(count, CellKind.Count, 0);

    public static string Counted(long count, string noun) => $"{Count(count)} {noun}{(count == 1 ? "" : "s")}";

    public static string Percent(double? share) => share is { } known && double.IsFinite(known)
        ? ExhibitDisplay.Format(known, CellKind.Percent, 0)
        : Absent;

    /// <summary>As a URL or an attribute holds it.</summary>
    public static string Plain(IFormattable number) => number.ToString(null, CultureInfo.InvariantCulture);

    /// <summary>A name from a document, such as <c>link-ratios</c> or <c>halfLife</c>, as words.</summary>
    public static string Words(string name) => ExhibitDisplay.Heading(new Column(name.Split('-')[0], CellKind.Text))
        + string.Concat(name.Split('-').Skip(1).Select(word => " " + word));

    /// <summary>The readers of files name an option by its flag. On a page it is a field, or a key of the map.</summary>
    public static string WithoutFlags(string message) => QuotedTextOrFlag().Replace(
        message, match => match.Groups["flag"] is { Success: true } flag ? $"'{KeyOf(flag.Value)}'" : match.Value);

    public static string Time(DateTimeOffset time) => Invariant($"{time.UtcDateTime:yyyy-MM-dd HH:mm:ss} UTC");

    public static string Ago(TimeSpan age) => age.TotalSeconds switch
    {
        < 2 => "just now",
        < 120 => Invariant($"{(int)age.TotalSeconds} s ago"),
        < 7_200 => Invariant($"{(int)age.TotalMinutes} min ago"),
        _ => Invariant($"{(int)age.TotalHours} h ago"),
    };

    private static string KeyOf(string flag) =>
        string.Concat(flag.Split('-').Select((word, place) => place == 0 ? word : char.ToUpperInvariant(word[0]) + word[1..]));

    [GeneratedRegex(@"(?<!\w)'[^']*'|(?<![\w-])--(?<flag>[a-z]+(-[a-z]+)*)")]
    private static partial Regex QuotedTextOrFlag();
}
