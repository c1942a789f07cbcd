namespace ClaimsLedger.Reserving;

/// <summary>
/// Part of an origin's losses. They occur evenly between two times, in years from the origin's start, or all at once if
/// those are the same. With a <paramref name="PolicyTerm"/>, it is the policies that incept evenly, and losses follow over that term.
/// </summary>
internal readonly record struct LossSpell(double Share, double From, double To, double PolicyTerm = 0)
{
    public bool IsCatastrophe => From == To;

    /// <summary>The time of the last loss.</summary>
    public double End => To + PolicyTerm;

    /// <summary>Orr's alpha while losses occur, and his pi after that.</summary>
    public StateShares At(Forces forces, double years)
    {
        if (years > End)
            return forces.Advance(At(forces, End), years - End);
        if (IsCatastrophe)
            return years == End ? new(0, 1, 0, 0) : new(1, 0, 0, 0);

        var (first, last) = (years - From, years - To);
        var occurred = PolicyTerm == 0
            ? 1 / (To - From) * (forces.AfterSteadyLosses(first) - forces.AfterSteadyLosses(last))
            : 1 / ((To - From) * PolicyTerm) * (WhileInForce(forces, first) - WhileInForce(forces, last));
        var (unreported, open, finalised) = (Math.Max(0, occurred.Unreported), Math.Max(0, occurred.Open), Math.Max(0, occurred.Finalised));
        return new(years == End ? 0 : Math.Max(0, 1 - unreported - open - finalised), unreported, open, finalised);
    }

    private StateShares WhileInForce(Forces forces, double years) =>
        forces.AfterRisingLosses(years) - forces.AfterRisingLosses(years - PolicyTerm);
}
