using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>
/// Accounts for the columns that no usual header gives a field. Those whose meaning the data bears out are read. Any other that holds
/// money, currencies or a second key may change a total, and so is asked about.
/// </summary>
internal sealed class UnreadColumns
{
    private static readonly HashSet<string> OfParts = HeaderWords.SetOf(
        "claimant clmt coverage cover covg exposure feature subclaim sub suffix section peril part item occupant component "
        + "anspruchsteller deckung teilschaden garantie");

    private static readonly HashSet<string> OfCurrency =
        HeaderWords.SetOf("currency ccy cur curr waehrung wahrung devise moneda divisa valuta");

    // Numbers that describe the policy, the claimant or the row, and are no cost of the claim.
    private static readonly HashSet<string> OfNoCost = HeaderWords.SetOf(
        "premium limit deductible excess retention sir insured age rate ratio pct percent share count number no nb nr nbr num id code "
        + "ref type flag day days lag delay date latitude longitude lat lon long zip postcode score initial original weight length "
        + "tonnage exposure order version sequence seq pramie selbstbehalt prime franchise");

    // The same, unless the header also says that they were paid or are reserved, as "Wage benefits paid" does.
    private static readonly HashSet<string> OfNoCostAlone = HeaderWords.SetOf(
        "value salary wage wages income benefit month mth months year yr time first");

    // Whole numbers under these are codes or measures, however round.
    private static readonly HashSet<string> OfCodes = HeaderWords.SetOf(
        "branch office region department dept division company class cause policy product agent broker handler location status "
        + "mileage miles km hours size area power");

    private readonly FileTable table;
    private readonly FileMap map;
    private readonly ColumnLayout layout;
    private readonly Dictionary<int, ColumnContent> contents;
    private readonly MoneyPlan? money;
    private readonly UnreadCodes codes;

    public UnreadColumns(FileTable table, FileMap map, ColumnLayout layout, CancellationToken cancellation)
    {
        (this.table, this.map, this.layout) = (table, map, layout);
        contents = layout.OpenColumns.ToDictionary(index => index, index => new ColumnContent(index));
        codes = new UnreadCodes(table, layout);
        if (contents.Count == 0)
            return;

        var headers = contents.Keys.Select(index => MoneyHeader.Of(index, table.Headers[index])).OfType<MoneyHeader>().ToList();
        money = layout.Shape == FileShape.Events ? null : new MoneyPlan(layout, headers);
        var mayBeKeys = contents.Values.Where(MayBePart).ToList();
        var key = layout.Columns.Where(column => column.Field is Field.ClaimId or Field.ExtractDate).OrderBy(column => column.Field);
        int[] keyColumns = layout.Has(Field.ClaimId) ? [.. key.Select(column => column.Index)] : [];
        ContentSurvey.Run(table, map, [.. contents.Values], money?.Ties ?? [], mayBeKeys, keyColumns, codes, cancellation);

        money?.Apply(index => contents[index]);
        InferCurrency();
        InferCostType();
        InferParts(mayBeKeys);
    }

    /// <summary>The one currency that the headers or an unread column give all the amounts, if they give one.</summary>
    public string? StatedCurrency => layout.Has(Field.Currency)
        ? null
        : CurrencyOfHeaders ?? Left.FirstOrDefault(content => content is { HoldsCurrencies: true, Texts.Count: 1 })?.Texts.First();

    public IEnumerable<string> OfDates => Left.Where(content => content.HoldsDates).Select(HeaderOf);

    /// <summary>The likeliest to be payments first.</summary>
    public IEnumerable<string> OfAmounts => Left.Where(content => content.HoldsAmounts && !DescribesNoCost(content))
        .OrderByDescending(content => (MoneyHeader.Of(content.Index, HeaderOf(content))?.Field == Field.Paid, HoldsMoney(content)))
        .Select(HeaderOf);

    private IEnumerable<ColumnContent> Left => contents.Values.Where(content => !layout.Reads(content.Index));

    private string? CurrencyOfHeaders => layout.Columns.Where(column => column.Field.IsMoney())
        .Select(column => new HeaderWords(table.Headers[column.Index]).Currency).FirstOrDefault(currency => currency is not null);

    /// <summary>Naming the paid column by hand answers for the other amounts. A saved map lists those that it has seen.</summary>
    private bool UserChoseAmounts =>
        (layout.WasGiven(Field.Paid) || layout.WasGiven(Field.Amount)) && map is { Ignore.Count: 0, Shape: null };

    /// <summary>Whether a column holds neither amounts nor dates, which differ between any two rows.</summary>
    public bool MayBeKey(int column) => contents[column] is { HoldsDates: false, LooksLikeMoney: false };

