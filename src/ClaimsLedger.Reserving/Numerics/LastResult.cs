namespace ClaimsLedger.Reserving;

/// <summary>Remembers one result, for work that is usually asked for again with the same input. Any thread may use it.</summary>
internal sealed class LastResult<TInput, TResult>
{
    private volatile Tuple<TInput, TResult>? last;

    public TResult For(TInput input, Func<TInput, TResult> work)
    {
        if (last is { } known && EqualityComparer<TInput>.Default.Equals(known.Item1, input))
            return known.Item2;
        var result = work(input);
        last = Tuple.Create(input, result);
        return result;
    }
}
