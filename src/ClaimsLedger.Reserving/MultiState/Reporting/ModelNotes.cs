namespace ClaimsLedger.Reserving;

/// <summary>Says where a reserve rests on assumption more than on experience.</summary>
internal static class ModelNotes
{
    private const double MaterialShare = 0.1;

    public static IEnumerable<Note> Of(MultiStateModel model, IReadOnlyList<Holding> holdings)
    {
        var chain = model.Chain;
        var open = holdings.Where(holding => holding.State.IsOpen).ToList();
        var openClaims = open.Sum(holding => holding.Sizes.Count);
        var thin = open.Sum(holding => holding.Sizes.Count * (1 - chain.Credibility(chain.NumberOf(holding.State), age: 0)));
        if (thin > MaterialShare * openClaims)
        {
            yield return Note.Of(
                "thin-data",
                $"Too few claim-months have been seen, so {100 * thin / openClaims:0}% of the weight is on the case estimates as they stand, or on an average cost where a claim has none. The standard error is a rough guide.");
        }

        var unvalued = open.Where(holding => !chain.Space.IsProportional(holding.State)).Sum(holding => holding.Sizes.Count);
        if (unvalued > 0 && chain.Face.AverageCost == 0)
        {
            yield return Note.Of(
                "no-amounts", $"Open claims without an estimate ({unvalued:0}) are valued at nil: no such claim has cost anything in a whole month.");
        }

        if (holdings.Count > 0 && model.Unreported.Pattern is null)
            yield return NoIbnr(model.Unreported);

        if (OpenAtOldestAge(chain) is > MaterialShare and var share && chain.OldestAge >= 0)
        {
            yield return Note.Of(
                "short-history",
                $"No claim has been seen for more than {chain.OldestAge + 1} months, and {100 * share:0}% of claims are still open at that age. Their later development is extrapolated, and may be understated.");
        }

        if (model.Unreported.TakenOn > MaterialShare * model.Unreported.Reported)
        {
            yield return Note.Of(
                "book-taken-on",
                $"{model.Unreported.TakenOn:0} claims occurred before reporting began, as when a book is taken on. Their delays are not used, and nothing is held for more like them.");
        }

        if (model.Inflation is { Uncertainty: > 0 } inflation && inflation.Past != inflation.Trend.YearlyRate)
        {
            yield return Note.Of(
                "steep-trend",
                $"Amounts have moved by {100 * inflation.Trend.YearlyRate:0}% a year, which is more likely a change of mix than inflation, so {100 * inflation.Past:0}% is used. Set --past-inflation if you know better.");
        }
    }

    public static Note NoIbnr(UnreportedClaims unreported) => Note.Of(
        "no-ibnr",
        $"Nothing is held for unreported claims: their delay needs {UnreportedClaims.FewestClaims} claims reported in whole months, and there are {unreported.Reported:0}.");

    private static double OpenAtOldestAge(FittedChain chain)
    {
        var oldest = chain.Rates.Select(rates => (rates.Seen.State.IsOpen, Claims: rates.Seen.Exposure[chain.OldestAge])).ToList();
        return oldest.Count == 0 ? 0 : oldest.Where(state => state.IsOpen).Sum(state => state.Claims) / oldest.Sum(state => state.Claims);
    }
}
