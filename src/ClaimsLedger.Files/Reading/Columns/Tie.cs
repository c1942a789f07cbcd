namespace ClaimsLedger.Files;

/// <summary>A guess that some columns add up to others in every row, which a pass over the file then tests.</summary>
internal sealed class Tie(IEnumerable<int> left, IEnumerable<int> right)
{
    private readonly (int Column, int Sign)[] terms = [.. left.Select(column => (column, 1)), .. right.Select(column => (column, -1))];

    // The decimal mark is not settled yet, so it is enough that one of the two fits throughout.
    private bool failsWithPoint;
    private bool failsWithComma;
    private bool isTested;

    public bool Holds => isTested && !(failsWithPoint && failsWithComma);

    /// <summary>What rounding can account for in a sum of so many amounts.</summary>
    public static decimal Rounding(int amounts, bool areWhole) => areWhole ? amounts / 2 : 0.0051m * amounts;

    public void Test(RowReader row)
    {
        if (failsWithPoint && failsWithComma)
            return;
        var (withPoint, withComma) = (Fits(row, DecimalMark.Point), Fits(row, DecimalMark.Comma));

        // A row that is no number under either mark is for the reader to refuse.
        if (withPoint is null && withComma is null)
            return;
        failsWithPoint |= withPoint != true;
        failsWithComma |= withComma != true;
    }

    private bool? Fits(RowReader row, DecimalMark mark)
    {
        var (form, sum, areWhole) = (new NumberForm(mark), 0m, true);
        foreach (var (column, sign) in terms)
        {
            if (row[column].IsMissing)
                continue;
            if (!form.TryRead(row[column], out var value) || Math.Abs(value) > 1e18m)
                return null;
            sum += sign * value;
            areWhole &= decimal.IsInteger(value);
            isTested |= value != 0;
        }

        return Math.Abs(sum) <= Rounding(terms.Length, areWhole);
    }
}
