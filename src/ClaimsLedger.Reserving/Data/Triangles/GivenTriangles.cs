using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>A segment that is known only by its triangles, as they come from files.</summary>
public sealed class GivenTriangles : ReservingData
{
    /// <param name="triangles">One for each measure, all on the same axes.</param>
    /// <param name="exposure">Premium or another measure of exposure, for each origin in order.</param>
    /// <exception cref="RefusalException">A triangle is malformed, or they or the exposure do not agree.</exception>
    public GivenTriangles(string? segment, IReadOnlyList<Triangle> triangles, IReadOnlyList<decimal?>? exposure = null)
    {
        ArgumentOutOfRangeException.ThrowIfZero(triangles.Count);
        foreach (var triangle in triangles)
            triangle.RequireWellFormed();
        foreach (var other in triangles.Skip(1))
            RequireSameAxes(triangles[0], other);
        if (triangles.DistinctBy(triangle => triangle.Measure).Count() < triangles.Count)
            throw new RefusalException(RefusalCode.InvalidTriangle, "Two of the triangles are of the same measure.");
        if (exposure is not null && exposure.Count != triangles[0].Origins.Count)
            throw new RefusalException(RefusalCode.MissingExposure, "The exposure does not have one amount for each origin.");
        (Segment, Triangles, Exposure) = (segment, triangles, exposure);
    }

    public GivenTriangles(params Triangle[] triangles)
        : this(null, triangles)
    {
    }

    public override string? Segment { get; }

    public IReadOnlyList<Triangle> Triangles { get; }

    public IReadOnlyList<decimal?>? Exposure { get; }

    /// <summary>Null for triangles that carry no dates.</summary>
    public DateOnly? AsOf => Triangles[0].AsOf;

    /// <inheritdoc cref="Triangle.CutAt"/>
    public GivenTriangles CutAt(DateOnly date) => Cut(triangle => triangle.CutAt(date));

    /// <inheritdoc cref="Triangle.CutBack"/>
    internal GivenTriangles CutBack(int diagonals) => Cut(triangle => triangle.CutBack(diagonals));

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
        if (!basis.Has(CommonAssumptions.Measure) && Given(Measure.Paid) is null)
            basis = basis.With(CommonAssumptions.Measure, Triangles.Min(triangle => triangle.Measure));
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

    /// <summary>An underwriting view only says what the origins are, which is for the method to accept.</summary>
    internal override ReservingData Through(ClaimView view)
    {
        if (view.Costs is not null)
            throw NeedsClaims("[[costType]] chooses among each claim's amounts");
        if (view.Side != ReinsuranceBasis.Gross)
            throw NeedsClaims($"{OptionNames.Mark(view.Side.Name())} applies to each claim");
        return view.Origins == OriginBasis.Report ? throw CannotRegroup(view.Origins) : this;
    }

    internal static RefusalException CannotRegroup(OriginBasis origins) =>
        NeedsClaims($"[[originBasis]] {origins.Name()} regroups the claims");

    internal override ReservingData PoolWith(IReadOnlyList<ReservingData> others)
    {
        GivenTriangles[] all = [this, .. others.Cast<GivenTriangles>()];
        Triangle[] sums = [.. Triangles.Select(one => TriangleArithmetic.Sum([.. all.Select(part => part.Given(one.Measure)!)]))];
        var origins = sums[0].Origins.Count;
        var exposure = Enumerable.Range(0, origins).Select(origin => all.Aggregate((decimal?)0, (sum, part) =>
            origin - origins + part.Triangles[0].Origins.Count is >= 0 and var own ? sum + part.Exposure?[own] : sum));
        return new GivenTriangles(null, sums, Exposure is null ? null : [.. exposure]);
    }

    private static RefusalException NeedsClaims(string cause) => new(
        RefusalCode.NeedsClaims,
        $"{cause}, and a triangle has none. Use a ledger or [[events]], or leave it out to take the triangle as it is.");

    private static void RequireSameAxes(Triangle one, Triangle other)
    {
        var differing = !one.Origins.SequenceEqual(other.Origins) ? "origins"
            : !one.Ages.SequenceEqual(other.Ages) || one.Shape != other.Shape ? "ages"
            : !one.Values.Select(row => row.Count).SequenceEqual(other.Values.Select(row => row.Count)) ? "latest diagonal"
            : null;
        if (differing is not null)
        {
            throw new RefusalException(
                RefusalCode.TrianglesDiffer, $"The {one.Measure.Name()} and {other.Measure.Name()} triangles differ in their {differing}.");
        }
    }

    private GivenTriangles Cut(Func<Triangle, Triangle> cut)
    {
        Triangle[] earlier = [.. Triangles.Select(cut)];
        return new(Segment, earlier, Exposure?.Take(earlier[0].Origins.Count).ToArray());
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