    public static bool NamesPart(string header) => new HeaderWords(header).HasAny(OfParts);

    public IEnumerable<Doubt> Doubts()
    {
        var ofLevels = map.Codes.Where(field => Fields.Named(field.Key) == Field.Type).SelectMany(field => field.Value)
            .Where(code => Codes.TypeOf(code.Value, isFromMap: true) is RowType.Outstanding or RowType.Incurred)
            .Where(code => MoneyHeader.Of(0, code.Key) is { Label: not null })
            .ToList();
        if (ofLevels is [var one, var other, ..] && !layout.Has(Field.CostType) && !layout.WasGiven(Field.CostType))
        {
            yield return new(
                table.File,
                RefusalCode.AmbiguousAmounts,
                $"the types {Advice.List([one.Key, other.Key])} each set the estimate, so one would overwrite the "
                + "other. Name their column as "
                + "both --column type=HEADER and --column costType=HEADER, and translate each code for both; or give --column costType=.");
        }
        foreach (var doubt in codes.Doubts([.. Left]))
            yield return doubt;
        if (UnaccountedMoney().FindAll(content => !IsAnswered(content)) is [_, ..] amounts)
            yield return new(table.File, RefusalCode.UnreadColumn, MoneyQuestion(amounts));

        var isOpen = !layout.Has(Field.Currency) && !layout.WasGiven(Field.Currency) && CurrencyOfHeaders is null;
        if (isOpen && Left.Where(MayHoldCurrencies).Select(HeaderOf).ToList() is [var first, ..] all && MayMix())
        {
            yield return new(
                table.File,
                RefusalCode.SeveralCurrencies,
                $"{Advice.List(all)} hold(s) currency codes, and currencies are never added together. Give "
                + $"{Advice.Column(Field.Currency, first)} for the currency of the amounts, or --column currency= if they are all in one.");
        }

        bool MayMix() => Left.Where(MayHoldCurrencies).SelectMany(content => content.Texts).Distinct().Count() > 1;
    }

    public IEnumerable<Note> Notes()
    {
        if (UnaccountedMoney().FindAll(IsAnswered) is [_, ..] amounts)
        {
            yield return new(
                NoteCode.UnreadMoney, $"{table.File.Name}: the amounts under {Advice.List(amounts.Select(HeaderOf))} are not read.");
        }
    }

    // Naming the payments says nothing of the estimates, which would be taken for nil.
    private bool IsAnswered(ColumnContent content)
    {
        Field[] ofEstimates = [Field.Outstanding, Field.Incurred, Field.Change, Field.IncurredChange];
        var hasEstimates = layout.Has(Field.Type) || ofEstimates.Any(each => layout.Has(each) || layout.WasGiven(each));
        var meant = MoneyHeader.Of(content.Index, HeaderOf(content))?.Field;
        var wasDeclined = hasEstimates && meant is { } field && ofEstimates.Contains(field) && layout.WasGiven(field) && !layout.Has(field);
        return wasDeclined || (UserChoseAmounts && (hasEstimates || meant is null or Field.Paid));
    }

    private string MoneyQuestion(List<ColumnContent> amounts)
    {
        var headers = amounts.ConvertAll(HeaderOf);
        var meant = MoneyHeader.Of(amounts[0].Index, headers[0]);
        var field = meant?.Field is { } named && named.BelongsTo(layout.Shape) ? named : Field.Paid;
        field = field == Field.Paid && (layout.Has(Field.Amount) || layout.Shape == FileShape.Events) ? Field.Amount : field;
        var sum = layout.Expression(field) is [_, ..] read && !IsWholeAmount(headers[0])
            ? $"{read} {(meant?.IsRecovery == true ? '-' : '+')} {headers[0]}"
            : headers[0];
        var untied = field != Field.Incurred && layout.Has(Field.Incurred) && layout.Has(Field.Outstanding) ? " --column incurred=" : "";
        var alike = headers.Skip(1).Where(header => meant is not null && MoneyHeader.Of(0, header) is { IsRecovery: false } other
            && other.Field == meant.Field).ToList();
        var several = alike.Count == 0 || headers.Exists(IsWholeAmount)
            ? ""
            : $", or several with {Advice.Column(field, string.Join(" + ", alike.Prepend(sum)))}";
        return $"{Advice.List(headers)} hold(s) amounts that are not read, and may belong in a total. Read one with "
            + $"{Advice.Column(field, sum)}{untied}{several}, or leave them out with {string.Join(' ', headers.Select(Advice.Ignore))}.";
    }

