using ClaimsLedger.Claims;
using ClaimsLedger.Store;

namespace ClaimsLedger.Web;

/// <summary>Why there is no figure, or why an action was not done, in words for the page.</summary>
/// <param name="Passes">It may work later with nothing changed.</param>
internal sealed record Failure(string Message, bool Passes)
{
    /// <summary>Null for a bug, which is for the log.</summary>
    public static Failure? Of(Exception cause) => cause switch
    {
        RefusalException refusal => new(refusal.Message, Passes: false),
        UnavailableException unavailable => new(unavailable.Message, Passes: unavailable.Code != "too-slow"),
        _ when LedgerException.IsOutage(cause) => new("The ledger's database cannot be reached.", Passes: true),
        LedgerException ledger => new(ledger.Message, Passes: true),
        _ => null,
    };

    /// <summary>Does what a button asks. Null if it was done.</summary>
    public static async Task<Failure?> TryAsync(Func<Task> action)
    {
        try
        {
            await action();
            return null;
        }
        catch (Exception e) when (Of(e) is { } failure)
        {
            return failure;
        }
    }
}
