using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// The triangles that paid-and-case is fitted on. Its constants are for years, so shorter periods are summed to the years that
/// end with the youngest origin, and each year's reserve is then shared among its origins.
/// </summary>
internal sealed class YearlyTriangles
{
    // With fewer, the years would show too little development, and the shorter periods serve better.
    private const int FewestYears = 4;

    // For each origin as given: its row in the fitted triangles, and its share of that row's reserve.
    private readonly (int Row, double Share)[] places;

    /// <param name="incurred">Null with paid alone.</param>
    public YearlyTriangles(Triangle paid, Triangle? incurred, IReadOnlyList<double>? exposure)
    {
        var months = (int)paid.Shape.Grain;
        if (paid is not { StepMonths: < 12, OriginStarts: [_, ..] starts, AsOf: not null } || starts.Count * months < 12 * FewestYears)
        {
            var unseen = LeadingUnseenAges(paid, incurred);
            (Paid, Incurred, Exposure) = (From(unseen, paid), incurred is null ? null : From(unseen, incurred), exposure);
            places = [.. paid.Origins.Select((_, row) => (row, 1.0))];
            return;
        }

        var shape = new TriangleShape(Grain.Year, Grain.Year, (starts[^1] + (months - 1)).Month);
        (Paid, Incurred) = (paid.Regrain(shape), incurred?.Regrain(shape));
        var years = Enumerable.Range(0, starts.Count).GroupBy(origin => shape.OriginCalendar.StartOf(starts[origin])).ToList();
        Exposure = exposure is null ? null : [.. years.Select(year => year.Sum(origin => exposure[origin]))];
        var unpaid = RoughlyUnpaid(new PaidAndCaseCells(paid, incurred, exposure));
        places = [.. years.SelectMany((year, row) => SharesOf([.. year.Select(unpaid)]).Select(share => (row, share)))];
        AreSummed = true;
    }

    public Triangle Paid { get; }

    public Triangle? Incurred { get; }

    public IReadOnlyList<double>? Exposure { get; }

    public bool AreSummed { get; }

    public bool HaveOriginsAsGiven => places.Length == Paid.Origins.Count;

    public (int Row, double Share) PlaceOf(int origin) => places[origin];

    /// <summary>A triangle that is first valued at 15 months has no cell at 3.</summary>
    private static int LeadingUnseenAges(Triangle paid, Triangle? incurred)
    {
        var rows = paid.Values.Concat(incurred?.Values ?? []);
        return rows.Min(row => row.SkipLast(1).TakeWhile(cell => cell is null).Count());
    }

    private static Triangle From(int age, Triangle triangle) => age == 0
        ? triangle
        : triangle with { Ages = [.. triangle.Ages.Skip(age)], Values = [.. triangle.Values.Select(row => row.Skip(age).ToArray())] };

    private static Func<int, double> RoughlyUnpaid(PaidAndCaseCells cells)
    {
        var sizes = new PilotUltimates(cells).Sizes;
        return row => row - cells.Skipped is >= 0 and var origin && cells.IsLive(origin)
            ? Math.Max(0, sizes[origin] - cells.Paid.Latest(origin))
            : 0;
    }

    private static double[] SharesOf(double[] amounts)
    {
        var sum = amounts.Sum();
        return Array.ConvertAll(amounts, amount => sum > 0 ? amount / sum : 1.0 / amounts.Length);
    }
}
