namespace ClaimsLedger.Claims;

/// <summary>What a claim's <c>occurred</c> and <c>reported</c> events settle about it, and whether that is enough.</summary>
internal readonly record struct ClaimFacts(
    Occurred? Occurred, Reported? Reported, DateOnly ReportDate, string? Segment, string? Currency, Hold? Hold)
{
    public static ClaimFacts Of(List<ClaimEvent> ordered, List<Anomaly> anomalies)
    {
        var occurred = ordered.Find(e => e is Occurred) as Occurred;
        var reported = ordered.Find(e => e is Reported) as Reported;
        var reportDate = (reported ?? ordered[0]).Date;
        string? segment = null, currency = null, firstCurrency = null;
        DateOnly? secondCurrencyDate = null;

        foreach (var e in ordered)
        {
            if (e is not DescribingEvent described)
                continue;
            if (!ReferenceEquals(e, occurred) && !ReferenceEquals(e, reported))
                anomalies.Flag(e is Occurred ? AnomalyKind.OccurredTwice : AnomalyKind.ReportedTwice, e);

            // A later event must not move the claim to another triangle at earlier valuation dates.
            if (e.Date <= reportDate)
            {
                segment ??= described.Segment;
                currency ??= described.Currency;
            }

            if (segment is not null && described.Segment is not null && described.Segment != segment)
                anomalies.Flag(AnomalyKind.TwoSegments, e);
            firstCurrency ??= described.Currency;
            if (described.Currency is not null && described.Currency != firstCurrency)
                secondCurrencyDate ??= e.Date > reportDate ? e.Date : reportDate;
        }

        var hold =
            reported is null ? new Hold(HoldReason.NoReported, reportDate)
            : occurred is null ? new Hold(HoldReason.NoOccurred, reportDate)
            : reportDate < occurred.Date ? new Hold(HoldReason.ReportedBeforeOccurred, reportDate)
            : secondCurrencyDate is { } since ? new Hold(HoldReason.TwoCurrencies, since)
            : null;
        return new ClaimFacts(occurred, reported, reportDate, segment, currency, hold);
    }
}
