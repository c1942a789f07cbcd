using ClaimsLedger.Claims;

namespace ClaimsLedger.Web;

internal static class Pages
{
    /// <summary>A download is made in memory, so it has a limit.</summary>
    public const int MostRows = 200_000;

    /// <summary>A whole list from its start, read as a client of the API would read it.</summary>
    /// <exception cref="RefusalException">It is too long.</exception>
    public static async Task<IReadOnlyList<T>> ReadAllAsync<T>(Query query, Func<Query, Task<Page<T>>> read)
    {
        var (all, after) = (new List<T>(), default(string));
        do
        {
            var page = await read(query.With(Paging.After.Name, after).With(Paging.Limit.Name, Show.Plain(ServerLimits.PageItems)));
            RequireFewEnough(page.Total);
            all.AddRange(page.Items);
            after = page.Next;
        }
        while (after is not null);
        return all;
    }

    /// <exception cref="RefusalException">A download cannot take that many.</exception>
    public static void RequireFewEnough(long rows)
    {
        if (rows > MostRows)
        {
            throw new RefusalException(
                RefusalCode.TooManyRows, $"A download takes {Show.Count(MostRows)} rows at most. Narrow the list, or use the SQL views.");
        }
    }
}
