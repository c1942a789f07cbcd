using static System.FormattableString;

namespace ClaimsLedger.Reserving;

/// <summary>Says where a reserve rests on assumption more than on experience.</summary>
internal static class ModelNotes
{
    private const double MaterialShare = 0.1;

    public static IEnumerable<Note> Of(MultiStateModel model, IReadOnlyList<StateTotal> balances)
    {
        var open = balances.Where(balance => balance.State.IsOpen).ToList();
        Note?[] notes =
        [
            ThinData(model.Chain, open),
            NoAmounts(model.Chain, open),
            ShortHistory(model.Chain),
            balances.Count > 0 ? NoIbnr(model.Unreported) : null,
            TakenOn(model.Unreported),
            SteepTrend(model.Inflation),
        ];
        return notes.OfType<Note>();
    }

    public static Note? NoIbnr(UnreportedClaims unreported) => unreported.Pattern is not null ? null : new(
        NoteCode.NoIbnr,
        Invariant($"Nothing is held for unreported claims: their delay needs {UnreportedClaims.FewestClaims} claims ")
        + Invariant($"reported in whole months, and there are {unreported.Reported:0}."));

    public static Note? TakenOn(UnreportedClaims unreported) => unreported.TakenOn <= MaterialShare * unreported.Reported ? null : new(
        NoteCode.BookTakenOn,
        Invariant($"{unreported.TakenOn:0} claims occurred before reporting began, as when a book is taken on. ")
        + "Their delays are not used, and nothing is held for more like them.");

    private static Note? ThinData(FittedChain chain, List<StateTotal> open)
    {
        var claims = open.Sum(balance => balance.Sizes.Count);
        var thin = open.Sum(balance => balance.Sizes.Count * (1 - chain.Credibility(chain.NumberOf(balance.State), age: 0)));
        return thin <= MaterialShare * claims ? null : new(
            NoteCode.ThinData,
            Invariant($"Too few claim-months have been seen, so {100 * thin / claims:0}% of the weight is on the case estimates ")
            + "as they stand, or on an average cost where a claim has none. The standard error is a rough guide.");
    }

    private static Note? NoAmounts(FittedChain chain, List<StateTotal> open)
    {
        var claims = open.Where(balance => !balance.State.HasEstimate).Sum(balance => balance.Sizes.Count);
        return claims == 0 || chain.Face.AverageCost > 0 ? null : new(
            NoteCode.NoAmounts,
            Invariant($"Open claims without an estimate ({claims:0}) are valued at nil: ")
            + "no such claim has cost anything in a whole month.");
    }

    private static Note? ShortHistory(FittedChain chain)
    {
        var claims = chain.Rates.Sum(rates => rates.Seen.Exposure[chain.OldestAge]);
        var open = chain.Rates.Where(rates => rates.Seen.State.IsOpen).Sum(rates => rates.Seen.Exposure[chain.OldestAge]);
        return open <= MaterialShare * claims ? null : new(
            NoteCode.ShortHistory,
            Invariant($"No claim has been seen for more than {chain.OldestAge + 1} months, and {100 * open / claims:0}% of claims ")
            + "are still open at that age. Their later development is extrapolated, and may be understated.");
    }

    private static Note? SteepTrend(Inflation inflation) => !inflation.IsBounded ? null : new(
        NoteCode.SteepTrend,
        Invariant($"Amounts have moved by {100 * inflation.Trend.YearlyRate:0}% a year, which is more likely a change of mix than ")
        + Invariant($"inflation, so {100 * inflation.Past:0}% is used. [[pastInflation]] sets another rate."));
}
