namespace ClaimsLedger.Store;

/// <summary>Tells all of a node's open pages of a new close or approval, whichever node or command made it.</summary>
public sealed class CloseSignal
{
    /// <summary>Triggers on the two tables notify it.</summary>
    internal const string Channel = "claimsledger_closes";

    private volatile TaskCompletionSource next = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Ends at the next one, and when the node has been cut off and may have missed one. Take it before reading.</summary>
    public Task Next => next.Task;

    internal void Raise() => Interlocked.Exchange(ref next, new(TaskCreationOptions.RunContinuationsAsynchronously)).SetResult();
}
