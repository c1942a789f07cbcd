using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <summary>
/// When a claim in a transaction extract, or one part of it, closed and reopened. Rows of those types say so best; failing them, a status
/// that
/// changes from row to row; and failing that, the settlement date and the status that every row repeats.
/// </summary>
internal sealed class TransactionStatuses(ClaimDraft draft, ClaimFile file, ClaimRow[] rows)
{
    private readonly bool hasTypedMoves = Array.Exists(rows, row => row.Type is RowType.Settled or RowType.Voided);
    private readonly bool statusMoves = rows.Select(row => row.Status).OfType<ClaimStatus>().Distinct().Count() > 1;
    private ClaimStatus status = ClaimStatus.Open;

    /// <summary>The closing or reopening that this row makes, if any. Rows are given in order.</summary>
    public EventKind? MoveOn(ClaimRow row)
    {
        if (row.Type is RowType.Settled or RowType.Voided or RowType.Reopened)
            return (EventKind)row.Type;
        if (hasTypedMoves || !statusMoves || row.Status is not { } next || next == status)
            return null;
        status = next;
        return next == ClaimStatus.Open ? EventKind.Reopened : ClosingAs(next);
    }

    /// <param name="ofClaim">All the claim's rows, of any part.</param>
    public void OfferClosings(ClaimRow[] ofClaim)
    {
        if (hasTypedMoves || statusMoves)
            return;
        var stated = rows.Select(row => row.Status).LastOrDefault(known => known is not null);
        var dated = rows.Where(row => row.Settled is not null).DistinctBy(row => row.Settled).ToList();
        if (stated == ClaimStatus.Open)
            return;
        foreach (var row in dated)
            Close(ofClaim, row, row.Settled!.Value, stated ?? ClaimStatus.Settled);
        if (dated.Count == 0 && stated is { } closed && rows[^1].Date is { } last)
        {
            draft.Find(file, Finding.UndatedClosing);
            Close(ofClaim, rows[^1], last, closed);
        }
    }

    private static EventKind ClosingAs(ClaimStatus closed) => closed == ClaimStatus.Voided ? EventKind.Voided : EventKind.Settled;

    // It shares the place of that day's last row, where a closing comes after every other kind of event.
    private void Close(ClaimRow[] ofClaim, ClaimRow row, DateOnly date, ClaimStatus closed)
    {
        var last = Array.FindLast(ofClaim, other => other.Date == date);
        draft.TryOffer(file, row, draft.NewEvent(ClosingAs(closed), date, row.Source ?? file.Source) with
        {
            Part = row.Part,
            Sequence = last?.Sequence,
            RowOrder = last?.RowOrder ?? 0,
        });
    }
}
