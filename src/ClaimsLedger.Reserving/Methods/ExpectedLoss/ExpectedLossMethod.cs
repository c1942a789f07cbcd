using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>What is known of an origin before its expected loss is set, with its exposure and losses at the current level.</summary>
/// <param name="Developed">The share of the ultimate that the pattern expects by now.</param>
internal sealed record OriginExperience(string Origin, double Exposure, double Latest, double Developed);

/// <summary>
/// The methods in which what is still to develop is the pattern's share of an expected ultimate, and not a multiple of
/// the latest value. They differ in how they set that expectation.
/// </summary>
internal abstract class ExpectedLossMethod : SegmentMethod
{
    protected static IReadOnlyList<Assumption> SharedAssumptions { get; } =
        [.. TriangleDevelopment.Assumptions, ExposureTable.Assumption, .. CurrentLevel.Assumptions];

    /// <summary>An origin's path: its latest value, plus the share of its expected ultimate that develops by each later age.</summary>
    /// <param name="developed">From its latest age to ultimate.</param>
    public static double[] ShareOfExpected(double latest, double expected, double[] developed) =>
        Array.ConvertAll(developed, share => latest + expected * (share - developed[0]));

    internal sealed override ReserveResult Estimate(ReservingData data, Basis basis, CancellationToken cancellation)
    {
        var development = TriangleDevelopment.Fit(data, basis);
        var (cells, triangle) = (development.Cells, development.Triangle);
        var exposure = ExposureTable.Of(data, basis, triangle);
        double[] developed = [.. Enumerable.Range(0, cells.Ages).Select(age => Developed(development, age)), 1];
        var level = CurrentLevel.Of(basis, triangle);
        OriginExperience[] origins =
        [
            .. triangle.Origins.Select((name, i) => new OriginExperience(
                name, exposure[i] * level.Premium[i], cells.Latest(i) * level.Losses[i], developed[cells.LatestAge(i)])),
        ];

        var atLevel = ExpectedUltimates(origins, basis);
        double[] expected = [.. atLevel.Select((ultimate, i) => ultimate / level.Losses[i])];
        double[][] paths = [.. expected.Select((ultimate, i) => PathOf(cells.Latest(i), ultimate, developed[cells.LatestAge(i)..]))];

        var result = ProjectedReserve.Of(data, basis, development, paths, expected);
        Row RowOf(OriginExperience origin, int i)
        {
            double? Ratio(double losses, double premium) => premium == 0 ? null : losses / premium;
            var row = new Row(
                origin.Origin,
                exposure[i],
                origin.Developed,
                expected[i],
                Ratio(expected[i], exposure[i]),
                Ratio(paths[i][^1], exposure[i]));
            return level.ChangesNothing ? row : row with
            {
                OnLevelExposure = origin.Exposure,
                LossFactor = level.Losses[i],
                OnLevelLossRatio = Ratio(atLevel[i], origin.Exposure),
            };
        }

        Row[] rows = [.. origins.Select(RowOf)];
        return result with
        {
            ParametersOnDemand = () => DevelopmentWorkings.Parameters(development, new { ExpectedLosses = rows }),
            WorkingsOnDemand = () => [ExhibitOf(rows), .. result.Workings],
            Notes = [.. result.Notes, .. NotesOn(basis).DefaultIfEmpty(Doubt(origins, atLevel)).OfType<Note>()],
        };
    }

    /// <summary>At the current level.</summary>
    protected abstract double[] ExpectedUltimates(OriginExperience[] origins, Basis basis);

    /// <inheritdoc cref="ShareOfExpected"/>
    protected virtual double[] PathOf(double latest, double expected, double[] developed) => ShareOfExpected(latest, expected, developed);

    protected virtual IEnumerable<Note> NotesOn(Basis basis) => [];

    /// <summary>
    /// Exposure need not be money, so no loss ratio is wrong by itself. One that is far from the claims so far is a slip.
    /// </summary>
    private static Note? Doubt(OriginExperience[] origins, double[] expected)
    {
        const double Far = 10;
        var times = origins.Zip(expected, (origin, ultimate) => origin.Developed * ultimate).Sum() / origins.Sum(origin => origin.Latest);
        return double.IsFinite(times) && times is > Far or (> 0 and < 1 / Far)
            ? new Note(
                NoteCode.DoubtfulLossRatio,
                FormattableString.Invariant($"The losses expected by now are {times:0.###} times the actual ones. ")
                + "[[lossRatio]] is a share, so 70% is 0.7, and exposure must be in the triangle's units.")
            : null;
    }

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
        ("onLevelExposure", CellKind.Money, row => row.OnLevelExposure),
        ("lossFactor", CellKind.Number, row => row.LossFactor),
        ("onLevelLossRatio", CellKind.Percent, row => row.OnLevelLossRatio),
        ("developed", CellKind.Percent, row => row.Developed),
        ("expectedUltimate", CellKind.Money, row => row.ExpectedUltimate),
        ("expectedLossRatio", CellKind.Percent, row => row.ExpectedLossRatio),
        ("ultimateLossRatio", CellKind.Percent, row => row.UltimateLossRatio));

    private sealed record Row(
        string Origin, double Exposure, double Developed, double ExpectedUltimate, double? ExpectedLossRatio, double? UltimateLossRatio)
    {
        public double? OnLevelExposure { get; init; }

        public double? LossFactor { get; init; }

        public double? OnLevelLossRatio { get; init; }
    }
}
