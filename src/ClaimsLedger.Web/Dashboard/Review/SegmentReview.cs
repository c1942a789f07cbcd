using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Web;

/// <summary>One origin as the selection grid shows it.</summary>
/// <param name="Figures">Null while the segment has no selected reserve.</param>
/// <param name="Weights">The last that cover it, even under an override.</param>
internal sealed record OriginRow(
    string Origin, decimal Paid, decimal Incurred, IReadOnlyDictionary<string, double> Indications, double? PriorLossRatio,
    IReadOnlyDictionary<string, double> Weights, double? Override, string? Reason, ReserveFigures? Figures);

/// <summary>One segment under review: each method's ultimates, what is selected, and its factors.</summary>
internal sealed class SegmentReview
{
    private static readonly string[] Usual = [ReservingMethods.DefaultName, "chain-ladder:paid", "chain-ladder:incurred"];
    private static readonly string[] WithPremium = ["bornhuetter-ferguson:incurred", "cape-cod:incurred"];

    public SegmentReview(ReviewState state, Portfolio unit, SegmentReview? last, CancellationToken cancellation)
    {
        (Unit, Basis) = (unit, SegmentBases.For(state.Basis, unit.Segment));
        var valuer = new Valuer(state.Book, state.Basis, state.Kept);
        var outcome = valuer.Fit(unit, cancellation);
        Fit = new(outcome.Result as ReserveResult, outcome.Error);
        HasPremium = OriginPremiums.Of(state.Book, unit, Basis)?.IsKnown == true;

        var selections = Basis.Get(UltimateSelection.Assumption).Where(selection => selection.BearsOn(Name)).ToList();
        var (paid, incurred) = (unit.FindTriangle(Measure.Paid, Basis), unit.FindTriangle(Measure.Incurred, Basis));
        var weighed = selections.SelectMany(selection => selection.Weights?.Keys ?? []);
        Methods = [.. Usual.Concat(HasPremium ? WithPremium : []).Concat(weighed).Concat(state.Focus.Methods).Distinct()];

        // Without a prior, a method would take the premium itself for the expected ultimate.
        var own = SegmentBases.For(valuer.Basis, Name);
        Priors = own.Get(PriorLossRatios.Assumption) is { IsUnit: false } given ? given : null;
        var priced = Priors is null && !own.Has(ExposureTable.Assumption)
            ? own.With(PriorLossRatios.Assumption, new(new Dictionary<string, double> { ["none"] = 1 }, null))
            : own;
        var indications =
            new Indications(priced, paid, Methods, _ => [], on => new Valuer(state.Book, on, state.Kept).Fit(unit, cancellation));
        Notes = [.. (Fit.Result?.Notes ?? []).Union(indications.Notes)];
        Rows = [.. paid.Origins.Select(RowOf)];
        Factors = FactorTable.Of(unit, Basis, state.Focus.Measure, state.LastClose, last?.Unit == unit ? last.Factors : null);

        OriginRow RowOf(string origin, int row)
        {
            var covering = selections.FindAll(selection => selection.Covers(paid.Origins, row));
            var weights = covering.FindLast(selection => selection.Weights is not null)?.Weights ?? new Dictionary<string, double>();
            return new(
                origin, paid.Latest(row) ?? 0, incurred.Latest(row) ?? 0, indications.Ultimates(origin), Priors?[origin],
                weights, covering.LastOrDefault()?.Ultimate, covering.LastOrDefault()?.Reason, Fit.Result?.Origins[row]);
        }
    }

    public Portfolio Unit { get; }

    public string Name => Unit.Segment!;

    /// <summary>With the segment's own assumptions.</summary>
    public Basis Basis { get; }

    public Valued Fit { get; }

    public bool HasPremium { get; }

    public PriorLossRatios? Priors { get; }

    public IReadOnlyList<string> Methods { get; }

    public IReadOnlyList<OriginRow> Rows { get; }

    public IReadOnlyList<Note> Notes { get; }

    public FactorTable Factors { get; }

    /// <exception cref="RefusalException">A method that needs a prior loss ratio would have a weight without one.</exception>
    public void RequirePriors(IReadOnlyDictionary<string, double> weights)
    {
        var needy = weights.Keys.FirstOrDefault(method => MethodVariant.Named(method).Method.Reads(PriorLossRatios.Assumption));
        if (needy is not null && Priors is null && !Basis.Has(ExposureTable.Assumption))
        {
            throw new RefusalException(
                RefusalCode.MissingLossRatio, $"{needy} needs premium and a prior loss ratio before it can have a weight.");
        }
    }
}
