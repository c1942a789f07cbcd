namespace ClaimsLedger.Reserving;

/// <summary>Each origin's latest value, times the factors that are still to come (Dina, equations 2 to 4).</summary>
internal sealed class ChainLadderMethod : SegmentMethod
{
    public override string Name => "chain-ladder";

    public override string Description => "Development factors applied to the latest diagonal";

    public override MethodGuide Guide =>
        new("One triangle", "Use it as the familiar yardstick on a steady book, and to select factors by hand.");

    public override IReadOnlyList<Assumption> Assumptions => TriangleDevelopment.Assumptions;

    /// <summary>The result to which the stochastic chain ladders add their errors.</summary>
    public static ReserveResult Reserve(ReservingData data, Basis basis, TriangleDevelopment development, double[][] paths)
    {
        var result = ProjectedReserve.Of(data, basis, development, paths);
        return result with { Notes = [.. result.Notes, .. development.ZeroNotes(), .. LinkInfluence.Notes(development.Pattern, paths)] };
    }

    internal override ReserveResult Estimate(ReservingData data, Basis basis, CancellationToken cancellation)
    {
        var development = TriangleDevelopment.Fit(data, basis);
        return Reserve(data, basis, development, development.Project());
    }
}
