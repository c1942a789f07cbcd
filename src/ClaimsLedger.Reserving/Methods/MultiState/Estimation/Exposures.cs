namespace ClaimsLedger.Reserving;

/// <summary>Exposure by age, with running sums that give what an Epanechnikov window holds without a pass over it.</summary>
internal sealed class Exposures
{
    private readonly (double Sum, double Ages, double Squares)[] below;

    public Exposures(double[] byAge)
    {
        ByAge = byAge;
        below = new (double, double, double)[byAge.Length + 1];
        for (var age = 0; age < byAge.Length; age++)
            below[age + 1] = (below[age].Sum + byAge[age], below[age].Ages + byAge[age] * age, below[age].Squares + byAge[age] * age * age);
    }

    public double[] ByAge { get; }

    /// <summary>The sum of exposure × (1 - (distance from the centre / half-width)²) over the ages from first to last.</summary>
    public double UnderParabola(int first, int last, int centre, double halfWidth)
    {
        var (from, to) = (below[first], below[last + 1]);
        var (sum, ages, squares) = (to.Sum - from.Sum, to.Ages - from.Ages, to.Squares - from.Squares);
        return sum - (squares - 2.0 * centre * ages + (double)centre * centre * sum) / (halfWidth * halfWidth);
    }
}
