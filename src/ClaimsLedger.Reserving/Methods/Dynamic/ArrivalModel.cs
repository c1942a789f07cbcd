using ClaimsLedger.Claims;
using MathNet.Numerics.Distributions;
using static System.FormattableString;

namespace ClaimsLedger.Reserving;

/// <summary>
/// Larsen's Poisson counts by loss period, season, delay and covariates. The cells after the valuation are the claims
/// not yet reported. A loss period or a delay that has no claim so far gets none.
/// </summary>
internal sealed class ArrivalModel
{
    // Only enough to fix the levels: counts fall by orders of magnitude with the delay, and must be free to.
    private const double Penalty = 0.01;

    private readonly Glm model;
    private readonly int[] rowOfClaim;
    private readonly double[] delaysInRow;
    private readonly List<Cell> future;
    private readonly DesignMatrix futureDesign;

    /// <exception cref="RefusalException">The model does not converge.</exception>
    public ArrivalModel(ClaimExperience experience)
    {
        var marks = experience.Positions.ConvertAll(position => position.Mark);
        var (oldest, firstSeason) = marks.Max(mark => (mark.LossPeriod, mark.Season));
        var delays = Bands.OfPeriods(0, oldest);
        var seenDelays = marks.Select(mark => delays.Of(mark.Delay)).ToHashSet();
        var lossPeriods = marks.Select(mark => mark.LossPeriod).Distinct().Order().ToList();

        var observed = Cells(period => delays.Split(0, period));
        future = Cells(period => delays.Split(period + 1, oldest));
        var rows = observed.Index().ToDictionary(row => row.Item.First with { Delay = row.Item.Band }, row => row.Index);
        rowOfClaim = [.. marks.Select(mark => rows[mark with { Delay = delays.Of(mark.Delay) }])];
        delaysInRow = [.. observed.Select(cell => (double)cell.Delays)];
        futureDesign = Design(future);

        model = new Glm("claim numbers", GlmFamily.Poisson, Design(observed)) { Penalty = Penalty };
        Estimate = Fit(copies: []);
        if (Estimate.Failure is { } failure)
            throw new RefusalException(RefusalCode.NotConverged, failure);
        model = model with { Tolerance = Glm.ResamplingTolerance };

        List<Cell> Cells(Func<int, IEnumerable<(int Band, int First, int Count)>> spans) =>
        [
            .. from period in lossPeriods
               from season in Enumerable.Range(0, period == oldest ? firstSeason + 1 : experience.Periods.Seasons)
               from span in spans(period).Where(span => seenDelays.Contains(span.Band))
               from @group in Enumerable.Range(0, experience.Groups.Count)
               select new Cell(new ClaimMark(period, season, span.First, @group), span.Band, span.Count),
        ];

        // A season or a group may report a different share of its claims within the loss period.
        DesignMatrix Design(List<Cell> cells)
        {
            var seasons = CovariateCells.SeasonLabels(experience.Periods.Seasons);
            var design = new DesignBuilder<Cell>(cells)
                .Factor(
                    "loss period", lossPeriods.Select(ago => Invariant($"{-ago}")), cell => lossPeriods.BinarySearch(cell.First.LossPeriod))
                .Factor("delay", delays.Labels, cell => cell.Band);
            if (seasons.Count > 1)
            {
                design.Factor("season", seasons, cell => cell.First.Season)
                    .Factor("no delay, season", seasons, cell => cell.Band == 0 ? cell.First.Season : -1);
            }

            experience.Groups.AddFactors(design, cell => cell.First.Group);
            experience.Groups.AddFactors(design, cell => cell.Band == 0 ? cell.First.Group : -1, "no delay, ");
            return design.Build();
        }
    }

    public GlmFit Estimate { get; }

    public double ExpectedUnreported => Enumerable.Range(0, future.Count).Sum(cell => Expected(Estimate, cell));

    /// <param name="copies">How often each claim was drawn. If empty, each counts once.</param>
    public GlmFit Refit(int[] copies) => copies.Length == 0 || future.Count == 0 ? Estimate : Fit(copies);

    public IEnumerable<ClaimMark> DrawUnreported(GlmFit fit, SeededRandom random)
    {
        for (var cell = 0; cell < future.Count; cell++)
        {
            var (first, _, delays) = future[cell];
            for (var count = Poisson.Sample(random, Expected(fit, cell)); count > 0; count--)
                yield return first with { Delay = first.Delay + random.Next(delays) };
        }
    }

    private double Expected(GlmFit fit, int cell) =>
        future[cell].Delays * GlmFamily.Poisson.Mean(futureDesign.Predictor(cell, fit.Coefficients));

    private GlmFit Fit(int[] copies)
    {
        var perDelay = new double[delaysInRow.Length];
        for (var claim = 0; claim < rowOfClaim.Length; claim++)
            perDelay[rowOfClaim[claim]] += copies.Length == 0 ? 1 : copies[claim];
        for (var row = 0; row < perDelay.Length; row++)
            perDelay[row] /= delaysInRow[row];
        return model.Fit(perDelay, delaysInRow, Estimate?.Coefficients);
    }

    /// <summary>The delays of one band, starting with that of <paramref name="First"/>.</summary>
    private readonly record struct Cell(ClaimMark First, int Band, int Delays);
}
