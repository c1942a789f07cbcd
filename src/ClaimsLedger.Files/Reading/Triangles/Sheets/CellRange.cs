using System.Globalization;
using System.Text.RegularExpressions;
using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>A rectangle as a spreadsheet names it, such as <c>B3:L13</c> or <c>Motor!B3:L13</c>. <c>Motor!</c> is a whole sheet.</summary>
/// <param name="FirstRow">From 1.</param>
/// <param name="FirstColumn">From 0.</param>
internal sealed partial record CellRange(string? Sheet, long FirstRow, long LastRow, int FirstColumn, int LastColumn)
{
    public bool IsWholeSheet => LastColumn < 0;

    /// <summary>The range of a file: the one given for its measure, as in <c>paid=B3:L13</c>, or else one given for all.</summary>
    /// <exception cref="RefusalException">One of them is no range, or two are for this file.</exception>
    public static CellRange? For(Measure? measure, IReadOnlyList<string> texts)
    {
        var ranges = texts.Select(Parse).ToList();
        var own = ranges.FindAll(range => range.Measure == measure) is [_, ..] named
            ? named
            : ranges.FindAll(range => range.Measure is null);
        return own.Count <= 1
            ? own.FirstOrDefault().Range
            : throw new RefusalException(
                RefusalCode.InvalidRange, "--range is given twice for one file. Say which each is for, as in paid=B3:L13.");
    }

    /// <exception cref="RefusalException">A range is for a measure that no file was given for.</exception>
    public static void RequireFiles(IReadOnlyList<string> texts, IReadOnlyList<TriangleInput> inputs)
    {
        var named = texts.Select(text => Parse(text).Measure).Where(measure => measure is not null);
        if (named.Except(inputs.Select(input => input.Measure)).FirstOrDefault() is { } lost)
        {
            throw new RefusalException(
                RefusalCode.InvalidRange, $"--range is given for {lost.Name()}, and no file is. Give --{lost.Name()} FILE.");
        }
    }

    public override string ToString() => FormattableString.Invariant($"{Letters(FirstColumn)}{FirstRow}:{Letters(LastColumn)}{LastRow}");

    private static (Measure? Measure, CellRange Range) Parse(string text)
    {
        var parts = Pattern().Match(text.Trim()).Groups;
        long Row(string name) => long.Parse(parts[name].ValueSpan, CultureInfo.InvariantCulture);
        int Column(string name) =>
            parts[name].Value.ToUpperInvariant().Aggregate(0, (number, letter) => 26 * number + letter - 'A' + 1) - 1;

        var sheet = parts["sheet"].Success ? parts["sheet"].Value.Trim('\'') : null;
        var range = parts["top"].Success ? new CellRange(sheet, Row("top"), Row("bottom"), Column("left"), Column("right"))
            : parts["left"].Success ? new CellRange(sheet, 1, long.MaxValue, Column("left"), Column("right"))
            : sheet is null ? null
            : new CellRange(sheet, 1, long.MaxValue, 0, -1);
        if (range is null || range.FirstRow > range.LastRow || (!range.IsWholeSheet && range.FirstColumn > range.LastColumn))
        {
            throw new RefusalException(
                RefusalCode.InvalidRange,
                $"--range is {Rejection.Quote(text)}, but must run from top left to bottom right, as B3:L13, "
                + "Motor!B3:L13 or paid=B3:L13 do.");
        }

        return (parts["measure"].Success ? Enum.Parse<Measure>(parts["measure"].Value, ignoreCase: true) : null, range);
    }

    private static string Letters(int column) => (column < 26 ? "" : Letters(column / 26 - 1)) + (char)('A' + column % 26);

    [GeneratedRegex(
        """
        ^(?:(?<measure>paid|incurred|reported|finalised)=)? (?:(?<sheet>.+)!)?
         (?:\$?(?<left>[A-Z]{1,3})\$?(?<top>[0-9]{1,9}) : \$?(?<right>[A-Z]{1,3})\$?(?<bottom>[0-9]{1,9})
          | \$?(?<left>[A-Z]{1,3}) : \$?(?<right>[A-Z]{1,3}))?$
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Pattern();
}
