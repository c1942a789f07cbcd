using System.Collections.Concurrent;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Reserving;

/// <summary>
/// The sound claims of a segment as they stood at a valuation date, in one view. Nothing in it is dated later, so no method
/// can see the future.
/// </summary>
public sealed class Portfolio : ReservingData
{
    private readonly Lazy<ClaimHistory[]>? booked;
    private readonly Lazy<IReadOnlyList<ClaimHistory>> measured;
    private readonly Lazy<MovementTable> movements;
    private readonly ConcurrentDictionary<StateSpace, Lazy<StateSums>> stateSums = [];
    private readonly ConcurrentDictionary<ClaimView, Portfolio> otherViews = [];

    /// <summary>A portfolio from its claims, or from their sums in the view, or from both.</summary>
    /// <param name="claims">As they were booked, already cut at <paramref name="asOf"/>, in any order.</param>
    /// <param name="states">With its balances at <paramref name="asOf"/>. Steps of later months may be in it, and are not read.</param>
    internal Portfolio(
        string? segment,
        string? currency,
        DateOnly asOf,
        IEnumerable<ClaimHistory>? claims,
        MovementTable? movements = null,
        StateSums? states = null,
        ClaimView? view = null)
    {
        Segment = segment;
        Currency = currency;
        AsOf = asOf;
        View = view ?? ClaimView.AsBooked;
        if (claims?.ToArray() is { } unordered)
            booked = new(() => [.. unordered.OrderBy(claim => claim.ClaimId, StringComparer.Ordinal)]);
        measured = new(() => View.Equals(ClaimView.AsBooked) ? BookedClaims : [.. BookedClaims.Select(View.Of)]);
        this.movements = new(() => movements is null ? MovementTable.Of(Claims) : SumsInvariants.Checked(movements));
        if (states is not null)
            stateSums[states.Space] = new(() => SumsInvariants.Checked(states, Movements));
    }

    public override string? Segment { get; }

    public string? Currency { get; }

    public DateOnly AsOf { get; }

    /// <summary>In the order of their ids, so that a sum of doubles over them is the same from every source.</summary>
    public IReadOnlyList<ClaimHistory> Claims => measured.Value;

    internal ClaimView View { get; }

    /// <summary>Null where no fit of it is used again.</summary>
    internal WholeMonthWork? KeptWork { get; set; }

    /// <summary>The date of the segment's last opening balance, which may be after the valuation. Null if it has none.</summary>
    internal DateOnly? RecordedStart { get; init; }

    internal MovementTable Movements => movements.Value;

    /// <summary>The <see cref="Claims"/> before the view was taken of them.</summary>
    internal IReadOnlyList<ClaimHistory> BookedClaims =>
        booked?.Value ?? throw new InvalidOperationException($"The claims were not read: ask for them in {nameof(DataNeeds)}.");

    /// <summary>The earliest origin month of a known claim, or null if there is none.</summary>
    internal YearMonth? FirstOrigin => Movements.Totals.FirstOrigin;

    /// <summary>By the start of history that a basis gives. A live portfolio is asked for them after its sums have moved on.</summary>
    internal ConcurrentDictionary<ValueTuple<DateOnly?>, Note[]> NotesOnHistory { get; } = [];

    public override Triangle FindTriangle(Measure measure, Basis basis) =>
        TriangleShape.From(basis).Build(Movements, measure, AsOf, HistoryStart.Of(this, basis)?.Date);

    /// <summary>The sums that the source gave, if they are of this space; else those of the claims, made once.</summary>
    /// <exception cref="RefusalException">The space's attribute has no values on these claims, or too many.</exception>
    internal StateSums SumsOf(StateSpace space) => stateSums.GetOrAdd(space, _ => new(() => StateSums.Of(space, Claims, AsOf))).Value;

    /// <summary>The triangles as they stood at the end of an earlier month. It has no claims and no states.</summary>
    internal Portfolio MovementsUpTo(YearMonth month)
    {
        var earlier = Movements.Copy();
        earlier.RemoveAfter(month);
        return new Portfolio(Segment, Currency, month.LastDay, claims: null, earlier, view: View) { RecordedStart = RecordedStart };
    }

    /// <summary>Sums serve only the view that they were made for. Any other is taken of the claims.</summary>
    internal override Portfolio Through(ClaimView view) => view.Equals(View)
        ? this
        : otherViews.GetOrAdd(
            view, _ => new Portfolio(Segment, Currency, AsOf, BookedClaims, view: view) { RecordedStart = RecordedStart });

    internal override ReservingData PoolWith(IReadOnlyList<ReservingData> others)
    {
        Portfolio[] all = [this, .. others.Cast<Portfolio>()];
        var pooled = new MovementTable();
        foreach (var portfolio in all)
            pooled.Add(portfolio.Movements);
        var start = all.Max(portfolio => portfolio.RecordedStart);
        if (booked is not null)
        {
            var claims = all.SelectMany(portfolio => portfolio.BookedClaims);
            return new Portfolio(null, Currency, AsOf, claims, pooled, view: View) { RecordedStart = start };
        }

        var states = stateSums.Keys.Select(space => new StateSums(space)).FirstOrDefault();
        foreach (var portfolio in all)
            states?.Add(portfolio.SumsOf(states.Space));
        return new Portfolio(null, Currency, AsOf, claims: null, pooled, states, View) { RecordedStart = start };
    }
}
