namespace ClaimsLedger.Web;

/// <summary>When a document is loaded again, apart from a change of its key.</summary>
public enum Following
{
    /// <summary>Whenever the ledger has moved.</summary>
    Ledger,

    /// <summary>When the reader asks, for what is costly or is being worked on.</summary>
    Request,

    /// <summary>Every second, for what moves with no event.</summary>
    Clock,
    Never,

    /// <summary>When a month is closed, or a close is approved.</summary>
    Closes,
}
