using System.Text.RegularExpressions;

namespace ClaimsLedger.Files;

/// <summary>A header as its words, by which its meaning is told where it is no usual name of a field.</summary>
internal sealed partial class HeaderWords(string header)
{
    public IReadOnlyList<string> All { get; } =
        [.. Word().Matches(header.Replace("O/S", "OS", StringComparison.OrdinalIgnoreCase)).Select(word => Header.Key(word.Value))];

    /// <summary>The currency in which it says that amounts are, as in "Paid (EUR)".</summary>
    public string? Currency => Word().Matches(header).Select(word => word.Value).FirstOrDefault(CurrencyCodes.Has)
        ?? header.Select(sign => sign.ToString()).FirstOrDefault(sign => NumberText.IsCurrency(sign));

    public static HashSet<string> SetOf(string words) => [.. words.Split(' ')];

    public bool HasAny(HashSet<string> words) => All.Any(words.Contains);

    // ClaimPaid, CLAIM_PAID and "Claim paid" have the same two.
    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})|\p{Lo}+|[0-9]+")]
    private static partial Regex Word();
}

/// <summary>The codes of ISO 4217 that are in use, and a few that old claims still carry.</summary>
internal static class CurrencyCodes
{
    private static readonly HashSet<string> Codes = HeaderWords.SetOf(
        "AED AFN AMD ANG AOA ARS AUD AWG AZN BAM BBD BDT BGN BHD BIF BMD BND BOB BRL BSD BTN BWP BYN BZD CAD CDF CHF CLP CNY COP CRC CVE "
        + "CZK DJF DKK DOP DZD EGP ERN ETB EUR FJD GBP GEL GHS GIP GMD GNF GTQ GYD HKD HNL HTG HUF IDR ILS INR IQD IRR ISK JMD JOD JPY KES "
        + "KGS KHR KMF KRW KWD KYD KZT LAK LBP LKR LRD LSL LYD MAD MDL MGA MKD MMK MNT MOP MUR MVR MWK MXN MYR MZN NAD NGN NIO NOK NPR NZD "
        + "OMR PAB PEN PGK PHP PKR PLN PYG QAR RON RSD RUB RWF SAR SBD SCR SDG SEK SGD SRD SYP SZL THB TJS TMT TND TRY TTD TWD TZS UAH UGX "
        + "USD UYU UZS VES VND VUV WST XAF XCD XOF XPF YER ZAR ZMW DEM FRF ITL ESP NLG BEF ATS IEP HRK RMB STG");

    public static bool Has(string text) => Codes.Contains(text);
}
