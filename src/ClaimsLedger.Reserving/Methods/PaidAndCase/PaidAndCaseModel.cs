using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>Steps 5 and 6: the future cells given those that are seen, in money, and the error and shape of their sum.</summary>
internal sealed class PaidAndCaseModel
{
    /// <summary>The work grows with the cube of this. It allows a triangle of 44 origins, with paid and incurred.</summary>
    public const int MostObservations = 2_000;

    private const double Jitter = 1e-8;

    private readonly PaidAndCasePrior prior;
    private readonly ModelCell[] seen;
    private readonly double[] weights;

    // Of each pair of origins' paid at the last age.
    private readonly double[,] covariance;

    /// <exception cref="RefusalException">The triangles are too small or too large, or have no scale.</exception>
    public PaidAndCaseModel(PaidAndCaseCells cells, CancellationToken cancellation)
    {
        cells.RequireEnough();
        Cells = cells;
        seen = [.. Seen().Take(MostObservations + 1)];
        if (seen.Length > MostObservations)
        {
            throw new RefusalException(
                RefusalCode.LimitExceeded,
                FormattableString.Invariant($"paid-and-case takes at most {MostObservations:N0} cells, and these triangles have more. ")
                + "Use fewer origins, give shorter periods dates so that they can be summed to years, or use [[method]] mack.");
        }

        Pilot = new PilotUltimates(cells);
        prior = new PaidAndCasePrior(cells, Pilot);
        var factor = CholeskyFactor.Of(SeenCovariance(), cancellation) ?? throw new RefusalException(
            RefusalCode.NoFiniteResult, "The amounts differ too much in size for paid-and-case. Look for a mistyped cell.");
        var surprises = factor.Whiten(Array.ConvertAll(seen, cell => Observed(cell)!.Value / Pilot.Sizes[cell.Origin] - prior.Mean(cell)));
        Misfit = CholeskyFactor.Dot(surprises, surprises) / seen.Length;
        weights = factor.Solve(surprises);
        covariance = LastAgeCovariance(factor);
    }

    public PaidAndCaseCells Cells { get; }

    public PilotUltimates Pilot { get; }

    /// <summary>Q/N: about 1 where the cells stray as far as the model expects.</summary>
    public double Misfit { get; }

    public int Observations => seen.Length;

    /// <summary>The shape of the reserve's distribution, which has heavier tails than the model's own normal.</summary>
    public JohnsonSu Shape => Cells.HasCase ? new(1.35, 0.3) : new(1.6, 0.7);

    /// <summary>A cell itself if it is seen, and otherwise its mean given all that are.</summary>
    public double Expected(ModelCell cell)
    {
        if (!Cells.IsLive(cell.Origin) || (cell.IsCase && !Cells.HasCase))
            return 0;
        return Observed(cell) ?? Pilot.Sizes[cell.Origin] * (prior.Mean(cell) + CholeskyFactor.Dot(WithSeen(cell), weights));
    }

    /// <summary>V: the variance of a weighted sum of the origins' paid at the last age.</summary>
    public double Variance(Func<int, double> weightOf)
    {
        var sum = 0.0;
        foreach (var i in Cells.Live.Where(origin => weightOf(origin) != 0))
            sum += weightOf(i) * Cells.Live.Sum(k => weightOf(k) * covariance[i, k]);
        return Math.Max(sum, 0);
    }

    /// <summary>The model's variance, scaled by its misfit, and a part in proportion to the reserve for what no triangle shows.</summary>
    public double StandardError(double variance, double reserve)
    {
        var widening = Cells.HasCase ? 1.1 : 1.8;
        return 1.25 * Math.Sqrt(widening * Math.Sqrt(Misfit) * variance + 0.015 * reserve * reserve);
    }

    private double? Observed(ModelCell cell) => cell.IsCase ? Cells.Case(cell.Origin, cell.Age) : Cells.Paid[cell.Origin, cell.Age];

    private IEnumerable<ModelCell> Seen()
    {
        foreach (var origin in Cells.Live)
        {
            for (var age = 0; age < Cells.Ages; age++)
            {
                if (Cells.Paid[origin, age] is not null)
                    yield return new(origin, age);
                if (Cells.HasCase && Cells.Case(origin, age) is not null)
                    yield return new(origin, age, IsCase: true);
            }
        }
    }

    private double[] WithSeen(ModelCell cell, int from = 0)
    {
        var row = new double[seen.Length - from];
        for (var k = 0; k < row.Length; k++)
            row[k] = prior.Covariance(cell, seen[from + k]);
        return row;
    }

    private double[][] SeenCovariance()
    {
        double[][] upper = [.. seen.Select(WithSeen)];
        foreach (var row in upper)
            row[0] += Jitter;
        return upper;
    }

    private double[,] LastAgeCovariance(CholeskyFactor factor)
    {
        var unseen = Cells.Live.Select(origin => new ModelCell(origin, Cells.Ages - 1)).Where(cell => Observed(cell) is null)
            .Select(cell => (Cell: cell, Explained: factor.Whiten(WithSeen(cell)))).ToList();
        var result = new double[Cells.Origins, Cells.Origins];
        foreach (var x in unseen)
        {
            foreach (var y in unseen)
            {
                var before = prior.Covariance(x.Cell, y.Cell) + (x.Cell == y.Cell ? Jitter : 0);
                var after = before - CholeskyFactor.Dot(x.Explained, y.Explained);
                result[x.Cell.Origin, y.Cell.Origin] = Pilot.Sizes[x.Cell.Origin] * Pilot.Sizes[y.Cell.Origin] * after;
            }
        }

        return result;
    }
}
