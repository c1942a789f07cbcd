using System.Collections.Immutable;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// A pure function from a claim's history to the history that is measured: which money, and on which origin. It changes no
/// state and no date of a movement, so counts of claims are the same in every view.
/// </summary>
internal sealed class ClaimView : IEquatable<ClaimView>
{
    private readonly Basis basis;
    private readonly Reinsurance? reinsurance;
    private readonly Inceptions? inceptions;
    private readonly string fingerprint;

    private ClaimView(Basis basis)
    {
        this.basis = basis;
        Origins = basis.Get(ViewAssumptions.Origins);
        Side = SideOf(basis);
        Costs = CostFilter.From(basis);
        var cover = Reinsurance.From(basis);
        reinsurance = Side == ReinsuranceBasis.Gross ? null : cover ?? throw new RefusalException(
            RefusalCode.InvalidAssumption,
            $"{OptionNames.Mark(Side.Name())} needs the reinsurance. Give [[retention]], [[quotaShare]] or [[treaties]].");
        if (Origins == OriginBasis.Underwriting || reinsurance?.AttachesBy.Contains(OriginBasis.Underwriting) == true)
            inceptions = new Inceptions(basis.Get(ViewAssumptions.InceptionAttribute)!, TriangleShape.From(basis).OriginCalendar);

        var terms = reinsurance is null ? null : basis.Resolve(ViewAssumptions.Cover).ToJsonString();
        var yearEnd = reinsurance?.Treaties.Any(treaty => treaty.Origins?.Any(label => label.Contains('/')) == true) == true
            ? basis.Resolve([CommonAssumptions.YearEnd]).ToJsonString()
            : null;
        fingerprint = string.Join('|', Origins, Side, terms, yearEnd, inceptions, Costs);
    }

    /// <summary>Gross amounts by the date of the loss: the histories as they are.</summary>
    public static ClaimView AsBooked { get; } = new(Basis.Default);

    public OriginBasis Origins { get; }

    public ReinsuranceBasis Side { get; }

    /// <summary>Null where all the money is measured.</summary>
    public CostFilter? Costs { get; }

    /// <summary>Empty for a gross view.</summary>
    public IReadOnlyList<Treaty> Treaties => reinsurance?.Treaties ?? [];

    /// <summary>
    /// Null unless it reads each claim's inception. An attribute can change, so such a view is taken of whole claims at each
    /// date, and its sums are never wound back.
    /// </summary>
    public string? InceptionAttribute => inceptions?.Attribute;

    /// <summary>The same origins, before reinsurance.</summary>
    public ClaimView Gross => Side == ReinsuranceBasis.Gross ? this : new(basis.Without(ViewAssumptions.Net, ViewAssumptions.Ceded));

    /// <exception cref="RefusalException">The basis's view contradicts itself.</exception>
    public static ClaimView From(Basis basis) => ViewAssumptions.All.Any(basis.Has) ? new(basis) : AsBooked;

    /// <param name="claim">Sound, and cut at the valuation date.</param>
    /// <exception cref="RefusalException">The view needs the claim's inception, which it lacks.</exception>
    public ClaimHistory Of(ClaimHistory claim)
    {
        claim = Costs?.Of(claim) ?? claim;
        if (Origins != OriginBasis.Accident)
            claim = claim with { OriginDate = DateOf(claim, Origins) };
        if (reinsurance is null)
            return claim;

        var treaty = TreatyOf(claim);
        return claim with { States = ImmutableArray.CreateRange(claim.States, state => Measured(state, treaty)) };
    }

    public Treaty? TreatyOf(ClaimHistory claim) => reinsurance?.Covering(claim.Segment, claim, MonthOf);

    /// <summary>
    /// Whether a reserve at <paramref name="date"/> holds anything for the claim. By report, an unreported one is not in it.
    /// </summary>
    public bool HasArisen(ClaimHistory claim, DateOnly date) => (Origins == OriginBasis.Report ? claim.ReportDate : claim.LossDate) <= date;

    public bool Equals(ClaimView? other) => fingerprint == other?.fingerprint;

    public override bool Equals(object? obj) => Equals(obj as ClaimView);

    public override int GetHashCode() => fingerprint.GetHashCode(StringComparison.Ordinal);

    private static ReinsuranceBasis SideOf(Basis basis) => (basis.Get(ViewAssumptions.Net), basis.Get(ViewAssumptions.Ceded)) switch
    {
        (false, false) => ReinsuranceBasis.Gross,
        (true, false) => ReinsuranceBasis.Net,
        (false, true) => ReinsuranceBasis.Ceded,
        _ => throw new RefusalException(RefusalCode.InvalidAssumption, "Give [[net]] or [[ceded]], not both."),
    };

    private YearMonth MonthOf(ClaimHistory claim, OriginBasis origins) => YearMonth.Of(DateOf(claim, origins));

    private DateOnly DateOf(ClaimHistory claim, OriginBasis origins) => origins switch
    {
        OriginBasis.Accident => claim.LossDate,
        OriginBasis.Report => claim.ReportDate,
        _ => inceptions!.Of(claim),
    };

    // The treaty applies to paid and to incurred, each a total to date. The estimate is what lies between them.
    private ClaimState Measured(ClaimState gross, Treaty? treaty)
    {
        var paid = Measured(gross.Paid, treaty);
        var incurred = gross.Outstanding == 0 ? paid : Measured(gross.Incurred, treaty);
        return gross with { Paid = paid, Outstanding = incurred - paid };
    }

    // A share is rounded as booked money is, so that net and ceded still add up exactly in any order.
    private decimal Measured(decimal gross, Treaty? treaty)
    {
        var net = treaty is null ? gross : Money.Booked(treaty.Net(gross));
        return Side == ReinsuranceBasis.Net ? net : gross - net;
    }
}
