namespace ClaimsLedger.Reserving;

/// <summary>The chances, from one time to a later one, for a claim that is pending and for one that is open.</summary>
internal readonly record struct CountTransition(double PendingToOpen, double PendingToFinalised, double OpenToFinalised)
{
    public double PendingToReported => PendingToOpen + PendingToFinalised;
}

/// <summary>The expected development of one origin, whose losses are a mixture of spells.</summary>
/// <param name="spells">Their shares sum to 1.</param>
internal sealed class DevelopmentProfile(IReadOnlyList<LossSpell> spells, Forces ordinary, Forces catastrophe)
{
    // Keeps a mixture defined at ages where every part of it has underflowed.
    private const double Trace = 1e-300;

    public StateShares At(double years) =>
        spells.Aggregate(default(StateShares), (sum, spell) => sum + spell.Share * spell.At(ForcesOf(spell), years));

    /// <summary>Each spell counts by its part of the claims that are then pending, or open.</summary>
    public CountTransition Between(double from, double to)
    {
        double pending = 0, toOpen = 0, toFinalised = 0, open = 0, closing = 0;
        foreach (var spell in spells)
        {
            var forces = ForcesOf(spell);
            var start = spell.At(forces, from);
            var closes = 1 - Math.Exp(-forces.Finalisation * (to - from));
            var fate = start.Unexpired == 0
                ? forces.AfterLoss(to - from)
                : 1 / start.Pending * (spell.At(forces, to) - forces.Advance(start with { Unexpired = 0, Unreported = 0 }, to - from));

            var (pendingHere, openHere) = (spell.Share * start.Pending + Trace, spell.Share * start.Open + Trace);
            pending += pendingHere;
            toOpen += pendingHere * fate.Open;
            toFinalised += pendingHere * fate.Finalised;
            open += openHere;
            closing += openHere * closes;
        }

        return new(toOpen / pending, toFinalised / pending, closing / open);
    }

    private Forces ForcesOf(LossSpell spell) => spell.IsCatastrophe ? catastrophe : ordinary;
}
