namespace ClaimsLedger.Reserving;

/// <summary>The terms of a linear predictor, a row an observation. Only what is not zero is kept, as most terms are levels.</summary>
internal sealed class DesignMatrix
{
    public const string InterceptName = "intercept";

    private readonly Entry[] entries;
    private readonly int[] rowStarts;

    /// <param name="rows">Each in the order of its terms.</param>
    public DesignMatrix(IReadOnlyList<string> terms, bool hasIntercept, IReadOnlyList<IReadOnlyList<Entry>> rows)
    {
        Terms = terms;
        HasIntercept = hasIntercept;
        entries = [.. rows.SelectMany(row => row)];
        rowStarts = new int[rows.Count + 1];
        for (var row = 0; row < rows.Count; row++)
            rowStarts[row + 1] = rowStarts[row] + rows[row].Count;
    }

    public IReadOnlyList<string> Terms { get; }

    /// <summary>If so, it is the first term.</summary>
    public bool HasIntercept { get; }

    public int RowCount => rowStarts.Length - 1;

    public ReadOnlySpan<Entry> this[int row] => entries.AsSpan(rowStarts[row]..rowStarts[row + 1]);

    public DesignMatrix Only(IEnumerable<int> rows) => new(Terms, HasIntercept, [.. rows.Select(row => this[row].ToArray())]);

    public double Predictor(int row, ReadOnlySpan<double> coefficients)
    {
        var sum = 0.0;
        foreach (var (term, value) in this[row])
            sum += value * coefficients[term];
        return sum;
    }

    /// <summary>Adds a row's share of X'z to <paramref name="vector"/>, and of X'WX to the lower half of a column-major matrix.</summary>
    public void Accumulate(int row, double z, double weight, Span<double> vector, Span<double> lowerHalf)
    {
        var terms = this[row];
        for (var i = 0; i < terms.Length; i++)
        {
            var (term, value) = terms[i];
            vector[term] += z * value;
            var column = lowerHalf[(term * vector.Length)..];
            foreach (var other in terms[i..])
                column[other.Term] += weight * value * other.Value;
        }
    }

    public readonly record struct Entry(int Term, double Value);
}
