using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// Step 0: the cells that the model sees. Leading origins without claims are dropped, with the ages that only they reach.
/// </summary>
internal sealed class PaidAndCaseCells
{
    public const int FewestOrigins = 3;

    private readonly double[] premium;
    private readonly bool[] live;

    /// <param name="incurred">Null with paid alone.</param>
    /// <param name="exposure">Of each origin of the triangles, if it is known.</param>
    public PaidAndCaseCells(Triangle paid, Triangle? incurred, IReadOnlyList<double>? exposure)
    {
        bool IsEmpty(int row) => paid.Values[row].Concat(incurred?.Values[row] ?? []).All(cell => cell is null or 0);

        Skipped = Enumerable.Range(0, paid.Origins.Count).TakeWhile(IsEmpty).Count();
        Origins = paid.Origins.Count - Skipped;
        Ages = Origins == 0 ? 0 : paid.Values[Skipped].Count;
        HasCase = incurred is not null;
        Paid = new(new DevelopmentCells(paid, fitsEarlyGrowth: true), Skipped);
        Incurred = incurred is null ? Paid : new(new DevelopmentCells(incurred, fitsEarlyGrowth: true), Skipped);

        double[] given = [.. exposure?.Skip(Skipped) ?? []];
        HasPremium = given.Any(amount => amount > 0);
        var floor = HasPremium ? 0.01 * given.Average(amount => Math.Max(amount, 0)) : 0;
        premium = [.. Enumerable.Range(0, Origins).Select(i => HasPremium ? Math.Max(given[i], floor) : 1)];
        live = [.. Enumerable.Range(0, Origins).Select(i => !HasPremium || given[i] > 0 || !IsEmpty(Skipped + i))];
        Live = [.. Enumerable.Range(0, Origins).Where(IsLive)];
        WithoutClaims = [.. Live.Where(i => IsEmpty(Skipped + i)).Select(i => paid.Origins[Skipped + i])];
    }

    /// <summary>The rows of the triangle that come before origin 0.</summary>
    public int Skipped { get; }

    public int Origins { get; }

    public int Ages { get; }

    public bool HasCase { get; }

    public bool HasPremium { get; }

    public Amounts Paid { get; }

    /// <summary>With paid alone, it is paid.</summary>
    public Amounts Incurred { get; }

    /// <summary>The origins that have claims or premium. The others have no observations and no reserve.</summary>
    public IReadOnlyList<int> Live { get; }

    /// <summary>The labels of the live origins that have no claims yet.</summary>
    public IReadOnlyList<string> WithoutClaims { get; }

    public bool IsLive(int origin) => live[origin];

    /// <summary>1 where no premium is known.</summary>
    public double Premium(int origin) => premium[origin];

    public double? Case(int origin, int age) => Incurred[origin, age] - Paid[origin, age];

    /// <exception cref="RefusalException">There is too little to fit.</exception>
    public void RequireEnough()
    {
        if (Origins < FewestOrigins || Ages < 2)
        {
            throw new RefusalException(
                RefusalCode.TooLittleHistory,
                "paid-and-case needs two ages and three origins, from the first that has claims. Use [[method]] chain-ladder.");
        }

        foreach (var amounts in (Amounts[])[Paid, Incurred])
        {
            var unseen = Enumerable.Range(0, Ages).Where(age => Live.All(origin => amounts.Increment(origin, age) is null)).ToList();
            if (unseen.Count == 0)
                continue;
            var triangle = amounts.Cells.Triangle;
            throw new RefusalException(
                RefusalCode.NoDevelopment,
                $"No origin shows how {triangle.Measure.Name()} moves into age "
                + $"{Note.List(unseen, age => FormattableString.Invariant($"{triangle.Ages[age]}"))}, since cells are missing. "
                + "paid-and-case needs that at every age. Use [[method]] chain-ladder with [[factors]].");
        }
    }

    /// <summary>One triangle, with its origins counted from the first that is kept.</summary>
    internal sealed class Amounts(DevelopmentCells cells, int skipped)
    {
        public DevelopmentCells Cells => cells;

        public double? this[int origin, int age] => cells[skipped + origin, age];

        public double? Increment(int origin, int age) => cells.Increment(skipped + origin, age);

        public double Latest(int origin) => cells.Latest(skipped + origin);

        public int LatestAge(int origin) => cells.LatestAge(skipped + origin);
    }
}
