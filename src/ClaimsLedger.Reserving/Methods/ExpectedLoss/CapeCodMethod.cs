using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// Stanard and Bühlmann's method as Gluck (1997) generalised it. An origin's loss ratio is the losses so far over the
/// exposure used up so far, each at the current level and weighted less the farther it is from it.
/// </summary>
internal sealed class CapeCodMethod : ExpectedLossMethod
{
    private static readonly Assumption<double> Decay =
        Assumption.Number("decay", "Cape Cod's weight for an origin one period away: 1 pools all, 0 is the chain ladder", 1, 0, 1);

    public override string Name => "cape-cod";

    public override string Description => "Bornhuetter-Ferguson with the loss ratio estimated from the triangle";

    public override MethodGuide Guide =>
        new("A triangle and premium", "Use it for young origins when you have no prior loss ratio that you trust.");

    public override IReadOnlyList<Assumption> Assumptions { get; } = [.. SharedAssumptions, Decay];

    protected override double[] ExpectedUltimates(OriginExperience[] origins, Basis basis)
    {
        var decay = basis.Get(Decay);
        return [.. origins.Select((origin, i) => origin.Exposure == 0 ? 0 : origin.Exposure * LossRatio(i))];

        double LossRatio(int i)
        {
            var losses = origins.Select((other, k) => Math.Pow(decay, Math.Abs(i - k)) * other.Latest).Sum();
            var usedUp = origins.Select((other, k) => Math.Pow(decay, Math.Abs(i - k)) * other.Exposure * other.Developed).Sum();
            return usedUp > 0 ? losses / usedUp : throw new RefusalException(
                RefusalCode.NoUsedExposure,
                $"No exposure has been used up near origin {origins[i].Origin}, so it has no loss ratio. Raise [[decay]].");
        }
    }
}
