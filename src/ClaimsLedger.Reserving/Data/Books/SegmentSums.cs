using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// What a <see cref="BookBuilder"/> keeps of one segment in one currency: its claims where those are needed, and else their
/// sums in the view. It takes sound claims as they were booked, cut at the valuation date.
/// </summary>
internal sealed class SegmentSums(SegmentKey key, DataNeeds needs)
{
    private readonly ClaimSet? claims = needs.Claims ? new() : null;
    private Portfolio? shared;

    public MovementTable Movements { get; private init; } = new();

    public StateSums? States { get; private init; } = needs is { Claims: false, States: { } space } ? new(space) : null;

    /// <summary>That of the portfolio which these sums were copied from.</summary>
    public DateOnly? RecordedStart { get; private set; }

    public bool IsEmpty => (claims?.Count ?? Movements.Cells.Count) == 0;

    /// <summary>Sums that can be changed, and leave <paramref name="portfolio"/> as it is.</summary>
    public static SegmentSums CopyOf(Portfolio portfolio, DataNeeds needs)
    {
        var key = new SegmentKey(portfolio.Segment, portfolio.Currency);
        if (needs.Claims)
            return OfClaims(key, needs, portfolio.BookedClaims, portfolio.RecordedStart);

        var viewed = portfolio.Through(needs.View);
        var states = needs.States is { } space ? viewed.SumsOf(space).Snapshot() : null;
        return new(key, needs) { Movements = viewed.Movements.Copy(), States = states, RecordedStart = portfolio.RecordedStart };
    }

    public SegmentSums Copy() => claims is null
        ? new(key, needs) { Movements = Movements.Copy(), States = States?.Snapshot(), RecordedStart = RecordedStart }
        : OfClaims(key, needs, claims.All, RecordedStart);

    public void Add(ClaimHistory claim)
    {
        shared = null;
        if (claims is not null)
        {
            claims.Add(claim);
            return;
        }

        var measured = needs.View.Of(claim);
        Movements.Add(measured);
        States?.Add(measured);
    }

    public void Subtract(ClaimHistory claim)
    {
        shared = null;
        if (claims is not null)
        {
            claims.Remove(claim);
            return;
        }

        var measured = needs.View.Of(claim);
        Movements.Subtract(measured);
        States?.Subtract(measured);
    }

    /// <summary>As to subtract the one and add the other, but it leaves alone the months before they part.</summary>
    public void Replace(ClaimHistory before, ClaimHistory after)
    {
        shared = null;
        if (claims is not null)
        {
            claims.Remove(before);
            claims.Add(after);
            return;
        }

        var (old, now) = (needs.View.Of(before), needs.View.Of(after));
        var from = MonthOfParting(old, now);
        Movements.Replace(old, now, from);
        States?.Replace(old, now, from);
    }

    public void Add(SegmentSums other)
    {
        shared = null;
        claims?.AddRange(other.claims!.All);
        Movements.Add(other.Movements);
        States?.Add(other.States!);
    }

    /// <summary>The first half of winding back: drops the movements of the months that were not over by then.</summary>
    public void KeepWholeMonthsBy(DateOnly date)
    {
        shared = null;
        Movements.RemoveAfter(YearMonth.LastWholeBy(date));
    }

    /// <summary>The second half: takes a claim that has moved since the last of those months back to where it stood.</summary>
    public void Rewind(ClaimHistory claim, DateOnly date)
    {
        if (claims is not null)
        {
            claims.Remove(claim);
            if (claim.AsOf(date) is { } cut)
                claims.Add(cut);
            return;
        }

        var measured = needs.View.Of(claim);
        var month = YearMonth.Of(date);
        if (date != month.LastDay && measured.AsOf(date) is { } inPartMonth)
            Movements.Add(inPartMonth, from: month);
        if (claim.LastEventDate > date)
            States?.Rewind(measured, date);
    }

    /// <summary>The same object until the next change, and not to be read after it. Copying sums costs more than fitting them.</summary>
    public Portfolio Share(DateOnly asOf, DateOnly? start) => shared ??= PortfolioOf(asOf, start, Movements, States);

    /// <summary>The sums as they are now, which later changes leave alone.</summary>
    public Portfolio Snapshot(DateOnly asOf, DateOnly? start, bool withStates = true) =>
        PortfolioOf(asOf, start, Movements.Copy(), withStates ? States?.Snapshot() : null);

    /// <summary>A month before which two histories give the same sums.</summary>
    private static YearMonth MonthOfParting(ClaimHistory one, ClaimHistory other)
    {
        var areAlike = (one.LossDate, one.OriginDate) == (other.LossDate, other.OriginDate)
            && one.Attributes.SequenceEqual(other.Attributes);
        var sameStates = one.States.AsSpan().CommonPrefixLength(other.States.AsSpan());
        if (!areAlike || sameStates == 0)
            return default;

        DateOnly NextOf(ClaimHistory claim) => sameStates < claim.States.Length ? claim.States[sameStates].Date : EventLimits.LatestDate;
        return YearMonth.Of(NextOf(one) < NextOf(other) ? NextOf(one) : NextOf(other));
    }

    private static SegmentSums OfClaims(SegmentKey key, DataNeeds needs, IEnumerable<ClaimHistory> all, DateOnly? start)
    {
        var sums = new SegmentSums(key, needs) { RecordedStart = start };
        sums.claims!.AddRange(all);
        return sums;
    }

    private Portfolio PortfolioOf(DateOnly asOf, DateOnly? start, MovementTable movements, StateSums? states) =>
        new(key.Segment, key.Currency, asOf, claims?.All, claims is null ? movements : null, states, needs.View) { RecordedStart = start };
}
