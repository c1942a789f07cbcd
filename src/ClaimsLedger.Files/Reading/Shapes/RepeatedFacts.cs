using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <summary>
/// A table fills in a claim's segment, currency and attributes on every row, where events have them once. This moves them
/// to the events that describe the claim, and drops the rest only where they say nothing new.
/// </summary>
internal struct RepeatedFacts
{
    private readonly ClaimDraft draft;
    private readonly ClaimFile file;
    private ClaimAttributes attributes = ClaimAttributes.None;

    public RepeatedFacts(ClaimDraft draft, ClaimFile file, ReadOnlySpan<ClaimRow> rows)
    {
        (this.draft, this.file) = (draft, file);
        var hasStrays = false;
        foreach (var row in rows)
        {
            if (Describes(row))
                (Segment, Currency) = (Segment ?? row.Segment, Currency ?? row.Currency);
            else
                hasStrays |= row.Segment is not null || row.Currency is not null || row.Attributes is not null;
        }

        if (!hasStrays)
            return;
        (StraySegment, StrayCurrency) =
            (Segment is null ? First(rows, row => row.Segment) : null, Currency is null ? First(rows, row => row.Currency) : null);
        var earlier = ClaimFold.Fold(draft.Known);
        var isDescribedHere = file.Layout?.Has(Field.Occurred) == true || First(rows, row => Describes(row) ? "" : null) is not null;
        Segment ??= isDescribedHere ? StraySegment : earlier?.Segment ?? StraySegment;
        Currency ??= isDescribedHere ? StrayCurrency : earlier?.Currency ?? StrayCurrency;
        if (!isDescribedHere)
            draft.CurrencyOfMovements ??= StrayCurrency;
        if (!isDescribedHere && earlier is not null && rows[0].Date is { } start)
            attributes = earlier.AttributesAt(start.AddDays(-1));
    }

    public string? Segment { get; }

    public string? Currency { get; }

    /// <summary>The segment that only other rows give, for the describing events to take.</summary>
    public string? StraySegment { get; }

    public string? StrayCurrency { get; }

    public static bool Describes(ClaimRow row) => row.Type is RowType.Occurred or RowType.Reported;

    /// <summary>False if the row is bad: its money would count in another currency than its own.</summary>
    public readonly bool Agrees(ClaimRow row)
    {
        if (Describes(row))
            return true;
        if (row.Segment is not null && row.Segment != Segment)
            draft.Find(file, Finding.SegmentDiffers);
        if (row.Currency is null || row.Currency == Currency)
            return true;
        draft.Reject(file.BadRow(row.Number, OtherCurrency(row.Currency, Currency)));
        return false;
    }

    public static Rejection OtherCurrency(string ofRow, string? ofClaim) => new(
        RejectionCodes.InvalidValue,
        "currency",
        $"the row is in {Rejection.Quote(ofRow)}, but its claim is in {Rejection.Quote(ofClaim)}. A claim has one currency.");

    /// <summary>Takes the attributes of a claim's next row, and gives those that differ from what it had, or null.</summary>
    public ClaimAttributes? Changes(ClaimAttributes? next)
    {
        if (next is null)
            return null;
        var before = attributes;
        attributes = before.With(next);
        if (before.Count == 0)
            return next;
        var changes = next.Except(before).ToList();
        return changes.Count == 0 ? null : ClaimAttributes.Of(changes);
    }

    private static string? First(ReadOnlySpan<ClaimRow> rows, Func<ClaimRow, string?> text)
    {
        foreach (var row in rows)
        {
            if (text(row) is { } found)
                return found;
        }

        return null;
    }
}
