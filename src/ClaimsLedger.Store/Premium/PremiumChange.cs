using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;

namespace ClaimsLedger.Store;

/// <summary>Checks new premium against the claims and against the premium that stands.</summary>
internal sealed class PremiumChange
{
    /// <exception cref="RefusalException">Periods overlap, or a segment or a currency does not suit the claims.</exception>
    public PremiumChange(IReadOnlyList<PeriodPremium> given, IReadOnlyList<PeriodPremium> stored, WholeBook claims)
    {
        var currencies = claims.Portfolios.ToLookup(portfolio => portfolio.Segment!, portfolio => portfolio.Currency);
        var periods = given.Select(period => InCurrencyOfClaims(Checked(period), [.. currencies[period.Segment]])).ToList();
        CheckSegments(periods, stored, claims.SourceSegments);
        CheckCurrencies(periods, stored, currencies);
        foreach (var own in periods.GroupBy(period => new SegmentKey(period.Segment, period.Currency)))
        {
            RequireNoOverlap(own);
            var standing = new MonthlyPremium(stored.Where(period => new SegmentKey(period.Segment, period.Currency) == own.Key));
            foreach (var period in own)
            {
                var months = new OriginPeriod(period.From, period.To).Months().ToList();
                if (months.TrueForAll(month => standing.At(month) == period))
                    continue;

                ToStore.Add(period);
                Restated += months.Exists(standing.Has) ? 1 : 0;
            }
        }
    }

    public List<PeriodPremium> ToStore { get; } = [];

    public int Restated { get; }

    public List<Note> Notes { get; } = [];

    private static PeriodPremium Checked(PeriodPremium period)
    {
        RecordedText.RequireName("A segment", period.Segment, RefusalCode.InvalidPremium);
        if (period.Currency is not null)
            RecordedText.RequireName("A currency", period.Currency, RefusalCode.InvalidPremium);

        var isInRange = period.From <= period.To && period.From >= YearMonth.Of(EventLimits.EarliestDate)
            && period.To <= YearMonth.Of(EventLimits.LatestDate);
        return isInRange && period.Amount is >= 0 and <= 1e15m
            ? period with { Currency = period.Currency?.ToUpperInvariant() }
            : throw new RefusalException(
                RefusalCode.InvalidPremium,
                $"The premium of {Rejection.Quote(period.Segment)} from {period.From} to {period.To} has a date or "
                + "an amount out of range.");
    }

    private static PeriodPremium InCurrencyOfClaims(PeriodPremium period, List<string?> currencies)
    {
        if (currencies.Count == 0 || currencies.Contains(period.Currency))
            return period;
        if (period.Currency is null && currencies is [var only])
            return period with { Currency = only };

        var known = Spelling.List(currencies.Select(currency => currency ?? Selection.NoCurrency));
        var segment = Rejection.Quote(period.Segment);
        return period.Currency is null
            ? throw new RefusalException(
                RefusalCode.SeveralCurrencies, $"The premium names no currency, and {segment} has claims in {known}.")
            : currencies is [null] ? period with { Currency = null } : period;
    }

    private static void RequireNoOverlap(IGrouping<SegmentKey, PeriodPremium> own)
    {
        var inOrder = own.OrderBy(period => period.From).ToList();
        if (inOrder.Zip(inOrder.Skip(1)).FirstOrDefault(pair => pair.Second.From <= pair.First.To) is ({ } one, { } other))
        {
            throw new RefusalException(
                RefusalCode.InvalidPremium, $"For {own.Key}, the periods {one.Period} and {other.Period} overlap. Give each month once.");
        }
    }

    // Premium in a currency that no claim has gives no loss ratio. It is a slip if the segment's claims then have none.
    private void CheckCurrencies(List<PeriodPremium> periods, IReadOnlyList<PeriodPremium> stored, ILookup<string, string?> ofClaims)
    {
        var priced = periods.Concat(stored).Select(period => new SegmentKey(period.Segment, period.Currency)).ToHashSet();
        foreach (var (segment, currency) in periods.Select(period => (period.Segment, period.Currency)).Distinct())
        {
            var known = ofClaims[segment].ToList();
            if (known.Count == 0 || known.Contains(currency))
                continue;

            var names = Spelling.List(known.Select(own => own ?? Selection.NoCurrency));
            var fault = $"There is premium in {Rejection.Quote(currency)} for {Rejection.Quote(segment)}, whose claims are in {names}.";
            if (!known.Exists(own => priced.Contains(new(segment, own))))
                throw new RefusalException(RefusalCode.InvalidPremium, fault);
            Notes.Add(new(NoteCode.ExposureWithoutClaims, fault));
        }
    }

    // A segment may have premium before it has claims. Its name is a slip only if the claims of some segment go without.
    private void CheckSegments(List<PeriodPremium> periods, IReadOnlyList<PeriodPremium> stored, IReadOnlyList<string> withClaims)
    {
        var named = periods.Concat(stored).Select(period => period.Segment).ToHashSet();
        var strays = periods.Select(period => period.Segment).Except(withClaims).Except(stored.Select(period => period.Segment)).ToList();
        var without = withClaims.Where(segment => !named.Contains(segment)).ToList();
        if (strays is [var stray, ..] && without.Count > 0)
        {
            throw new RefusalException(
                RefusalCode.UnknownSegment,
                $"The premium names the segment {Rejection.Quote(stray)}, which no claim has. {Spelling.Advice(stray, withClaims)}");
        }

        if (strays.Count > 0 && withClaims.Count > 0)
        {
            Notes.Add(
                new(NoteCode.ExposureWithoutClaims, $"No claim has the segment {Note.List(strays, name => Rejection.Quote(name))} yet."));
        }

        if (without.Count > 0)
            Notes.Add(new(NoteCode.MissingPremium, $"There is still no premium for {Note.List(without, name => Rejection.Quote(name))}."));
    }
}
