using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// The months in which a book's money is seen to move, where its history comes from extracts. The idle months before an extract
/// and the month that shows their payments are one observation, and must have one weight.
/// </summary>
internal sealed class ExtractMonths
{
    // Months without a payment are chance in a small book, but not where the others have this many.
    private const double FewestPayments = 10;

    private readonly List<int> months;

    private ExtractMonths(List<int> months) => this.months = months;

    /// <summary>Null for a book that pays in most months.</summary>
    public static ExtractMonths? In(StateSums sums, YearMonth last)
    {
        var payments = sums.Steps(last).Select(step => (step.Month, Count: PaymentsIn(step.Moves))).ToList();
        var paying = payments.FindAll(month => month.Count > 0);
        var isOfExtracts = paying.Count > 0
            && 2 * paying.Count <= payments.Count
            && Robust.Median(paying.Select(month => month.Count)) >= FewestPayments;
        return isOfExtracts ? new([.. paying.Select(month => month.Month.Index)]) : null;
    }

    /// <summary>The month of the extract that shows <paramref name="month"/>, or null if none does yet.</summary>
    public YearMonth? Showing(YearMonth month)
    {
        var place = months.BinarySearch(month.Index);
        place = place < 0 ? ~place : place;
        return place < months.Count ? new YearMonth(months[place]) : null;
    }

    /// <summary>The month of the extract before one, or a year before the first.</summary>
    public YearMonth Before(YearMonth extract) =>
        months.BinarySearch(extract.Index) is > 0 and var place ? new(months[place - 1]) : extract - 12;

    // Counting stops once the answer cannot matter, so a large book is not read through.
    private static double PaymentsIn(Moves moves)
    {
        var count = 0.0;
        for (var i = 0; i < moves.All.Length && count < FewestPayments; i++)
            count += moves.All[i].Sums[Power.XX] > 0 ? moves.All[i].Sums[Power.Count] : 0;
        return count;
    }
}
