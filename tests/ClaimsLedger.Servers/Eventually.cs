using System.Diagnostics;
using System.Runtime.CompilerServices;
using Xunit;

namespace ClaimsLedger.Servers;

/// <summary>Waits for what another thread or process is to bring about. The limit is there only to end a test that hangs.</summary>
public static class Eventually
{
    private static readonly TimeSpan Limit = TimeSpan.FromMinutes(5);

    public static Task TrueAsync(Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string what = "") =>
        TrueAsync(() => Task.FromResult(condition()), what);

    public static async Task TrueAsync(Func<Task<bool>> condition, [CallerArgumentExpression(nameof(condition))] string what = "")
    {
        for (var start = Stopwatch.GetTimestamp(); !await condition(); await Task.Delay(20))
            Assert.True(Stopwatch.GetElapsedTime(start) < Limit, $"This never came true: {what}");
    }
}
