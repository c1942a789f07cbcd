namespace ClaimsLedger.Reserving;

/// <summary>
/// Half of Quarg and Mack (2004): how one triangle's link ratios depend on the ratio of the other triangle to it. The
/// paid side looks at incurred over paid, and the incurred side at paid over incurred.
/// </summary>
internal sealed class MunichSide
{
    // Ratios that are equal as decimals can differ by this much as doubles.
    private const double Rounding = 1e-13;

    private readonly DevelopmentCells other;

    public MunichSide(TriangleDevelopment development, DevelopmentCells other, SigmaRules rules)
    {
        (Development, this.other) = (development, other);
        Sigmas = new MackSigmas(development.Pattern, rules);
        var ages = Enumerable.Range(0, other.Ages).ToList();
        MeanRatios = [.. ages.Select(MeanRatio)];

        double?[] estimates = [.. ages.Select(Rho)];
        var line = StraightLine.LogLinear(estimates);
        bool HasStopped(int age) => estimates[..age].LastOrDefault(rho => rho is not null) == 0;
        Rhos = [.. ages.Select(age => estimates[age] ?? (line is null || HasStopped(age) ? 0 : Math.Exp(line[age + 1])))];

        Residuals = [.. ages.SkipLast(1).Where(age => estimates[age] > 0).SelectMany(ResidualsAt)];
        var squares = Residuals.Sum(pair => pair.Ratio * pair.Ratio);
        Lambda = squares == 0 ? 0 : Residuals.Sum(pair => pair.Ratio * pair.Link) / squares;
    }

    public TriangleDevelopment Development { get; }

    public MackSigmas Sigmas { get; }

    /// <summary>At each age, the other triangle's sum over this one's. Null where this one's is not positive.</summary>
    public IReadOnlyList<double?> MeanRatios { get; }

    /// <summary>At each age, how much the origins' ratios vary around their mean.</summary>
    public IReadOnlyList<double> Rhos { get; }

    public IReadOnlyList<MunichResidual> Residuals { get; }

    /// <summary>The slope, through the origin, of the link ratios' residuals on the ratios' residuals.</summary>
    public double Lambda { get; }

    /// <summary>There is no correction at an age whose link ratios or ratios do not vary.</summary>
    public bool Corrects(int age) => Sigmas[age] > 0 && Rhos[age] > 0 && MeanRatios[age] is not null;

    /// <summary>
    /// The cell after <paramref name="own"/>. The paper's corrected factor is multiplied out, so that a zero develops too.
    /// </summary>
    public double Next(int origin, int age, double own, double others) =>
        (own == 0 ? 0 : own * Development.Pattern.FactorFor(origin, age))
        + (Corrects(age) ? Lambda * Sigmas[age] / Rhos[age] * (others - MeanRatios[age]!.Value * own) : 0);

    private List<(double Own, double Other)> PairsAt(int age) =>
    [
        .. Enumerable.Range(0, other.Origins).Select(origin => (Own: Development.Cells[origin, age], Other: other[origin, age]))
            .Where(pair => pair is { Own: not null, Other: not null })
            .Select(pair => (pair.Own!.Value, pair.Other!.Value)),
    ];

    private double? MeanRatio(int age) =>
        PairsAt(age) is var pairs && pairs.Sum(pair => pair.Own) is > 0 and var sum ? pairs.Sum(pair => pair.Other) / sum : null;

    private double? Rho(int age)
    {
        var pairs = PairsAt(age).FindAll(pair => pair.Own != 0);
        return pairs.Count < 2 || MeanRatios[age] is null
            ? null
            : Math.Sqrt(pairs.Sum(pair => Math.Pow(Distance(age, pair.Own, pair.Other), 2)) / (pairs.Count - 1));
    }

    private double Distance(int age, double own, double others) =>
        others / own - MeanRatios[age]!.Value is var distance && Math.Abs(distance) > Rounding ? distance * Math.Sqrt(Math.Abs(own)) : 0;

    private IEnumerable<MunichResidual> ResidualsAt(int age)
    {
        var triangle = Development.Triangle;
        foreach (var link in Development.Pattern.Steps[age].Links)
        {
            if (Sigmas.Residual(age, link) is { } residual && other[link.Origin, age] is { } others)
                yield return new(triangle.Origins[link.Origin], triangle.Ages[age], Distance(age, link.From, others) / Rhos[age], residual);
        }
    }
}

/// <summary>The standardised residuals of an origin's ratio at an age, and of its link ratio from that age.</summary>
internal sealed record MunichResidual(string Origin, int Age, double Ratio, double Link);
