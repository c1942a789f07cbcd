using ClaimsLedger.Claims;
using ClaimsLedger.Reserving;
using ClaimsLedger.Store;

namespace ClaimsLedger.Web;

/// <summary>What the reviewer is looking at.</summary>
/// <param name="Segment">Null for the first.</param>
/// <param name="Measure">Of the factor grid.</param>
/// <param name="Methods">Shown beside the usual ones and those with a weight.</param>
internal sealed record ReviewFocus(string? Segment, Measure Measure, IReadOnlyList<string> Methods);

/// <summary>What the ledger holds of people's decisions.</summary>
internal sealed record ReviewRecords(BasisVersion Live, DraftVersion Draft, IReadOnlyList<MonthClose> Closes)
{
    public Basis DraftOrLive => Draft.Basis is { } own ? Basis.Of(own) : Live.ToBasis();
}

/// <summary>A reserve, or the reason that there is none.</summary>
internal sealed record Valued(ReserveResult? Result, Note? Error)
{
    public static Valued Of(Func<ReserveResult> value)
    {
        try
        {
            return new(value(), null);
        }
        catch (RefusalException refusal)
        {
            return new(null, Note.Of(refusal));
        }
    }

    public double? ReserveOf(string segment) =>
        (Result?.SegmentTotals is { } totals ? totals.FirstOrDefault(total => total.Segment == segment) : Result?.Total)?.Reserve;
}

/// <summary>All that the page of the review shows, from one book and one version of the draft.</summary>
/// <param name="Basis">The draft, or else the live basis, as selections and at the book's ages. It is what an edit starts from.</param>
/// <param name="Lapsed">The judgements that could not be carried to those ages.</param>
internal sealed record ReviewState(
    Book Book, ReviewRecords Records, ReviewFocus Focus, Basis Basis, IReadOnlyList<string> Lapsed, Valued Company, Valued OnLive,
    SegmentReview? Segment, KeptFits Kept)
{
    public YearMonth Month => YearMonth.Of(Book.AsOf!.Value);

    public bool HasDraft => Records.Draft.Basis is not null;

    /// <summary>With no draft open, the first edit starts one from the live basis that is shown.</summary>
    public DraftVersion Draft => HasDraft ? Records.Draft : Records.Draft with { LiveVersion = Records.Live.Version };

    public IEnumerable<MonthClose> Closes => Records.Closes.Where(close => close.Segment is null && close.Currency == Book.Currency);

    public MonthClose? LastClose => Closes.LastOrDefault(close => close.Month < Month);

    public static DataNeeds NeedsOf(ReviewRecords records, ReviewFocus focus)
    {
        var (own, live) = (ReserveAnalysis.Instance.Prepare(records.DraftOrLive), ReserveAnalysis.Instance.Prepare(records.Live.ToBasis()));
        var shown = from basis in SegmentBases.All(records.DraftOrLive)
                    from method in focus.Methods.Append(ReservingMethods.DefaultName)
                    select SelectedMethod.Weighable(method).Method.Needs(basis);
        var all = shown.Aggregate(own.Union(live), (sofar, needs) => sofar.Union(needs));
        return (own.View.Equals(live.View) ? all : DataNeeds.EveryClaim).In(own.View);
    }

    /// <param name="last">A state on the same book, whose fits may serve.</param>
    public static ReviewState Of(Book book, ReviewRecords records, ReviewFocus focus, ReviewState? last, CancellationToken cancellation)
    {
        var kept = last?.Kept.Next() ?? new KeptFits();
        Valued Value(Basis basis) => Valued.Of(() => (ReserveResult)new ReserveAnalysis(kept).Run(book, basis, cancellation));

        var units = book.Through(ClaimView.From(records.DraftOrLive)).Segments;
        var carried = CarriedBasis.To(units, records.DraftOrLive.Without(CommonAssumptions.Pooled));
        var basis = DraftEdits.AsSelections(carried.Basis);
        var onLive = last?.Records.Live.Version == records.Live.Version ? last.OnLive : Value(records.Live.ToBasis().AsStored());
        var state = new ReviewState(book, records, focus, basis, carried.Lapsed, Value(basis), onLive, null, kept);
        if (units.Count == 0)
            return state;

        var unit = units.FirstOrDefault(one => one.Segment == (focus.Segment ?? one.Segment))
            ?? throw new RefusalException(
                RefusalCode.UnknownSegment,
                $"No claim known at {book.AsOf!.Value.ToIso()} has the segment {Rejection.Quote(focus.Segment)}.");
        return state with { Segment = new SegmentReview(state, (Portfolio)unit, last?.Segment, cancellation) };
    }

    /// <summary>The last close's basis, with its judgements and its tails carried to this valuation.</summary>
    public Basis RolledFromLastClose()
    {
        var closed = Basis.Of(LastClose!.Complete(Basis.Default).ToJson()).With(CarriedBasis.JudgedAt, LastClose.Month);
        var carried = CarriedBasis.To(Book.Through(ClaimView.From(closed)).Segments, closed, withPlainTail: true);

        // A judgement that lapses is left in at its old ages, so that the page names it.
        return carried.Lapsed.Count > 0 ? closed : carried.Basis;
    }
}
