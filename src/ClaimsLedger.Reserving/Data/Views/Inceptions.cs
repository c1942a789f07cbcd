using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>Reads the inception of a claim's policy from an attribute, which holds a date or a period such as a year.</summary>
/// <param name="Calendar">Of the origins. A period must lie within one of them.</param>
internal sealed record Inceptions(string Attribute, PeriodCalendar Calendar)
{
    /// <summary>By the attribute's latest value. A period gives its first day.</summary>
    /// <exception cref="RefusalException">The claim lacks it, or it cannot be the inception.</exception>
    public DateOnly Of(ClaimHistory claim)
    {
        var attributes = claim.AttributesAt(DateOnly.MaxValue);
        if (attributes[Attribute] is not { } text)
        {
            var nearest = Spelling.Nearest(Attribute, attributes.Select(pair => pair.Key));
            var has = nearest is null ? "It has no attribute." : $"The nearest that it has is {Rejection.Quote(nearest)}.";
            throw Refusal(claim, $"lacks the attribute {Rejection.Quote(Attribute)}. {has}");
        }

        var inception = IsoDate.TryParse(text, out var date) ? date : StartOfPeriod(claim, text);
        return inception >= EventLimits.EarliestDate && inception <= claim.LossDate
            ? inception
            : throw Refusal(
                claim, $"has the inception {Rejection.Quote(text)}, which cannot be that of a loss on {claim.LossDate.ToIso()}.");
    }

    private static RefusalException Refusal(ClaimHistory claim, string fault) => new(
        RefusalCode.NoInception,
        $"Claim {Rejection.Quote(claim.ClaimId)} {fault} An underwriting origin needs a date such as 2019-04-01 or a year such as 2019, "
        + "no later than the loss. [[inceptionAttribute]] names the attribute.");

    private DateOnly StartOfPeriod(ClaimHistory claim, string text)
    {
        var period = OriginPeriod.Labelled(text, Calendar.YearEnd)
            ?? throw Refusal(claim, $"has {Rejection.Quote(text)} as its {Rejection.Quote(Attribute)}.");
        return Calendar.StartOf(period.First) == Calendar.StartOf(period.Last) ? period.First.FirstDay : throw new RefusalException(
            RefusalCode.NoInception,
            $"Claim {Rejection.Quote(claim.ClaimId)} has the inception {Rejection.Quote(text)}, which spans more than one origin period. "
            + "Use a [[grain]] and a [[yearEnd]] that hold it whole, or an attribute with dates.");
    }
}
