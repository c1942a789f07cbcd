using ClaimsLedger.Claims;
using MathNet.Numerics.LinearAlgebra;

namespace ClaimsLedger.Reserving;

/// <summary>
/// Finds the few steps and drifts in the level that the evidence demands, by forward selection. A book without any keeps a
/// level that is exactly flat, and so is valued as if there were no search.
/// </summary>
internal sealed class ChangeSearch
{
    /// <summary>In logarithms. A smaller change is left to the development trend.</summary>
    public const double LeastChange = 0.06;

    /// <summary>The squared z-score of a step: the best of all the dates reaches it by chance in about one book in a hundred.</summary>
    public const double Significant = 18;

    // A drift has a second date to choose, and must do this much better.
    private const double DriftPenalty = 3;
    private const int LongestDrift = 48;
    private const int MostChanges = 6;

    // The level needs a base: a change in the first months cannot be told from how young claims develop.
    private const int BaseMonths = 6;

    private readonly YearMonth first;
    private readonly int months;

    // Cumulative sums over the monthly steps, so that any run of equal steps is read in constant time.
    private readonly double[][] information;
    private readonly double[] score;

    public ChangeSearch(AdequacyRegression regression, double dispersion)
    {
        (first, months) = (regression.First, regression.Months);
        (information, score) = (Square(months + 1), new double[months + 1]);

        // A step in a month raises the level of that month and all later ones.
        var (ofSteps, stepScores) = (Square(months + 1), new double[months + 1]);
        for (var i = months - 1; i >= 0; i--)
        {
            stepScores[i] = stepScores[i + 1] + regression.Score(i) / dispersion;
            for (var j = months - 1; j >= 0; j--)
                ofSteps[i][j] = regression.Information(i, j) / dispersion + ofSteps[i + 1][j] + ofSteps[i][j + 1] - ofSteps[i + 1][j + 1];
        }

        for (var i = 0; i < months; i++)
        {
            score[i + 1] = score[i] + stepScores[i];
            for (var j = 0; j < months; j++)
                information[i + 1][j + 1] = ofSteps[i][j] + information[i][j + 1] + information[i + 1][j] - information[i][j];
        }

        var chosen = Select();
        Changes = [.. Fit(chosen).OrderBy(change => change.First)];
        Doubt = Given(chosen)(new Run(Math.Max(0, months - 12), months));
    }

    public IReadOnlyList<AdequacyChange> Changes { get; }

    /// <summary>The evidence for a further drift over the last year, too weak to be chosen: its score and its information.</summary>
    public (double Score, double Information) Doubt { get; }

    // In rows, since one array of ten years' months would be a large object, and cost a full collection.
    private static double[][] Square(int size) => [.. Enumerable.Range(0, size).Select(_ => new double[size])];

    private List<Run> Select()
    {
        var chosen = new List<Run>();
        while (chosen.Count < MostChanges && Best(chosen) is { } next)
        {
            chosen.Add(next);

            // An earlier choice may have stood in for two changes, so each is made again given the others.
            for (var turn = chosen.Count > 1 ? chosen.Count : 0; turn > 0; turn--)
            {
                chosen.RemoveAt(0);
                if (Best(chosen) is { } again)
                    chosen.Add(again);
                else
                    return chosen;
            }
        }

        return chosen;
    }

    private Run? Best(List<Run> chosen)
    {
        var evidenceFor = Given(chosen);
        var (best, most) = ((Run?)null, Significant);
        for (var start = BaseMonths; start < months; start++)
        {
            for (var end = start + 1; end <= Math.Min(months, start + LongestDrift); end++)
            {
                var (own, precision) = evidenceFor(new Run(start, end));
                if (precision < 1 || Math.Abs(own / precision) < LeastChange)
                    continue;
                var gain = own * own / precision - (end > start + 1 ? DriftPenalty : 0);
                if (gain > most)
                    (best, most) = (new Run(start, end), gain);
            }
        }

        return best;
    }

    /// <summary>The score and information of any run, with the chosen ones profiled out.</summary>
    private Func<Run, (double Score, double Information)> Given(List<Run> chosen)
    {
        if (chosen.Count == 0)
            return run => (ScoreOf(run), Between(run, run));
        var covariance = CovarianceOf(chosen).ToArray();
        var sizes = Fit(chosen).Select(change => change.Size).ToArray();
        var cross = new double[chosen.Count];
        return run =>
        {
            var (own, precision) = (ScoreOf(run), Between(run, run));
            for (var i = 0; i < cross.Length; i++)
                cross[i] = Between(run, chosen[i]);
            for (var i = 0; i < cross.Length; i++)
            {
                own -= cross[i] * sizes[i];
                for (var j = 0; j < cross.Length; j++)
                    precision -= cross[i] * covariance[i, j] * cross[j];
            }

            return (own, precision);
        };
    }

    private IEnumerable<AdequacyChange> Fit(List<Run> chosen)
    {
        if (chosen.Count == 0)
            return [];
        var covariance = CovarianceOf(chosen);
        var sizes = covariance * Vector<double>.Build.DenseOfEnumerable(chosen.Select(ScoreOf));
        return chosen.Select((run, i) => new AdequacyChange(first + run.Start, first + run.End - 1, sizes[i], Math.Sqrt(covariance[i, i])));
    }

    private Matrix<double> CovarianceOf(List<Run> chosen) =>
        Matrix<double>.Build.Dense(chosen.Count, chosen.Count, (i, j) => Between(chosen[i], chosen[j])).Inverse();

    private double ScoreOf(Run run) => (score[run.End] - score[run.Start]) / run.Length;

    private double Between(Run a, Run b) =>
        (information[a.End][b.End] - information[a.Start][b.End] - information[a.End][b.Start] + information[a.Start][b.Start])
        / (a.Length * b.Length);

    /// <summary>The months from <paramref name="Start"/> and before <paramref name="End"/>, which share a change of 1 equally.</summary>
    private readonly record struct Run(int Start, int End)
    {
        public int Length => End - Start;
    }
}
