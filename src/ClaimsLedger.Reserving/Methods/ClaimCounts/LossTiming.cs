using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// When each origin's losses occur (Orr, sections 7.1 and 7.2). An origin that is not over has only the losses, or the
/// policies, up to the valuation date.
/// </summary>
internal sealed class LossTiming
{
    private readonly List<LossSpell>[] spells;
    private readonly double? catastropheReporting, catastropheSettlement;
    private readonly List<Catastrophe> outside = [];

    /// <exception cref="RefusalException">The inception weights or the catastrophes cannot be used.</exception>
    public LossTiming(CountHistory history, Basis basis)
    {
        catastropheReporting = basis.Get(ClaimCountAssumptions.CatastropheReportingRate);
        catastropheSettlement = basis.Get(ClaimCountAssumptions.CatastropheSettlementRate);
        var underwriting = basis.Get(ViewAssumptions.Origins) == OriginBasis.Underwriting;
        var term = underwriting ? basis.Get(ClaimCountAssumptions.PolicyMonths) / 12.0 : 0;
        var weights = basis.Get(ClaimCountAssumptions.InceptionWeights);
        if (weights.Count > 0 && (!underwriting || weights.Sum() == 0))
        {
            throw new RefusalException(
                RefusalCode.InvalidAssumption, "[[inceptionWeights]] needs [[originBasis]] underwriting, and a weight above zero.");
        }

        var length = (int)history.Reported.Shape.Grain / 12.0;
        spells =
            [.. Enumerable.Range(0, history.Origins).Select(origin => Spread(weights, length, history.YearsAtValuation(origin), term))];
        AddCatastrophes(history, basis.Get(ClaimCountAssumptions.Catastrophes), underwriting);
    }

    /// <summary>The average time of a loss in the oldest origin.</summary>
    public double MeanLossYears => spells[0].Sum(spell => spell.Share * (spell.From + spell.End) / 2);

    public DevelopmentProfile Profile(int origin, Forces forces)
    {
        // A catastrophe's claims are as likely to be void as any other.
        var settlement = catastropheSettlement ?? forces.Settlement;
        return new(
            spells[origin],
            forces,
            new(catastropheReporting ?? forces.Reporting, settlement, settlement * forces.Void / forces.Settlement));
    }

    public IEnumerable<Note> Notes()
    {
        if (outside.Count > 0)
        {
            yield return new(
                NoteCode.NoSuchCatastrophe, $"No origin had losses, by the valuation, at {Note.List(outside, c => c.ToString())}.");
        }
    }

    private static List<LossSpell> Spread(IReadOnlyList<double> weights, double length, double elapsed, double term)
    {
        var width = length / Math.Max(1, weights.Count);
        var parts = weights.Select((weight, part) => new LossSpell(weight, part * width, Math.Min((part + 1) * width, elapsed), term))
            .Where(part => part.Share > 0 && part.To - part.From > width / 1e6)
            .DefaultIfEmpty(new LossSpell(1, 0, Math.Min(length, elapsed), term))
            .ToList();
        var total = parts.Sum(part => part.Share * (part.To - part.From));
        return parts.ConvertAll(part => part with { Share = part.Share * (part.To - part.From) / total });
    }

    private void AddCatastrophes(CountHistory history, IReadOnlyList<Catastrophe> catastrophes, bool underwriting)
    {
        if (underwriting && catastrophes.FirstOrDefault(catastrophe => catastrophe.Date is not null) is { } dated)
        {
            throw new RefusalException(
                RefusalCode.InvalidAssumption,
                $"[[catastrophes]] {dated} strikes more than one underwriting period. Give each as ORIGIN@MONTHS=SHARE.");
        }

        List<(int Origin, LossSpell Spell)> strikes = [];
        foreach (var catastrophe in catastrophes)
        {
            if (catastrophe.Locate(history.Reported) is var (origin, years) && years < LastLoss(origin))
                strikes.Add((origin, new LossSpell(catastrophe.Share, years, years)));
            else
                outside.Add(catastrophe);
        }

        foreach (var struck in strikes.GroupBy(strike => strike.Origin, strike => strike.Spell))
        {
            var rest = 1 - struck.Sum(spell => spell.Share);
            spells[struck.Key] = rest > 0
                ? [.. spells[struck.Key].Select(spell => spell with { Share = rest * spell.Share }), .. struck]
                : throw new RefusalException(
                    RefusalCode.InvalidAssumption,
                    $"The [[catastrophes]] of origin {history.Reported.Origins[struck.Key]} must have shares that sum to less than 1.");
        }

        double LastLoss(int origin) => Math.Min(spells[origin][^1].End, history.YearsAtValuation(origin));
    }
}
