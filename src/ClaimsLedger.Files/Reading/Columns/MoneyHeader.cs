namespace ClaimsLedger.Files;

/// <summary>Which of a claim's payments a column holds.</summary>
internal enum PaidSpan
{
    /// <summary>The header does not say.</summary>
    Unstated,
    ToDate,
    InPeriod,
    BeforePeriod,
}

/// <summary>What a header such as "Paid this month - Fees" says of the money under it.</summary>
/// <param name="Label">The words that are left over, or null if the column is for the whole claim.</param>
/// <param name="IsCostType">The label is a usual name of a cost type. Another, such as "gross", may be the same money again.</param>
internal sealed record MoneyHeader(int Index, Field Field, PaidSpan Span, string? Label, bool IsCostType, bool IsRecovery)
{
    public const string Recovery = "recovery";

    private static readonly HashSet<string> Paid = HeaderWords.SetOf(
        "paid payment payments pmt pmts zahlung zahlungen bezahlt paye payes regle paiement paiements reglement reglements "
        + "pagado pagato betaald");

    // Money, but of no certain kind: a provision is an estimate in French and a commission in German.
    private static readonly HashSet<string> Amounts = HeaderWords.SetOf(
        "amount amt betrag montant importe importo bedrag provision provisions res aufwand honorar honoraires");

    private static readonly HashSet<string> Incurred = HeaderWords.SetOf("incurred");
    private static readonly HashSet<string> Change = HeaderWords.SetOf("change movement mvt movements");
    private static readonly HashSet<string> ToDate = HeaderWords.SetOf("total tot date td itd cumulative cum ptd");
    private static readonly HashSet<string> InPeriod = HeaderWords.SetOf("this month period quarter mtd monthly incremental");
    private static readonly HashSet<string> BeforePeriod = HeaderWords.SetOf("previous previously prev prior");
    private static readonly HashSet<string> Fillers =
        HeaderWords.SetOf("to in of the amount amt claim claims case sum all balance current");

    private static readonly HashSet<string> Outstanding =
        HeaderWords.SetOf(
            "reserve reserves reserved outstanding os oslr estimate rsv resv unpaid future remaining ruckstellung reserva riserva");

    private static readonly HashSet<string> Recoveries =
        HeaderWords.SetOf("recovery recoveries recovered recov salvage subrogation subro recourse regress recours");

    private static readonly Dictionary<string, string> CostWords = new[]
    {
        "indemnity ind indem entschadigung indemnite indemnites", "medical med", "expense expenses exp frais gastos spese",
        "fees fee", "legal", "defence defense", "alae", "lae", "dcc", "costs cost kosten",
        "loss losses", "damages damage", "bi", "pd", "injury", "property", "bodily", "rehabilitation rehab", "other",
        "adjusting adjuster adjustment", "compensation", "vocational voc", "litigation",
    }.Select(names => names.Split(' ')).SelectMany(names => names.Select(name => KeyValuePair.Create(name, names[0]))).ToDictionary();

    /// <summary>Null if the header names no kind of amount, or two, or a date.</summary>
    public static MoneyHeader? Of(int index, string header)
    {
        var words = new HeaderWords(header);
        var isDate = words.All.Contains("date") && !words.All.Contains("to");
        var isRecovery = words.HasAny(Recoveries);
        if (isDate || FieldOf(words, isRecovery) is not { } field)
            return null;

        var span = words.HasAny(BeforePeriod) ? PaidSpan.BeforePeriod
            : words.HasAny(InPeriod) ? PaidSpan.InPeriod
            : words.HasAny(ToDate) ? PaidSpan.ToDate
            : PaidSpan.Unstated;
        HashSet<string>[] explained = [Paid, Incurred, Outstanding, Recoveries, Change, ToDate, InPeriod, BeforePeriod, Fillers];
        var rest = words.All.Where(word => !explained.Any(set => set.Contains(word)) && !CurrencyCodes.Has(word.ToUpperInvariant()))
            .ToList();
        var label = rest.Count == 0 ? null : string.Join('-', rest.Select(word => CostWords.GetValueOrDefault(word, word)));
        return new(index, field, span, label, rest.TrueForAll(CostWords.ContainsKey), isRecovery);
    }

    public static bool NamesMoney(HeaderWords words) =>
        new[] { Paid, Incurred, Outstanding, Amounts }.Any(words.HasAny) || NamesCost(words);

    public static bool NamesRecovery(string? costType) => costType is not null && Recoveries.Contains(costType);

    public static bool NamesCost(HeaderWords words) => words.All.Any(CostWords.ContainsKey) || words.HasAny(Recoveries);

    private static Field? FieldOf(HeaderWords words, bool isRecovery) =>
        (words.HasAny(Paid) || isRecovery, words.HasAny(Outstanding), words.HasAny(Incurred), words.HasAny(Change)) switch
        {
            (true, false, false, false) => Field.Paid,
            (false, true, false, false) => Field.Outstanding,
            (false, false, true, false) => Field.Incurred,
            (false, true, false, true) => Field.Change,
            (false, false, true, true) => Field.IncurredChange,
            _ => null,
        };
}
