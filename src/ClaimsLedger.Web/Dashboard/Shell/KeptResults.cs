using ClaimsLedger.Reserving;
using ClaimsLedger.Store;
using Microsoft.Extensions.Caching.Memory;

namespace ClaimsLedger.Web;

/// <summary>
/// The results that take seconds, kept for all readers for as long as the ledger, the live basis and the day stay the same.
/// </summary>
internal sealed class KeptResults(Ledger ledger, LiveReserves live, CostlyWork work) : IDisposable
{
    private const int MostResults = 64;

    private readonly MemoryCache kept = new(new MemoryCacheOptions { SizeLimit = MostResults });

    /// <param name="question">The analysis and all its parameters.</param>
    public async Task<T> GetAsync<T>(string question, Func<Task<AnalysisResult>> calculate, CancellationToken cancellation)
        where T : AnalysisResult
    {
        var key = (question, await work.LookUpAsync(ledger.Events.HeadAsync, cancellation), live.Current?.BasisVersion, live.Current?.AsOf);
        return kept.Get<T>(key)
            ?? kept.Set(key, (T)await calculate(), new MemoryCacheEntryOptions { Size = 1, SlidingExpiration = TimeSpan.FromHours(1) });
    }

    public void Dispose() => kept.Dispose();
}
