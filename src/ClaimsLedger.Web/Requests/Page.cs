using System.Globalization;
using System.Text.Json;

namespace ClaimsLedger.Web;

/// <summary>Part of a long list.</summary>
/// <param name="Total">The length of the whole list.</param>
/// <param name="Next">Give it as <c>after</c> for the next page. Absent on the last.</param>
internal sealed record Page<T>(IReadOnlyList<T> Items, long Total, string? Next) : IPage;

internal interface IPage
{
    string? Next { get; }
}

internal static class Paging
{
    private const int DefaultItems = 100;

    public static Parameter After { get; } = new("after", "Where to go on from: the 'next' of the page before");

    public static Parameter Limit { get; } =
        new("limit", $"Items on a page: {DefaultItems} by default, and {ServerLimits.PageItems} at most") { Kind = JsonValueKind.Number };

    public static IReadOnlyList<Parameter> Parameters { get; } = [After, Limit];

    /// <summary>For a list that people add to by hand. It comes whole until it is very long.</summary>
    public static IReadOnlyList<Parameter> OfShortList { get; } =
        [After, Limit with { Description = $"Items on a page: {ServerLimits.ShortListItems} by default, and at most" }];

    /// <summary>The page of such a list that a query asks for, and where the next begins.</summary>
    public static (IReadOnlyList<T> Items, string? Next) PartOf<T>(this Query query, IReadOnlyList<T> list)
    {
        var start = (int)(query.WholeNumber(After, max: int.MaxValue) ?? 0);
        var size = (int)(query.WholeNumber(Limit, 1, ServerLimits.ShortListItems) ?? ServerLimits.ShortListItems);
        var next = list.Count - start > size ? (start + size).ToString(CultureInfo.InvariantCulture) : null;
        return ([.. list.Skip(start).Take(size)], next);
    }

    public static int PageSize(this Query query) => (int)(query.WholeNumber(Limit, 1, ServerLimits.PageItems) ?? DefaultItems);

    /// <param name="found">Up to one more than <paramref name="size"/>, which shows that there is a next page.</param>
    public static Page<T> Of<T>(IReadOnlyList<T> found, int size, long total, Func<T, string> cursor) =>
        new([.. found.Take(size)], total, found.Count > size ? cursor(found[size - 1]) : null);
}
