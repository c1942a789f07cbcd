using System.Runtime.CompilerServices;

namespace ClaimsLedger.Reserving;

/// <summary>
/// The upper triangular U for which U'U is a covariance matrix. Math.NET's spreads even a small matrix over threads, which
/// costs more than the arithmetic.
/// </summary>
internal sealed class CholeskyFactor
{
    // Each row from its diagonal on.
    private readonly double[][] rows;

    private CholeskyFactor(double[][] rows) => this.rows = rows;

    /// <param name="upper">Each row of the matrix from its diagonal on. They are overwritten.</param>
    /// <returns>Null if the matrix is not positive definite.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static CholeskyFactor? Of(double[][] upper, CancellationToken cancellation)
    {
        for (var i = 0; i < upper.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            var row = upper[i];
            for (var above = 0; above < i; above++)
                Vectors.AddScaled(row, upper[above].AsSpan(i - above), -upper[above][i - above]);
            if (!(row[0] > 0))
                return null;
            var pivot = Math.Sqrt(row[0]);
            for (var k = 0; k < row.Length; k++)
                row[k] /= pivot;
        }

        return new(upper);
    }

    /// <summary>Solves U'x = b in place. The product of two such solutions is a' K⁻¹ b.</summary>
    public double[] Whiten(double[] b)
    {
        for (var i = 0; i < rows.Length; i++)
        {
            b[i] /= rows[i][0];
            Vectors.AddScaled(b.AsSpan(i + 1), rows[i].AsSpan(1), -b[i]);
        }

        return b;
    }

    /// <summary>Solves Ux = <paramref name="whitened"/>, which gives K⁻¹ b.</summary>
    public double[] Solve(double[] whitened)
    {
        var x = new double[rows.Length];
        for (var i = rows.Length - 1; i >= 0; i--)
            x[i] = (whitened[i] - Dot(rows[i].AsSpan(1), x.AsSpan(i + 1))) / rows[i][0];
        return x;
    }

    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var sum = 0.0;
        for (var i = 0; i < left.Length; i++)
            sum += left[i] * right[i];
        return sum;
    }
}
