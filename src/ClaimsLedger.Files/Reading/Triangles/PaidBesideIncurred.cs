using ClaimsLedger.Reserving;

namespace ClaimsLedger.Files;

/// <summary>Tells paid and incurred amounts of the same claims by their numbers, in whatever language they are labelled.</summary>
internal static class PaidBesideIncurred
{
    private const int FewestCells = 6;

    // A recovery that is expected can leave incurred below paid in a cell or two.
    private const double ShareOfCellsBelow = 0.9;

    // Paid starts well short of incurred, and the oldest origin has all but closed the gap.
    private const decimal LeastShareInTheEnd = 0.85m;
    private const decimal LeastRise = 0.15m;

    /// <param name="one">Cumulative, as the other is, and with the same origins.</param>
    public static bool Are(Triangle one, Triangle other) =>
        one.Origins.SequenceEqual(other.Origins) && (ClosesOn(one, other) || ClosesOn(other, one));

    private static bool ClosesOn(Triangle paid, Triangle incurred)
    {
        var shares = paid.Values.Zip(incurred.Values, SharesPaid).Where(row => row.Count > 0).ToList();
        var cells = shares.Sum(row => row.Count);
        if (cells < FewestCells)
            return false;

        var cellsBelow = shares.Sum(row => row.Count(share => share <= 1));
        var atFirst = shares.Average(row => row[0]);
        var inTheEnd = shares[0][^1];
        return cellsBelow >= ShareOfCellsBelow * cells && inTheEnd >= LeastShareInTheEnd && inTheEnd - atFirst >= LeastRise;
    }

    private static List<decimal> SharesPaid(IReadOnlyList<decimal?> paid, IReadOnlyList<decimal?> incurred) =>
        [.. paid.Zip(incurred, (part, whole) => whole > 0 ? part / whole : null).OfType<decimal>()];
}
