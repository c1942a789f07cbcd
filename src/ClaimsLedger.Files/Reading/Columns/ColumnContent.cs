using System.Globalization;

namespace ClaimsLedger.Files;

/// <summary>What kind of values a column holds, whatever its header says.</summary>
internal sealed class ColumnContent(int index)
{
    private const int MostTexts = 64;

    private long filled;
    private long numbers;
    private long notZero;
    private long inCents;
    private long inSmallCents;
    private long inTens;
    private long fractions;
    private long ofUsualSize;
    private long dates;
    private long signs;

    public int Index => index;

    /// <summary>Its texts, until there are too many for a column of codes.</summary>
    public HashSet<string> Texts { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>It differs between two rows of one claim, or of one claim and extract. Set only where that was asked.</summary>
    public bool VariesInClaim { get; set; }

    public bool IsEmpty => filled == 0;

    public bool HoldsNumbers => IsMostly(numbers);

    public bool HoldsAmounts => HoldsNumbers && notZero > 0;

    /// <summary>Many of its numbers have two decimals, or a currency sign.</summary>
    public bool LooksLikeMoney => HoldsAmounts && (2 * inCents > notZero || signs > 0);

    /// <summary>Its numbers are small with two decimals, or else whole and mostly nil or round, as ids and years are not.</summary>
    public bool MayBeMoney =>
        HoldsAmounts && (2 * (inCents + inSmallCents) > notZero || (fractions == 0 && ofUsualSize > 0 && 2 * inTens > numbers));

    public bool HoldsDates => filled > 0 && IsMostly(dates);

    public bool HoldsCodes => filled > 0 && !HoldsNumbers && Texts.Count < MostTexts;

    public bool HoldsCurrencies =>
        HoldsCodes && 4 * Texts.Count(text => CurrencyCodes.Has(text.ToUpperInvariant()) || NumberText.IsCurrency(text)) >= 3 * Texts.Count;

    /// <summary>Few enough for codes, which may be numbers.</summary>
    public bool HasFewTexts => filled > 0 && Texts.Count < MostTexts;

    public bool HoldsCostTypes => HoldsCodes && Texts.Count > 1 && 3 * Texts.Count(IsCostType) >= 2 * Texts.Count;

    public void Add(Cell cell)
    {
        if (cell.IsMissing)
            return;
        filled++;
        var text = cell.Text;
        var isNumber = NumberText.TryParse(text, DecimalMark.Point, out var value, out var sign)
            || NumberText.TryParse(text, DecimalMark.Comma, out value, out sign);
        if (isNumber)
        {
            numbers++;
            notZero += value == 0 ? 0 : 1;
            inCents += value != 0 && value.Scale == 2 && Math.Abs(value) >= 10 ? 1 : 0;
            inSmallCents += value.Scale == 2 && Math.Abs(value) is >= 2 and < 10 ? 1 : 0;
            inTens += value % 10 == 0 ? 1 : 0;
            fractions += decimal.IsInteger(value) ? 0 : 1;
            ofUsualSize += Math.Abs(value) is >= 100 and < 1_000_000 ? 1 : 0;
            signs += sign.IsEmpty ? 0 : 1;
        }
        else if (DateText.TryParseIso(text, out _) || (text.ContainsAnyInRange('0', '9') && DateText.TrySplit(text, out _)))
        {
            dates++;
        }

        if (Texts.Count < MostTexts)
            Texts.GetAlternateLookup<ReadOnlySpan<char>>().Add(text);
    }

    private static bool IsCostType(string text) =>
        new HeaderWords(text.ToLower(CultureInfo.InvariantCulture)) is { All.Count: <= 2 } words
        && MoneyHeader.NamesCost(words)
        && !words.All.Any(word => word is "other" or "property" or "injury" or "damage");

    private bool IsMostly(long count) => 10 * count >= 9 * filled;
}
