using System.Runtime.ExceptionServices;

namespace ClaimsLedger.Reserving;

internal static class SideBySide
{
    /// <summary>Maps items in parallel and keeps their order. A failure is thrown as itself.</summary>
    public static TResult[] Map<T, TResult>(IReadOnlyList<T> items, Func<T, TResult> map, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        if (items is [var only])
            return [map(only)];

        var results = new TResult[items.Count];
        try
        {
            Parallel.For(0, results.Length, Parallelism.Options(cancellation), i => results[i] = map(items[i]));
        }
        catch (AggregateException e)
        {
            ExceptionDispatchInfo.Throw(e.InnerExceptions[0]);
        }

        return results;
    }
}
