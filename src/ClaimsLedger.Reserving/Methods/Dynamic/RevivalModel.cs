namespace ClaimsLedger.Reserving;

/// <summary>
/// The chance that a closed claim moves again, by the periods since it closed. None is expected after a longer rest
/// than any claim has come back from.
/// </summary>
internal sealed class RevivalModel
{
    // Rare events need a weaker prior, or it would add revivals of its own.
    private const double Penalty = 0.05;

    private readonly CovariateCells cells;

    public RevivalModel(ClaimExperience experience, Bands sizes)
    {
        LongestRest = experience.ClosedSpells.Where(spell => spell.Revived).Select(spell => spell.Last).DefaultIfEmpty().Max();
        cells = new CovariateCells(experience.Groups) { Ages = Bands.OfPeriods(1, LongestRest), Sizes = sizes };
        var responses =
            from spell in experience.ClosedSpells
            from rest in cells.Ages.Split(spell.First, Math.Min(spell.Last, LongestRest))
            let revivals = spell.Revived && rest.First + rest.Count > spell.Last ? 1.0 : 0
            let cell = cells.Of(experience.Positions[spell.Claim].Mark, rest.First, spell.Incurred)
            select new ClaimResponse(spell.Claim, cell, revivals / rest.Count, rest.Count);
        Regression = new ClaimRegression("a closed claim moving", GlmFamily.Binomial, cells.Design, responses, Penalty);
    }

    public int LongestRest { get; }

    public ClaimRegression Regression { get; }

    /// <summary>The periods until a closed claim moves, or null if it never does.</summary>
    public int? DrawWait(CellMeans chances, in ClaimPosition claim, SeededRandom random)
    {
        var rested = claim.ClosedFor.GetValueOrDefault();
        if (rested >= LongestRest)
            return null;
        var (draw, resting) = (random.NextDouble(), 1.0);
        var firstAge = cells.Of(claim.Mark, age: 1, claim.Incurred);
        for (var rest = rested + 1; rest <= LongestRest; rest++)
        {
            resting *= 1 - chances[cells.AtAge(firstAge, rest)];
            if (resting < draw)
                return rest - rested;
        }

        return null;
    }
}
