namespace ClaimsLedger.Reserving;

/// <summary>The ways in which a case estimate is put to the test.</summary>
internal enum EstimateTest
{
    /// <summary>ln(the new estimate / what was left of the old one).</summary>
    Revision,

    /// <summary>ln(the last estimate / what was then paid).</summary>
    Settlement,

    /// <summary>A revision in a month with a payment. What a payment leaves of an estimate itself depends on the level.</summary>
    RevisionWithPayment,
}

/// <summary>The log ratios of one month's tests that are alike.</summary>
/// <param name="Gap">The months since the estimate that was tested had been set.</param>
/// <param name="Age">The months since the report: exact in the first year, and then the least of a band.</param>
internal readonly record struct EstimateRatios(EstimateTest Test, int Gap, int Age, double Count, double Sum, double Squares);

/// <summary>What became of the case estimates in one calendar month.</summary>
/// <param name="Reviewed">The estimates at its end that were set in it, on claims that were reported earlier.</param>
/// <param name="Change">The change in the estimates of all the claims that were reported earlier.</param>
/// <param name="Opened">The estimates at its end on the claims that were reported in it.</param>
internal sealed record EstimateMonth(EstimateRatios[] Ratios, double Reviewed, double Change, double Opened)
{
    /// <summary>The one cell that holds the three amounts.</summary>
    public static Cell Amounts { get; } = new(0, -1, 0);

    public static EstimateMonth None { get; } = new([], 0, 0, 0);

    public static EstimateMonth Read(SumsPage page)
    {
        var ratios = new List<EstimateRatios>(page.Count);
        var month = None;
        foreach (var (cell, sums) in page.Cells)
        {
            if (cell == Amounts)
                month = new([], sums[Power.O], sums[Power.X], sums[Power.C]);
            else if (sums[Power.Count] > 0)
                ratios.Add(new((EstimateTest)cell.From, cell.Age, cell.To, sums[Power.Count], sums[Power.O], sums[Power.OO]));
        }

        return month with { Ratios = [.. ratios] };
    }
}
