using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <summary>Asks about the unread columns of codes that seem to say what a transaction's amounts are.</summary>
internal sealed class UnreadCodes(FileTable table, ColumnLayout layout)
{
    private static readonly HashSet<string> Credits = HeaderWords.SetOf("cr credit haben");
    private static readonly HashSet<string> Debits = HeaderWords.SetOf("dr debit soll");

    private readonly int? amountColumn = layout.IndexOf(Field.Amount) ?? layout.IndexOf(Field.Paid);
    private readonly List<LevelTrail> trails =
        LevelTrail.Suits(layout) ? [.. layout.OpenColumns.Select(column => new LevelTrail(column, layout))] : [];

    // Amounts that carry their own signs need no code for them.
    private bool hasNegativeAmounts;

    public void Add(ulong claim, RowReader row)
    {
        hasNegativeAmounts |= amountColumn is { } column && row[column] is { IsMissing: false } cell && cell.Text.ContainsAny("-−(");
        foreach (var trail in trails)
            trail.Add(claim, row);
    }

    /// <param name="unread">Once the survey is done.</param>
    public IEnumerable<Doubt> Doubts(IReadOnlyList<ColumnContent> unread)
    {
        var isUntyped = layout.Shape == FileShape.Transactions && !layout.Has(Field.Type) && !layout.WasGiven(Field.Type);
        if (isUntyped && unread.FirstOrDefault(HoldsTypes) is { } types)
        {
            var header = table.Headers[types.Index];
            yield return new(
                table.File,
                RefusalCode.UnreadColumn,
                $"every amount would count as a payment, but {Rejection.Quote(header)} has {Advice.List(types.Texts.Take(4))}. Give "
                + $"{Advice.Column(Field.Type, header)} if it says what each amount is, or {Advice.Ignore(header)} if not.");
        }

        var isSplit = layout.Has(Field.Part) || layout.Has(Field.CostType);
        var keys = unread.Where(content => trails.Exists(trail => trail.Column == content.Index && trail.TellsEstimatesApart));
        if (!isSplit && keys.FirstOrDefault(content => content is { HoldsDates: false, LooksLikeMoney: false }) is { } key)
        {
            var header = table.Headers[key.Index];
            yield return new(
                table.File,
                RefusalCode.UnreadColumn,
                $"a claim seems to have an estimate for each {Rejection.Quote(header)}, and one would overwrite another. Give "
                + $"{Advice.Column(Field.Part, header)} for claimants or coverages, {Advice.Column(Field.CostType, header)} "
                + $"for kinds of money, or {Advice.Ignore(header)} if the estimate is the whole claim's.");
        }
    }

    private static bool Has(ColumnContent content, HashSet<string> words) => content.Texts.Any(text => words.Contains(Header.Key(text)));

    // Under a header that says "paid", an amount is no estimate, whatever else its row says.
    private bool HoldsTypes(ColumnContent content)
    {
        if (!content.HoldsCodes || content.Texts.Count < 2 || !(layout.Has(Field.Amount) || layout.Has(Field.Paid)))
            return false;
        var meanings = content.Texts.Select(text => MoneyHeader.Of(0, text)).OfType<MoneyHeader>().ToList();
        var hasEstimates = layout.Has(Field.Amount) && meanings.Exists(meaning => meaning.Field != Field.Paid);
        var hasMoneyIn = meanings.Exists(meaning => meaning.IsRecovery) || (Has(content, Credits) && Has(content, Debits));
        return hasEstimates || (hasMoneyIn && !hasNegativeAmounts);
    }
}
