using System.Diagnostics;

namespace ClaimsLedger.Faults.Tests;

/// <summary>Waits for what must come about. The limit only ends a run that hangs, and allows for a machine that is overloaded.</summary>
internal static class Patience
{
    public static readonly TimeSpan Limit = TimeSpan.FromMinutes(5);

    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(100);

    public static async Task UntilAsync(string what, Func<Task<bool>> condition) =>
        Assert.True(await ComesTrueAsync(condition), $"Waited in vain until {what}.");

    /// <summary>Tries until there is an answer.</summary>
    public static async Task<T> ForAsync<T>(string what, Func<Task<T?>> attempt)
        where T : class
    {
        T? answer = null;
        Assert.True(await ComesTrueAsync(async () => (answer = await attempt()) is not null), $"Waited in vain for {what}.");
        return answer!;
    }

    public static async Task<bool> ComesTrueAsync(Func<Task<bool>> condition)
    {
        for (var start = Stopwatch.GetTimestamp(); !await condition(); await Task.Delay(Poll))
        {
            if (Stopwatch.GetElapsedTime(start) > Limit)
                return false;
        }

        return true;
    }
}
