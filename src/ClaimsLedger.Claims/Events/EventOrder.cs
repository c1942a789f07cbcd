namespace ClaimsLedger.Claims;

/// <summary>The order in which a claim's events take effect. It is total, so their arrival order never matters.</summary>
internal static class EventOrder
{
    public static int Compare(ClaimEvent left, ClaimEvent right)
    {
        var order = left.Date.CompareTo(right.Date);
        if (order == 0)
            order = (left.Sequence ?? left.RowOrder).CompareTo(right.Sequence ?? right.RowOrder);
        if (order == 0)
            order = left.Kind - right.Kind;
        if (order == 0)
            order = string.CompareOrdinal(left.Source, right.Source);
        return order == 0 ? string.CompareOrdinal(left.EventId, right.EventId) : order;
    }
}