    // Gross and net are the same money twice, so one is read in place of the other.
    private static bool IsWholeAmount(string header) => MoneyHeader.Of(0, header) is { Label: "gross" or "net", IsRecovery: false };

    private List<ColumnContent> UnaccountedMoney() =>
    [
        .. Left.Where(content => HoldsMoney(content) && !DescribesNoCost(content) && !layout.WasOutranked(content.Index))
            .Where(content => money?.AccountedFor.Contains(content.Index) != true)
            .Where(content => money?.IsProven != true || MoneyHeader.Of(content.Index, HeaderOf(content))?.IsRecovery == true)
            .Where(content => layout.Shape != FileShape.Snapshots || !IsMovement(content)),
    ];

    private bool IsMovement(ColumnContent content) =>
        MoneyHeader.Of(content.Index, HeaderOf(content))?.Field is Field.Change or Field.IncurredChange
        && (layout.Has(Field.Outstanding) || layout.Has(Field.Incurred));

    private bool HoldsMoney(ColumnContent content) =>
        content.LooksLikeMoney
        || (content.HoldsAmounts && MoneyHeader.NamesMoney(WordsOf(content)))
        || (content.MayBeMoney && !WordsOf(content).HasAny(OfCodes) && !NamesPart(HeaderOf(content)));

    // "Paid to date" has a word that dates have, and is a cost all the same.
    private bool DescribesNoCost(ColumnContent content) => MoneyHeader.Of(content.Index, HeaderOf(content)) switch
    {
        { IsCostType: true } => false,
        null => WordsOf(content).HasAny(OfNoCost) || WordsOf(content).HasAny(OfNoCostAlone),
        { Label: var label } => label == "first" || label!.Split('-').Any(OfNoCost.Contains),
    };

    // A header that plainly says "currency" may have names or numbers under it. "Cur" and "curr" may be "current".
    private bool MayHoldCurrencies(ColumnContent content) => content.HoldsCurrencies
        || (content is { HasFewTexts: true, Texts.Count: > 1 }
            && WordsOf(content).All is [.., { Length: > 4 } or "ccy"] and [.., var last] && OfCurrency.Contains(last)
            && !MoneyHeader.NamesMoney(WordsOf(content)));

    private bool MayBePart(ColumnContent content)
    {
        var words = WordsOf(content);
        var isOfSomethingElse = words.All.Any(word => word is "date" or "age" or "status" or "state" or "limit" or "body" or "count");
        var isLine = words.All is ["line", "no" or "number" or "nbr"] or ["claim", "line", ..] && layout.Shape == FileShape.Snapshots;
        return (words.HasAny(OfParts) || isLine) && !isOfSomethingElse && !MoneyHeader.NamesMoney(words);
    }

    private void InferCurrency()
    {
        if (layout.Has(Field.Currency) || layout.WasGiven(Field.Currency) || CurrencyOfHeaders is not null)
            return;

        // Of two, as a bordereau has, either will do only if there is one currency throughout.
        var named = Left.Where(content => content.HoldsCurrencies && WordsOf(content).HasAny(OfCurrency)).ToList();
        if (named is [var first, ..] && (named.Count == 1 || named.SelectMany(content => content.Texts).Distinct().Count() == 1))
            layout.Infer(new(Field.Currency, first.Index, IsNamed: false));
    }

    private void InferCostType()
    {
        var isOpen = !layout.Has(Field.CostType) && !layout.WasGiven(Field.CostType) && layout.Has(Field.ClaimId);
        var likely = Left.Where(content => content.HoldsCostTypes && !MayBePart(content)).ToList();
        if (isOpen && likely is [var only] && layout.Shape != FileShape.Snapshots)
            layout.Infer(new(Field.CostType, only.Index, IsNamed: false));
    }

    // A claimant's number and name say the same, and a name is the likelier to be spelt otherwise next month.
    private void InferParts(List<ColumnContent> mayBeKeys)
    {
        if (layout.Has(Field.Part) || layout.WasGiven(Field.Part))
            return;
        var keys = mayBeKeys.FindAll(content => content.VariesInClaim && !content.LooksLikeMoney && !layout.Reads(content.Index));
        foreach (var same in keys.GroupBy(content => WordsOf(content).All.FirstOrDefault(OfParts.Contains)))
            layout.Infer(new(Field.Part, same.MinBy(content => !content.HoldsNumbers)!.Index, IsNamed: false));
    }

    private string HeaderOf(ColumnContent content) => table.Headers[content.Index];

    private HeaderWords WordsOf(ColumnContent content) => new(HeaderOf(content));
}
