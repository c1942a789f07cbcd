namespace ClaimsLedger.Files;

/// <summary>
/// Finds the columns of cost types that are sums of others, as "Loss paid" may be of "Indemnity paid" and "Medical paid". Added to
/// them, they would count the money twice.
/// </summary>
internal sealed class Subtotals
{
    // The guesses grow with the cube of the columns.
    private const int MostColumns = 16;

    private readonly List<Guess> guesses;

    /// <param name="parts">In the order of the columns.</param>
    public Subtotals(List<MoneyHeader> parts) => guesses =
    [
        .. from total in parts.Count <= MostColumns ? parts : []
           let others = parts.FindAll(part => part != total)
           from start in Enumerable.Range(0, others.Count)
           from count in Enumerable.Range(1, others.Count - start)
           let terms = others.GetRange(start, count)
           where count > 1
           select new Guess(total, terms, new Tie([total.Index], terms.Select(term => term.Index))),
    ];

    public IEnumerable<Tie> Ties => guesses.Select(guess => guess.Tie);

    /// <summary>Whether one header takes in another, as "Expense" may take in "Legal expense".</summary>
    public static bool MayOverlap(List<MoneyHeader> parts) => parts.Exists(one => parts.Exists(other => TakesIn(one, other)));

    /// <summary>
    /// For when the survey is done. A column that equals just one other may do so by chance, unless its header says more.
    /// </summary>
    public List<MoneyHeader> Found(Func<int, ColumnContent> contentOf) =>
    [
        .. guesses.Where(guess => guess.Tie.Holds)
            .Where(guess => guess.Terms.Count(term => contentOf(term.Index).HoldsAmounts) > 1 || guess.SaysSum)
            .Select(guess => guess.Total)
            .Distinct(),
    ];

    private static bool TakesIn(MoneyHeader one, MoneyHeader other)
    {
        var (words, others) = (one.Label!.Split('-').ToHashSet(), other.Label!.Split('-'));
        return words.IsProperSubsetOf(others) && !others.Contains("other");
    }

    private sealed record Guess(MoneyHeader Total, List<MoneyHeader> Terms, Tie Tie)
    {
        public bool SaysSum => Terms.TrueForAll(term => Total.Span == PaidSpan.ToDate && term.Span != PaidSpan.ToDate);
    }
}
