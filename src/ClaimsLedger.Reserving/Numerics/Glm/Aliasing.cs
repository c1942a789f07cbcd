namespace ClaimsLedger.Reserving;

/// <summary>A term that the data cannot estimate.</summary>
/// <param name="CombinationOf">The earlier terms that it repeats. Empty if no observation has it at all.</param>
internal sealed record AliasedTerm(int Index, string Name, IReadOnlyList<string> CombinationOf)
{
    private const int NamesListed = 4;

    public string InWords => CombinationOf.Count switch
    {
        0 => $"no observation has '{Name}'",
        <= NamesListed => $"'{Name}' cannot be told apart from {Listed}",
        _ => FormattableString.Invariant($"'{Name}' cannot be told apart from {Listed} and {CombinationOf.Count - NamesListed} more"),
    };

    private string Listed => string.Join(", ", CombinationOf.Take(NamesListed).Select(name => $"'{name}'"));
}

/// <summary>Finds the terms that are combinations of earlier ones, by a Cholesky factorisation that steps over them.</summary>
internal static class Aliasing
{
    // The share of a term's sum of squares that the earlier terms must leave unexplained.
    private const double Independence = 1e-10;
    private const double NegligiblePart = 1e-6;

    /// <summary>Only rows with a positive weight count, and all alike, so that a light row still identifies its term.</summary>
    public static IReadOnlyList<AliasedTerm> Find(DesignMatrix design, ReadOnlySpan<double> weights)
    {
        var size = design.Terms.Count;
        var factor = new double[size * size];
        var unused = new double[size];
        for (var row = 0; row < design.RowCount; row++)
        {
            if (weights[row] > 0)
                design.Accumulate(row, 0, 1, unused, factor);
        }

        var sumsOfSquares = Enumerable.Range(0, size).Select(term => factor[term * size + term]).ToArray();
        List<AliasedTerm> aliased = [];
        for (var term = 0; term < size; term++)
        {
            var column = factor.AsSpan(term * size, size);
            if (column[term] > Independence * sumsOfSquares[term])
            {
                Eliminate(factor, size, term);
                continue;
            }

            column.Clear();
            aliased.Add(new AliasedTerm(term, design.Terms[term], [.. Partners(factor, size, term).Select(other => design.Terms[other])]));
        }

        return aliased;
    }

    private static void Eliminate(double[] factor, int size, int term)
    {
        var column = factor.AsSpan(term * size, size);
        var pivot = Math.Sqrt(column[term]);
        for (var i = term; i < size; i++)
            column[i] /= pivot;
        for (var later = term + 1; later < size; later++)
        {
            if (column[later] == 0)
                continue;
            for (var i = later; i < size; i++)
                factor[later * size + i] -= column[i] * column[later];
        }
    }

    // Back substitution gives the term's regression on those before it.
    private static IEnumerable<int> Partners(double[] factor, int size, int term)
    {
        var parts = new double[term];
        for (var other = term - 1; other >= 0; other--)
        {
            var column = factor.AsSpan(other * size, size);
            if (column[other] == 0)
                continue;
            var rest = column[term];
            for (var i = other + 1; i < term; i++)
                rest -= column[i] * parts[i];
            parts[other] = rest / column[other];
        }

        return Enumerable.Range(0, term).Where(other => Math.Abs(parts[other]) > NegligiblePart);
    }
}
