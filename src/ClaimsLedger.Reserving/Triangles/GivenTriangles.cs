using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>A segment that is known only by its triangles, as they come from files.</summary>
public sealed class GivenTriangles : ReservingData
{
    private readonly GivenTriangles? uncut;

    /// <param name="triangles">One for each measure, all on the same axes.</param>
    /// <param name="exposure">Premium or another measure of exposure, for each origin in order.</param>
    /// <exception cref="RefusalException">The triangles differ in their origins or ages.</exception>
    public GivenTriangles(string? segment, IReadOnlyList<Triangle> triangles, IReadOnlyList<decimal?>? exposure = null)
    {
        ArgumentOutOfRangeException.ThrowIfZero(triangles.Count);
        foreach (var other in triangles.Skip(1))
            RequireSameAxes(triangles[0], other);
        (Segment, Triangles, Exposure) = (segment, triangles, exposure);
    }

    public GivenTriangles(params Triangle[] triangles)
        : this(null, triangles)
    {
    }

    private GivenTriangles(GivenTriangles whole, Func<Triangle, Triangle> cut)
    {
        (Segment, Exposure, uncut) = (whole.Segment, whole.Exposure, whole.Uncut);
        Triangles = [.. whole.Triangles.Select(cut)];
    }

    public override string? Segment { get; }

    public IReadOnlyList<Triangle> Triangles { get; }

    public IReadOnlyList<decimal?>? Exposure { get; }

    /// <summary>Null for triangles that carry no dates.</summary>
    public DateOnly? AsOf => Triangles[0].AsOf;

    /// <summary>Everything that was given, later diagonals included. It is there for back-tests; no method reads it.</summary>
    internal GivenTriangles Uncut => uncut ?? this;

    /// <inheritdoc cref="Triangle.CutAt"/>
    public GivenTriangles CutAt(DateOnly date) => new(this, triangle => triangle.CutAt(date));

    /// <inheritdoc cref="Triangle.CutBack"/>
    internal GivenTriangles CutBack(int diagonals) => new(this, triangle => triangle.CutBack(diagonals));

    /// <summary>The book of these triangles alone.</summary>
    public Book ToBook() => new() { Segments = [this], AsOf = AsOf };

    /// <summary>The triangles keep their own grain, unless the basis sets a longer one.</summary>
    public override Triangle? FindTriangle(Measure measure, Basis basis)
    {
        var triangle = Given(measure) ?? measure switch
        {
            Measure.Incurred => TriangleArithmetic.Combine(measure, Given(Measure.Paid), Given(Measure.Outstanding), (a, b) => a + b),
            Measure.Outstanding => TriangleArithmetic.Combine(measure, Given(Measure.Incurred), Given(Measure.Paid), (a, b) => a - b),
            Measure.Open => TriangleArithmetic.Combine(measure, Given(Measure.Reported), Given(Measure.Finalised), (a, b) => a - b),
            _ => null,
        };
        return triangle?.Regrain(ShapeOf(basis));
    }

    /// <summary>
    /// The basis with what these triangles imply where it is silent: their grain, and their measure if paid is not given.
    /// </summary>
    internal Basis Complete(Basis basis)
    {
        var shape = ShapeOf(basis);
        if (!basis.Has(TriangleDevelopment.Measure) && Given(Measure.Paid) is null)
            basis = basis.With(TriangleDevelopment.Measure, Triangles.Min(triangle => triangle.Measure));
        if (shape == TriangleShape.From(basis))
            return basis;
        return basis.With(CommonAssumptions.Grain, shape.Grain)
            .With(CommonAssumptions.DevelopmentGrain, shape.DevelopmentGrain)
            .With(CommonAssumptions.YearEnd, shape.YearEnd);
    }

    /// <summary>The exposure of each origin of one of this segment's triangles, which may have been regrained.</summary>
    internal IReadOnlyList<decimal?>? ExposureOf(Triangle triangle) =>
        Exposure is null || triangle.Shape == Triangles[0].Shape
            ? Exposure
            :
            [
                .. Triangles[0].OriginStarts!.Zip(Exposure).GroupBy(origin => triangle.Shape.OriginCalendar.StartOf(origin.First))
                    .Select(group => group.Aggregate((decimal?)0, (sum, origin) => sum + origin.Second)),
            ];

    internal override ReservingData PoolWith(IReadOnlyList<ReservingData> others)
    {
        GivenTriangles[] all = [this, .. others.Cast<GivenTriangles>()];
        var pooled = Pool([.. all.Select(part => part.Uncut)]);
        return uncut is null ? pooled : new(pooled, whole => TriangleArithmetic.Sum([.. all.Select(part => part.Given(whole.Measure)!)]));
    }

    private static GivenTriangles Pool(GivenTriangles[] all)
    {
        Triangle[] sums = [.. all[0].Triangles.Select(one => TriangleArithmetic.Sum([.. all.Select(part => part.Given(one.Measure)!)]))];
        var origins = sums[0].Origins.Count;
        var exposure = Enumerable.Range(0, origins).Select(origin => all.Aggregate((decimal?)0, (sum, part) =>
            origin - origins + part.Triangles[0].Origins.Count is >= 0 and var own ? sum + part.Exposure?[own] : sum));
        return new GivenTriangles(null, sums, all[0].Exposure is null ? null : [.. exposure]);
    }

    private static void RequireSameAxes(Triangle one, Triangle other)
    {
        var differing = !one.Origins.SequenceEqual(other.Origins) ? "origins"
            : !one.Ages.SequenceEqual(other.Ages) || one.Shape != other.Shape ? "ages"
            : !one.Values.Select(row => row.Count).SequenceEqual(other.Values.Select(row => row.Count)) ? "latest diagonal"
            : null;
        if (differing is not null)
        {
            throw new RefusalException(
                "triangles-differ", $"The {one.Measure.Name()} and {other.Measure.Name()} triangles differ in their {differing}.");
        }
    }

    private Triangle? Given(Measure measure) => Triangles.FirstOrDefault(triangle => triangle.Measure == measure);

    private TriangleShape ShapeOf(Basis basis)
    {
        var own = Triangles[0].Shape;
        var yearEnd = basis.Has(CommonAssumptions.YearEnd) ? basis.Get(CommonAssumptions.YearEnd) : own.YearEnd;
        if (basis.Has(CommonAssumptions.Grain))
            return TriangleShape.From(basis) with { YearEnd = yearEnd };
        return basis.Has(CommonAssumptions.DevelopmentGrain)
            ? TriangleShape.From(basis.With(CommonAssumptions.Grain, own.Grain)) with { YearEnd = yearEnd }
            : own with { YearEnd = yearEnd };
    }
}
