namespace ClaimsLedger.Web;

internal static class Pages
{
    /// <summary>A whole list from its start, read as a client of the API would read it.</summary>
    public static async Task<IReadOnlyList<T>> ReadAllAsync<T>(Query query, Func<Query, Task<Page<T>>> read)
    {
        var (all, after) = (new List<T>(), default(string));
        do
        {
            var page = await read(query.With(Paging.After.Name, after).With(Paging.Limit.Name, Show.Plain(ServerLimits.PageItems)));
            all.AddRange(page.Items);
            after = page.Next;
        }
        while (after is not null);
        return all;
    }
}
