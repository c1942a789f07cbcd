using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>What is known of an origin before its expected loss is set.</summary>
/// <param name="Developed">The share of the ultimate that the pattern expects by now.</param>
internal sealed record OriginExperience(string Origin, double Exposure, double Latest, double Developed);

/// <summary>
/// The methods in which what is still to develop is the pattern's share of an expected ultimate, and not a multiple of
/// the latest value. They differ in how they set that expectation.
/// </summary>
internal abstract class ExpectedLossMethod : SegmentMethod
{
    protected static IReadOnlyList<Assumption> SharedAssumptions { get; } = [.. TriangleDevelopment.Assumptions, ExposureTable.Assumption];

    internal sealed override ReserveResult Estimate(ReservingData data, Basis basis, CancellationToken cancellation)
    {
        var development = TriangleDevelopment.Fit(data, basis);
        var (cells, triangle) = (development.Cells, development.Triangle);
        var exposure = ExposureTable.Of(data, basis, triangle);
        double[] developed = [.. Enumerable.Range(0, cells.Ages).Select(age => Developed(development, age)), 1];
        double DevelopedBy(int origin) => developed[cells.LatestAge(origin)];
        OriginExperience[] origins =
            [.. triangle.Origins.Select((name, i) => new OriginExperience(name, exposure[i], cells.Latest(i), DevelopedBy(i)))];

        var expected = ExpectedUltimates(origins, basis, (int)triangle.Shape.Grain / 12.0);
        double[][] paths =
        [
            .. origins.Select((origin, i) =>
                Array.ConvertAll(developed[cells.LatestAge(i)..], share => origin.Latest + expected[i] * (share - origin.Developed))),
        ];

        var result = ProjectedReserve.Of(data, basis, development, paths, expected);
        Row[] rows =
        [
            .. origins.Select((origin, i) => new Row(
                origin.Origin, origin.Exposure, origin.Developed, expected[i],
                origin.Exposure == 0 ? null : expected[i] / origin.Exposure,
                origin.Exposure == 0 ? null : paths[i][^1] / origin.Exposure)),
        ];
        return result with
        {
            ParametersOnDemand = () => DevelopmentWorkings.Parameters(development, new { ExpectedLosses = rows }),
            WorkingsOnDemand = () => [ExhibitOf(rows), .. result.Workings],
            Notes = [.. result.Notes, .. NotesOn(basis)],
        };
    }

    /// <param name="originYears">The length of an origin period.</param>
    protected abstract double[] ExpectedUltimates(OriginExperience[] origins, Basis basis, double originYears);

    protected virtual IEnumerable<Note> NotesOn(Basis basis) => [];

    // Before claims grow from nothing, none of the ultimate has developed.
    private static double Developed(TriangleDevelopment development, int age) => development.FactorToUltimate(age) switch
    {
        null => 0,
        > 0 and var factor => 1 / factor,
        _ => throw new RefusalException(
            RefusalCode.NegativePattern,
            FormattableString.Invariant(
                $"The factor from age {development.Triangle.Ages[age]} to ultimate is not above zero, so it gives no share developed. ")
            + "Choose factors with [[factors]]."),
    };

    private static Exhibit ExhibitOf(Row[] rows) => Exhibit.Of(
        "Expected losses",
        rows,
        ("origin", CellKind.Text, row => row.Origin),
        ("exposure", CellKind.Money, row => row.Exposure),
        ("developed", CellKind.Percent, row => row.Developed),
        ("expectedUltimate", CellKind.Money, row => row.ExpectedUltimate),
        ("expectedLossRatio", CellKind.Percent, row => row.ExpectedLossRatio),
        ("ultimateLossRatio", CellKind.Percent, row => row.UltimateLossRatio));

    private sealed record Row(
        string Origin, double Exposure, double Developed, double ExpectedUltimate, double? ExpectedLossRatio, double? UltimateLossRatio);
}
