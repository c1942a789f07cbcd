using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace ClaimsLedger.Reserving;

/// <summary>One fit by Newton's method. A step that lowers the quasi-likelihood is halved.</summary>
internal sealed class ReweightedLeastSquares(Glm model, double[] response, double[] weights)
{
    private const int MostHalvings = 40;
    private const double Rounding = 1e-12;

    // A coefficient with no finite estimate moves by about one at every step, long after the others have settled.
    private const double StillMoving = 0.5;

    private readonly int size = model.Design.Terms.Count;
    private readonly IReadOnlyList<AliasedTerm> aliased = model.Penalty > 0 ? [] : Aliasing.Find(model.Design, weights);
    private readonly double[] score = new double[model.Design.Terms.Count];
    private readonly double[] information = new double[model.Design.Terms.Count * model.Design.Terms.Count];
    private double totalInformation;

    public GlmFit Run(IReadOnlyList<double>? start)
    {
        var average = AverageResponse();
        if (!model.Family.Admits(average))
            return Outcome(new double[size], FormattableString.Invariant($"its link cannot reach the average response, {average:G6}"));

        var coefficients = start?.ToArray() ?? FirstGuess(average);
        foreach (var term in aliased)
            coefficients[term.Index] = 0;

        var likelihood = Evaluate(coefficients);
        var step = new double[size];
        for (var iteration = 0; iteration < model.MostIterations; iteration++)
        {
            if (Factorise()?.Solve(Vector<double>.Build.Dense(score)).AsArray() is not { } next)
                return Outcome(coefficients, $"{Fastest(step)} ran off until the data said nothing of it");
            step = next;
            if (Dot(score, step) <= model.Tolerance * model.Tolerance * totalInformation)
                return Outcome(Moved(coefficients, step, 1), failure: null) with { Unbounded = Unbounded(step) };
            if (!TryClimb(ref coefficients, step, ref likelihood))
                return Outcome(coefficients, $"no step in {Fastest(step)} improved the fit");
        }

        return Outcome(coefficients, FormattableString.Invariant($"{Fastest(step)} was still moving after {model.MostIterations} steps"));
    }

    /// <summary>The diagonal of the inverse expected information, or null if that is singular.</summary>
    public double[]? UnscaledVariances(double[] coefficients)
    {
        Evaluate(coefficients, expected: true);
        return Factorise()?.Solve(Matrix<double>.Build.DenseIdentity(size)).Diagonal().ToArray();
    }

    private static double Dot(double[] left, double[] right)
    {
        var sum = 0.0;
        for (var i = 0; i < left.Length; i++)
            sum += left[i] * right[i];
        return sum;
    }

    private static double[] Moved(double[] from, double[] step, double length)
    {
        var moved = new double[from.Length];
        for (var i = 0; i < moved.Length; i++)
            moved[i] = from[i] + length * step[i];
        return moved;
    }

    private double AverageResponse() => weights.Sum() is > 0 and var total ? Dot(weights, response) / total : 0;

    // A regression on the link of the responses, each drawn halfway to their average so that the link can reach it.
    private double[] FirstGuess(double average)
    {
        Clear();
        for (var row = 0; row < response.Length; row++)
        {
            var mean = (Math.Max(response[row], 0) + average) / 2;
            var weight = weights[row] * model.Family.Information(mean);
            if (weight > 0)
                model.Design.Accumulate(row, weight * (model.Family.Link(mean) - (model.Offset?[row] ?? 0)), weight, score, information);
        }

        Constrain(new double[size]);
        return Factorise()?.Solve(Vector<double>.Build.Dense(score)).AsArray() ?? new double[size];
    }

    private bool TryClimb(ref double[] coefficients, double[] step, ref double likelihood)
    {
        for (var halvings = 0; halvings < MostHalvings; halvings++)
        {
            var trial = Moved(coefficients, step, Math.ScaleB(1, -halvings));
            var reached = Evaluate(trial);
            if (reached >= likelihood - Rounding * Math.Abs(likelihood))
            {
                (coefficients, likelihood) = (trial, reached);
                return true;
            }
        }

        return false;
    }

    /// <summary>Gives the penalised quasi-likelihood, and leaves its score and information in the fields.</summary>
    private double Evaluate(double[] coefficients, bool expected = false)
    {
        Clear();
        var (family, likelihood) = (model.Family, 0.0);
        for (var row = 0; row < response.Length; row++)
        {
            if (weights[row] <= 0)
                continue;
            var predictor = model.Predictor(row, coefficients);
            var mean = family.Mean(predictor);
            var weight = weights[row] * (expected ? family.Information(mean) : family.Curvature(response[row], mean));
            likelihood += weights[row] * family.QuasiLikelihood(response[row], predictor, mean);
            totalInformation += weight;
            model.Design.Accumulate(row, weights[row] * family.Score(response[row], mean), weight, score, information);
        }

        return likelihood - Constrain(coefficients);
    }

    private void Clear()
    {
        Array.Clear(score);
        Array.Clear(information);
        totalInformation = 0;
    }

    /// <summary>Adds the prior, pins the aliased terms, completes the matrix, and gives the penalty.</summary>
    private double Constrain(double[] coefficients)
    {
        var penalty = 0.0;
        for (var term = model.Design.HasIntercept ? 1 : 0; term < size; term++)
        {
            score[term] -= model.Penalty * coefficients[term];
            information[term * size + term] += model.Penalty;
            penalty += model.Penalty * coefficients[term] * coefficients[term] / 2;
        }

        foreach (var (term, _, _) in aliased)
        {
            score[term] = 0;
            for (var other = 0; other < size; other++)
                information[term * size + other] = information[other * size + term] = other == term ? 1 : 0;
        }

        for (var column = 0; column < size; column++)
        {
            for (var row = column + 1; row < size; row++)
                information[row * size + column] = information[column * size + row];
        }

        return penalty;
    }

    private Cholesky<double>? Factorise()
    {
        try
        {
            return Matrix<double>.Build.Dense(size, size, information).Cholesky();
        }
        catch (ArgumentException)
        {
            // Math.NET has no other way to say that a matrix is not positive definite.
            return null;
        }
    }

    private string Fastest(double[] step) => $"'{model.Design.Terms[Enumerable.Range(0, size).MaxBy(term => Math.Abs(step[term]))]}'";

    private string[] Unbounded(double[] lastStep) =>
        model.Penalty > 0 ? [] : [.. model.Design.Terms.Where((_, term) => Math.Abs(lastStep[term]) > StillMoving)];

    private GlmFit Outcome(double[] coefficients, string? failure) => new(model, response, weights, coefficients)
    {
        Aliased = aliased,
        Failure = failure is null ? null : $"The model of {model.Name} did not converge: {failure}.",
    };
}
