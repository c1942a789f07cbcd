namespace ClaimsLedger.Reserving;

/// <summary>
/// The correction is meant to bring the paid and incurred chain ladders together. Its slope is a sigma over a rho, and where a
/// few origins give a large sigma and a tiny rho, it throws the reserve far beyond both.
/// </summary>
internal static class MunichOvershoot
{
    private const double Far = 0.5;

    public static Note? Of(MunichSide paid, double[][] paidPaths, MunichSide incurred, double[][] incurredPaths, double reserve)
    {
        var paidSoFar = paidPaths.Sum(path => path[0]);
        var (onPaid, onIncurred) = (Uncorrected(paid, paidPaths) - paidSoFar, Uncorrected(incurred, incurredPaths) - paidSoFar);
        var (least, most) = (Math.Min(onPaid, onIncurred), Math.Max(onPaid, onIncurred));
        return least > 0 && (reserve > (1 + Far) * most || reserve < least / (1 + Far))
            ? new(
                NoteCode.Unstable,
                $"The correction takes the reserve far beyond both the paid chain ladder's {Words.Whole(onPaid)} and the incurred one's "
                + $"{Words.Whole(onIncurred)}. Its slope rests on too few origins, and the figure should not be relied on.")
            : null;
    }

    private static double Uncorrected(MunichSide side, double[][] paths)
    {
        var development = side.Development;
        double ToLastAge(int origin) => development.Pattern.FactorToLastAge(development.Cells.LatestAge(origin)) ?? 1;
        return development.Tail.Factor * paths.Select((path, origin) => path[0] * ToLastAge(origin)).Sum();
    }
}
