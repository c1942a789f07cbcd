namespace ClaimsLedger.Reserving;

/// <summary>The paid amount or the case reserve of an origin at an age.</summary>
internal readonly record struct ModelCell(int Origin, int Age, bool IsCase = false)
{
    /// <summary>What is paid sooner leaves the case reserve.</summary>
    public int Sign => IsCase ? -1 : 1;
}

/// <summary>
/// Step 4: the mean and covariance of the cells before any is seen, as shares of the pilot ultimates. Each term of the model
/// is independent of the others, and has a method of its own here. The constants were chosen once, on Schedule P.
/// </summary>
internal sealed class PaidAndCasePrior
{
    // The share of a later payment that a case reserve foresees falls by this for each period of waiting.
    private const double Foresight = 0.9;

    private readonly PilotUltimates ultimates;
    private readonly PilotPatterns patterns;
    private readonly PilotVariances variances;
    private readonly double paymentNoise;
    private readonly double[] meanPaid;

    // Correlations by the number of periods between two cells.
    private readonly double[] levelMemory, driftMemory;

    // The terms that depend only on the two ages and kinds, worked out once.
    private readonly double[,] ofAllOrigins, ofOneOrigin;

    public PaidAndCasePrior(PaidAndCaseCells cells, PilotUltimates ultimates)
    {
        this.ultimates = ultimates;
        patterns = new PilotPatterns(cells, ultimates);
        variances = new PilotVariances(cells, ultimates, patterns);
        paymentNoise = cells.HasCase ? 4 : 1;
        meanPaid = PilotPatterns.Cumulated(PilotPatterns.Smoothed(patterns.Payments));
        levelMemory = Powers(0.8, cells.Origins);
        driftMemory = Powers(0.85, cells.Origins + cells.Ages);

        var foresight = Powers(Foresight, cells.Ages);
        var paidPattern = PilotPatterns.Cumulated(Array.ConvertAll(patterns.PaymentScale, scale => 0.25 * scale * scale));
        double[] incurredScale =
            [.. Enumerable.Range(0, cells.Ages).Select(age => age == 0 ? 0 : Math.Pow(patterns.Unsettled(age - 1), 1.5))];
        var incurredTrend = PilotPatterns.Cumulated(incurredScale);
        var incurredByAge = PilotPatterns.Cumulated(Array.ConvertAll(incurredScale, scale => scale * scale));

        ModelCell[] kinds = [.. Enumerable.Range(0, 2 * cells.Ages).Select(slot => new ModelCell(0, slot / 2, IsCase: slot % 2 == 1))];
        (ofAllOrigins, ofOneOrigin) = (new double[kinds.Length, kinds.Length], new double[kinds.Length, kinds.Length]);
        foreach (var x in kinds)
        {
            foreach (var y in kinds)
            {
                ofAllOrigins[Slot(x), Slot(y)] = PaidPattern(x, y) + IncurredDevelopment(x, y);
                ofOneOrigin[Slot(x), Slot(y)] = Payments(x, y, foresight) + CaseNoise(x, y);
            }
        }

        // m: the true share paid at each age, which the pilot only estimates.
        double PaidPattern(ModelCell x, ModelCell y) => x.Sign * y.Sign * paidPattern[Math.Min(x.Age, y.Age)];

        // δ: the first incurred share is unknown, and later movements tend one way.
        double IncurredDevelopment(ModelCell x, ModelCell y) => x.IsCase && y.IsCase
            ? 1 + 0.1 * incurredTrend[x.Age] * incurredTrend[y.Age] + 0.04 * incurredByAge[Math.Min(x.Age, y.Age)]
            : 0;
    }

    public double Mean(ModelCell cell)
    {
        var pattern = cell.IsCase ? patterns.IncurredMoves[0] - meanPaid[cell.Age] : meanPaid[cell.Age];
        return pattern + PilotShare(cell) * ultimates.Levels[cell.Origin];
    }

    public double Covariance(ModelCell x, ModelCell y)
    {
        var shared = ofAllOrigins[Slot(x), Slot(y)] + Level(x, y) + SettlementSpeed(x, y) + CaseAdequacy(x, y);
        return x.Origin == y.Origin ? shared + variances.Noisiness[x.Origin] * ofOneOrigin[Slot(x), Slot(y)] : shared;
    }

    private static int Slot(ModelCell cell) => 2 * cell.Age + (cell.IsCase ? 1 : 0);

    private static double[] Powers(double ratio, int count) => [.. Enumerable.Range(0, count).Select(power => Math.Pow(ratio, power))];

    private double PilotShare(ModelCell cell) => cell.IsCase ? patterns.CaseReserves[cell.Age] : patterns.Paid[cell.Age];

    /// <summary>a: an origin is larger or smaller than its pilot, and so in part are its neighbours.</summary>
    private double Level(ModelCell x, ModelCell y)
    {
        var apart = Math.Abs(x.Origin - y.Origin);
        return PilotShare(x) * PilotShare(y) * ultimates.LevelVariance * (1.5 * levelMemory[apart] + (apart == 0 ? 0.3 : 0));
    }

    /// <summary>τ: faster settlement moves money from case reserves to paid, most of all when half has been settled.</summary>
    private double SettlementSpeed(ModelCell x, ModelCell y)
    {
        var effect = patterns.Settled[x.Age] * patterns.Unsettled(x.Age) * patterns.Settled[y.Age] * patterns.Unsettled(y.Age);
        return x.Sign * y.Sign * effect * Drift(x, y, byCalendar: 0.01, byOrigin: 0.03);
    }

    /// <summary>α: case reserves are set higher or lower, with no effect on what is paid.</summary>
    private double CaseAdequacy(ModelCell x, ModelCell y) => x.IsCase && y.IsCase
        ? patterns.CaseScale[x.Age] * patterns.CaseScale[y.Age] * Drift(x, y, byCalendar: 0.0125, byOrigin: 0.07)
        : 0;

    private double Drift(ModelCell x, ModelCell y, double byCalendar, double byOrigin)
    {
        var diagonalsApart = Math.Abs(x.Origin + x.Age - y.Origin - y.Age);
        return variances.Drift * (byCalendar * driftMemory[diagonalsApart] + byOrigin * driftMemory[Math.Abs(x.Origin - y.Origin)]);
    }

    /// <summary>
    /// e: an origin's own payments. Those up to a cell's age are in paid, and later ones are foreseen by its case reserve.
    /// </summary>
    private double Payments(ModelCell x, ModelCell y, double[] foresight)
    {
        double Part(ModelCell cell, int age) =>
            cell.IsCase ? (age > cell.Age ? foresight[age - cell.Age - 1] : 0) : (age <= cell.Age ? 1 : 0);

        var sum = 0.0;
        for (var age = 0; age < variances.Payments.Length; age++)
            sum += Part(x, age) * Part(y, age) * variances.Payments[age];
        return paymentNoise * sum;
    }

    /// <summary>u: an error in a case reserve, as large as the next movement in incurred, which is mended over a few periods.</summary>
    private double CaseNoise(ModelCell x, ModelCell y)
    {
        double NextMove(ModelCell cell) => variances.IncurredMoves[Math.Min(cell.Age + 1, variances.IncurredMoves.Length - 1)];

        return x.IsCase && y.IsCase ? 0.65 * Math.Sqrt(NextMove(x) * NextMove(y)) * Math.Pow(0.6, Math.Abs(x.Age - y.Age)) : 0;
    }
}
