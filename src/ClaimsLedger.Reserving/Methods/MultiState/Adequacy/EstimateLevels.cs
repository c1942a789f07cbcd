using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// What brings the open estimates of each month end to the usual level. An estimate keeps the level of the month in which it
/// was set, so a report month's claims come to a new level only as fast as they are reviewed: at once in a sweep, and else
/// over many months.
/// </summary>
internal sealed class EstimateLevels
{
    private readonly YearMonth first;

    // By month end and then report month, both counted from the first.
    private readonly double[][] deflators;
    private readonly double outstanding;

    private EstimateLevels(YearMonth first, double[][] deflators, double outstanding) =>
        (this.first, this.deflators, this.outstanding) = (first, deflators, outstanding);

    public static EstimateLevels Flat { get; } = new(default, [], 0);

    public bool IsFlat => deflators.Length == 0;

    /// <summary>The levels up to <paramref name="last"/>, given that of each month's new estimates in logarithms.</summary>
    public static EstimateLevels Of(StateSums sums, YearMonth last, Func<YearMonth, double> levelIn)
    {
        var levels = new EstimateLevels(sums.FirstMonth ?? last, [], 0);
        for (var month = levels.first; month <= last; month++)
            levels = levels.Then(sums.Estimates(month), levelIn(month));
        return levels;
    }

    /// <summary>The factor on the estimates of one report month at a month end. Beyond the last, the levels stay as they are.</summary>
    public double Deflator(YearMonth monthEnd, YearMonth reported)
    {
        if (IsFlat)
            return 1;
        var byReport = deflators[Math.Clamp(monthEnd - first, 0, deflators.Length - 1)];
        return byReport[Math.Clamp(reported - first, 0, byReport.Length - 1)];
    }

    /// <summary>Whether both give the same factors at their last month ends.</summary>
    public bool EndAs(EstimateLevels other) =>
        (first, deflators.Length) == (other.first, other.deflators.Length) && (IsFlat || deflators[^1].SequenceEqual(other.deflators[^1]));

    private EstimateLevels Then(EstimateMonth month, double level)
    {
        var older = outstanding + month.Change;
        var reviewed = older > 0 ? Math.Clamp(month.Reviewed / older, 0, 1) : 1;
        var fresh = Math.Exp(-level);
        double[] before = IsFlat ? [] : deflators[^1];
        double[] after = [.. before.Select(deflator => double.Lerp(deflator, fresh, reviewed)), fresh];
        return new(first, [.. deflators, after], older + month.Opened);
    }
}
