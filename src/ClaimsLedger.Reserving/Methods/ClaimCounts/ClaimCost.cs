using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>The cost of a settled claim (Orr, section 7.4). As in his model, it is all paid at settlement, whenever that is.</summary>
internal sealed class ClaimCost
{
    private const int FewestToCompare = 30;

    private readonly double meanSquare;

    // Where the mean is estimated: the claims behind it, and the variance of one that the triangles imply.
    private readonly double settled;
    private readonly double impliedVariance;

    private ClaimCost(CostModel model, ReservingData data, CountEstimate counts, Basis basis)
    {
        Model = model;
        var givenSizes = basis.Get(ClaimCountAssumptions.ClaimSizes);
        if ((basis.Get(ClaimCountAssumptions.AverageCost) ?? (givenSizes.Count > 0 ? givenSizes.Average() : null)) is { } given)
            Mean = given;
        else
            (Mean, settled, impliedVariance) = PaidPerSettlement(data, counts, basis);

        var sizes = model == CostModel.AverageCost ? [] : givenSizes.Count > 0 ? givenSizes : SettledCosts(data);
        var scale = sizes.Sum() > 0 ? Mean / sizes.Average() : 0;
        Sizes = scale > 0 ? [.. sizes.Select(size => size * scale)] : [Mean];
        SlowOverQuick = model == CostModel.Panjer && givenSizes.Count == 0 ? SlowOverQuickCost((Portfolio)data) : null;
        meanSquare = Sizes.Average(size => size * size);
    }

    public CostModel Model { get; }

    /// <summary>Orr's phi.</summary>
    public double Mean { get; }

    /// <summary>Equally likely, and scaled to the mean. For an average cost there is one.</summary>
    public IReadOnlyList<double> Sizes { get; }

    /// <summary>The cost of the claims that took longest to settle over that of the other half. The model takes it as 1.</summary>
    public double? SlowOverQuick { get; }

    /// <summary>Null where the result is to be in numbers of claims.</summary>
    /// <exception cref="RefusalException">The data and the basis give no cost.</exception>
    public static ClaimCost? From(ReservingData data, CountEstimate counts, Basis basis)
    {
        var model = basis.Get(ClaimCountAssumptions.Cost) ?? (
            data is Portfolio || basis.Get(ClaimCountAssumptions.ClaimSizes).Count > 0 ? CostModel.Panjer
            : basis.Has(ClaimCountAssumptions.AverageCost) || data.FindTriangle(Measure.Paid, basis) is not null ? CostModel.AverageCost
            : CostModel.None);
        return model == CostModel.None ? null : new ClaimCost(model, data, counts, basis);
    }

    /// <summary>That of a compound Poisson.</summary>
    public double ProcessVariance(double claims) => claims * meanSquare;

    /// <summary>From estimating the mean, and from payments that have strayed from it by more than the sizes explain.</summary>
    public double EstimationVariance(double claims)
    {
        var ofSizes = Math.Max(0, meanSquare - Mean * Mean);
        var variance = Math.Max(impliedVariance, ofSizes);
        return settled > 0 ? claims * (variance - ofSizes) + claims * claims * variance / settled : 0;
    }

    private static IEnumerable<ClaimHistory> Settled(Portfolio portfolio) =>
        portfolio.Claims.Where(claim => claim.Latest.Status == ClaimStatus.Settled);

    private static double? SlowOverQuickCost(Portfolio portfolio)
    {
        var costs = Settled(portfolio)
            .OrderBy(claim => claim.States.First(state => state.Status != ClaimStatus.Open).Date.DayNumber - claim.ReportDate.DayNumber)
            .Select(claim => (double)claim.Latest.Paid)
            .ToList();
        var half = costs.Count / 2;
        return half >= FewestToCompare && costs.Take(half).Sum() is > 0 and var quick ? costs.TakeLast(half).Sum() / quick : null;
    }

    private static IReadOnlyList<double> SettledCosts(ReservingData data) => data is Portfolio portfolio
        ? [.. Settled(portfolio).Select(claim => Math.Max(0, (double)claim.Latest.Paid))]
        : throw new RefusalException(
            RefusalCode.NeedsClaims, "[[costModel]] panjer needs the sizes of claims, from a ledger, [[events]] or [[claimSizes]].");

    private static (double Mean, double Settled, double Variance) PaidPerSettlement(ReservingData data, CountEstimate counts, Basis basis)
    {
        var paid = data.FindTriangle(Measure.Paid, basis)
            ?? throw new RefusalException(
                RefusalCode.MissingTriangle, "Amounts need the paid triangle, [[averageCost]] or [[claimSizes]].");
        var cells = paid.Values.Zip(counts.History.Finalised.Values, Increments).SelectMany(row => row)
            .Select(cell => (cell.Paid, Settled: cell.Finalised * counts.SettledShare))
            .ToList();
        var (amount, settled) = (cells.Sum(cell => cell.Paid), cells.Sum(cell => cell.Settled));
        if (counts.Fit is null)
            return default;
        if (settled <= 0 || amount < 0)
        {
            throw new RefusalException(
                RefusalCode.NoAverageCost,
                $"{(settled <= 0 ? "No claim is settled" : "Paid is below zero")}, so there is no average cost. Give [[averageCost]].");
        }

        var misfit = cells.Sum(cell => Math.Pow(cell.Paid - amount / settled * cell.Settled, 2));
        return (amount / settled, settled, cells.Count > 1 ? misfit / settled * cells.Count / (cells.Count - 1) : 0);
    }

    // From one age at which both are known to the next, so that a missing cell loses no money.
    private static IEnumerable<(double Paid, double Finalised)> Increments(IReadOnlyList<decimal?> paid, IReadOnlyList<decimal?> finalised)
    {
        var known = paid.Zip(finalised).Where(cell => cell is (not null, not null)).Prepend((0, 0)).ToList();
        return known.Zip(known.Skip(1), (from, to) => ((double)(to.First - from.First)!, (double)(to.Second - from.Second)!));
    }
}
