namespace ClaimsLedger.Reserving;

/// <summary>Friedland's expected claims: the ultimate is exposure times a given loss ratio, whatever has happened so far.</summary>
internal sealed class ExpectedLossRatioMethod : BornhuetterFergusonMethod
{
    public override string Name => "expected-loss";

    public override string Description => "Exposure times a given loss ratio, with no regard to the claims so far";

    public override MethodGuide Guide =>
        new("A triangle, premium and a loss ratio", "Use it for a new line or an origin whose claims say nothing yet.");

    // The pattern says only when the rest falls due.
    protected override double[] PathOf(double latest, double expected, double[] developed)
    {
        var toCome = 1 - developed[0];
        var shares = developed.SkipLast(1).Select(share => toCome > 0 ? Math.Clamp((share - developed[0]) / toCome, 0, 1) : 0).Append(1);
        return [.. shares.Select(share => latest + share * (expected - latest))];
    }
}
